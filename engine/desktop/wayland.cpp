#include <SDL.h>
#include <SDL_syswm.h>
#include <wayland-client.h>

#include "core/error.h"
#include "core/numbers.h"
#include "engine/desktop/desktop.h"
#include "engine/desktop/wayland_outputs.h"
#include "engine/desktop/wayland_presses.h"
#include "engine/desktop/wayland_swap_chain.h"

namespace limen {
namespace {

/// It follows the monitors on a connection of its own: they are needed before there is a window, and SDL 2.26 crashes
/// on an event that names an output which another part of the program has bound and released.
class WaylandDesktop final : public Desktop {
 public:
  explicit WaylandDesktop(wl_display* display) : own_display_(display, wl_display_disconnect), outputs_(display) {}

  std::string_view name() const override { return "Wayland"; }
  const char* sdl_driver() const override { return "wayland"; }
  bool passes_ten_bits() const override { return false; }
  std::vector<Monitor> monitors() override { return outputs_.monitors(); }

  std::unique_ptr<SwapChain> attach(SDL_Window* window) override {
    SDL_SysWMinfo info{};
    SDL_VERSION(&info.version);
    if (SDL_GetWindowWMInfo(window, &info) == SDL_FALSE) fail("the window is not Wayland's: {}.", SDL_GetError());
    presses_ = std::make_unique<WaylandPresses>(info.info.wl.display);
    window_ = window;
    return wayland_swap_chain(window, info.info.wl.display, info.info.wl.surface);
  }

  std::string misplacement(const MonitorId& monitor) override {
    const std::vector<Monitor> all = monitors();
    const int entered = SDL_GetWindowDisplayIndex(window_);
    std::string connector = "no monitor";
    for (int i = 0; i < count_of(all); ++i) {
      if (sdl_display(i) == entered) connector = all[i].id.connector;
    }
    if (connector == monitor.connector) return "";
    return fmt::format("It is on {}. Move it, or leave out --windowed: under Wayland a window cannot place itself.",
                       connector);
  }

  // SDL 2 keeps the compositor's order, but sdl2-compat moves the display that it prefers to the front.
  int sdl_display(int monitor) override {
    const auto is_in_its_place = [&](int display) {
      SDL_Rect bounds{};
      return SDL_GetDisplayBounds(display, &bounds) == 0 &&
             std::pair(bounds.x, bounds.y) == outputs_.corner_of(monitor);
    };
    if (is_in_its_place(monitor)) return monitor;
    for (int display = 0; display < SDL_GetNumVideoDisplays(); ++display) {
      if (is_in_its_place(display)) return display;
    }
    return monitor;
  }

  std::pair<int, int> window_position(int monitor, Size /*points*/) override {
    const int centred = static_cast<int>(SDL_WINDOWPOS_CENTERED_DISPLAY(sdl_display(monitor)));
    return {centred, centred};
  }

  bool monitors_were_touched() override { return outputs_.were_touched(); }

  // SDL makes the repeats of a held key itself.
  std::optional<std::uint32_t> press_time_ms(const SDL_Event& event) override {
    const bool of_key = event.type == SDL_KEYDOWN && event.key.repeat == 0;
    return of_key || event.type == SDL_MOUSEBUTTONDOWN ? presses_->take(of_key) : std::nullopt;
  }

  void forget_presses() override { presses_->forget(); }

 private:
  WaylandObject<wl_display> own_display_;
  WaylandOutputs outputs_;
  std::unique_ptr<WaylandPresses> presses_;
  SDL_Window* window_ = nullptr;
};

}  // namespace

std::unique_ptr<Desktop> wayland_desktop() {
  // Without either variable, libwayland would print a complaint.
  const char* name = SDL_getenv("WAYLAND_DISPLAY");
  if (SDL_getenv("XDG_RUNTIME_DIR") == nullptr && (name == nullptr || *name != '/')) return nullptr;
  wl_display* display = wl_display_connect(nullptr);
  return display != nullptr ? std::make_unique<WaylandDesktop>(display) : nullptr;
}

}  // namespace limen
