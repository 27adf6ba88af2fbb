#include <SDL.h>
#include <SDL_syswm.h>
#include <X11/extensions/Xrandr.h>

#include <cstdlib>
#include <memory>

#include "core/clock.h"
#include "core/hash.h"
#include "core/log.h"
#include "engine/desktop/desktop.h"

namespace limen {
namespace {

::Display* x_display_of(SDL_Window* window) {
  SDL_SysWMinfo info{};
  SDL_VERSION(&info.version);
  return SDL_GetWindowWMInfo(window, &info) == SDL_TRUE && info.subsystem == SDL_SYSWM_X11 ? info.info.x11.display
                                                                                           : nullptr;
}

template <typename Handle>
std::unique_ptr<Handle, void (*)(Handle*)> owned(Handle* handle, void (*release)(Handle*)) {
  return {handle, release};
}

}  // namespace

std::string desktop_gamma_table(SDL_Window* window) {
  ::Display* display = x_display_of(window);
  int unused = 0;
  if (display == nullptr || XRRQueryExtension(display, &unused, &unused) == 0) return "";
  SDL_Rect monitor{};
  SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(window), &monitor);
  const auto resources =
      owned(XRRGetScreenResourcesCurrent(display, XDefaultRootWindow(display)), XRRFreeScreenResources);
  for (int i = 0; resources && i < resources->ncrtc; ++i) {
    const auto output = owned(XRRGetCrtcInfo(display, resources.get(), resources->crtcs[i]), XRRFreeCrtcInfo);
    if (!output || output->mode == 0 || output->x != monitor.x || output->y != monitor.y) continue;
    const auto table = owned(XRRGetCrtcGamma(display, resources->crtcs[i]), XRRFreeGamma);
    if (!table || table->size == 0) break;
    std::uint64_t hash = 0;
    for (const auto* gun : {table->red, table->green, table->blue})
      hash = hash_bytes(gun, table->size * sizeof *gun, hash);
    return hash_to_text(hash);
  }
  return "";
}

void exit_on_lost_display(SDL_Window* window, std::string advice) {
  static std::string last_advice;
  last_advice = std::move(advice);
  if (x_display_of(window) == nullptr) return;
  XSetIOErrorHandler([](::Display*) -> int {
    log_error("The connection to the display (the X server) was lost. " + last_advice);
    sleep_for_s(0.2);  // For a record that another thread is writing.
    std::_Exit(1);
  });
}

}  // namespace limen
