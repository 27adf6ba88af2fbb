#include "engine/desktop/desktop.h"

#include <SDL.h>

#include "core/error.h"
#include "core/text.h"
#include "engine/desktop/gl.h"

namespace limen {
namespace {

class PlainSwapChain final : public SwapChain {
 public:
  explicit PlainSwapChain(SDL_Window* window) : window_(window) {}

  std::optional<double> present() override {
    SDL_GL_SwapWindow(window_);
    // Drivers queue a swap. Touching the next back buffer, and waiting for that, waits for the swap itself.
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    glFinish();
    return std::nullopt;
  }

 private:
  SDL_Window* window_;
};

}  // namespace

std::optional<double> event_time_s(std::uint32_t time_ms, double now_s) {
  constexpr std::uint32_t kOldestMs = 5000;
  const auto now_ms = static_cast<std::int64_t>(1000 * now_s);
  const std::uint32_t age_ms = static_cast<std::uint32_t>(now_ms) - time_ms;
  if (age_ms > kOldestMs) return std::nullopt;
  // The system rounds down, so the middle of that millisecond is the best guess.
  return std::min(now_s, (static_cast<double>(now_ms - age_ms) + 0.5) / 1000);
}

std::unique_ptr<SwapChain> plain_swap_chain(SDL_Window* window) { return std::make_unique<PlainSwapChain>(window); }

std::unique_ptr<Desktop> find_desktop() {
  const char* variable = SDL_getenv("SDL_VIDEODRIVER");
  const std::string drivers = lowercase(variable != nullptr && *variable != 0 ? variable : "x11,wayland");
  std::unique_ptr<Desktop> found;
  for (const std::string& driver : split(drivers, ',')) {
    if (found && found->name() != "Xwayland") break;
    std::unique_ptr<Desktop> next = driver == "x11" ? x11_desktop() : driver == "wayland" ? wayland_desktop() : nullptr;
    if (next) found = std::move(next);
  }
  if (!found)
    refuse("there is no display to open a window on. \"limen simulate\" and \"limen preview\" work without one.");
  return found;
}

}  // namespace limen
