#include "engine/desktop/wayland_swap_chain.h"

#include <SDL.h>
#include <presentation-time.h>
#include <wayland-client.h>

#include <ctime>

#include "core/system/platform.h"
#include "engine/desktop/desktop.h"
#include "engine/desktop/wayland_connection.h"

namespace limen {
namespace {

/// A compositor says nothing of the frames of a window that it does not show.
constexpr double kLongestWaitS = 1;
/// Some offer wp_presentation and never answer, as wlroots 0.15 does without a real monitor. That is assumed once
/// this many frames have been composited, and nothing has followed within the time.
constexpr int kSilentFrames = 3;
constexpr double kSilenceS = 0.2;

class WaylandSwapChain final : public SwapChain {
 public:
  WaylandSwapChain(SDL_Window* window, wl_display* display, wl_surface* surface)
      : window_(window),
        surface_(surface),
        connection_(display, [this](const WaylandConnection::Global& global) { notice(global); }) {
    connection_.round_trip();
    connection_.round_trip();
  }

  std::string_view clock_name() const override { return presentation_ ? "wp_presentation" : kFrameCallbackClock; }

  std::optional<double> present() override {
    if ((SDL_GetWindowFlags(window_) & SDL_WINDOW_HIDDEN) != 0) return std::nullopt;
    frame_ = {};
    // These requests belong to the next commit, which the swap makes.
    const WaylandObject<wl_callback> callback = ask_when_composited();
    const Feedback feedback = ask_when_presented();
    SDL_GL_SwapWindow(window_);
    if (!has_answered_) await(kLongestWaitS, [&] { return frame_.composited_s || frame_.answered; });
    if (!presentation_) return frame_.composited_s;
    await(has_answered_ ? kLongestWaitS : kSilenceS, [&] { return frame_.answered; });
    has_answered_ = has_answered_ || frame_.answered;
    if (has_answered_) return frame_.presented_s;
    if (frame_.composited_s && ++silent_frames_ == kSilentFrames) presentation_.reset();
    return frame_.composited_s;
  }

 private:
  using Word = std::uint32_t;
  using Feedback = WaylandObject<struct wp_presentation_feedback>;
  static WaylandSwapChain& of(void* data) { return *static_cast<WaylandSwapChain*>(data); }

  void await(double timeout_s, const auto& done) {
    const double end_s = now_s() + timeout_s;
    while (!done() && connection_.await_events(end_s - now_s())) continue;
  }

  void notice(const WaylandConnection::Global& global) {
    static constexpr wp_presentation_listener kListener{
        .clock_id = [](void* data, wp_presentation*, Word clock) { of(data).clock_ = static_cast<int>(clock); }};
    if (global.interface != wp_presentation_interface.name) return;
    presentation_.reset(connection_.bind<wp_presentation>(global, wp_presentation_interface, 1));
    wp_presentation_add_listener(presentation_.get(), &kListener, this);
  }

  WaylandObject<wl_callback> ask_when_composited() {
    static constexpr wl_callback_listener kListener{.done = [](void* data, wl_callback*, Word time_ms) {
      const double heard_s = of(data).now_s();
      of(data).frame_.composited_s = event_time_s(time_ms, heard_s).value_or(heard_s);
    }};
    WaylandObject<wl_callback> callback(has_answered_ ? nullptr : wl_surface_frame(surface_), wl_callback_destroy);
    if (!callback) return callback;
    connection_.adopt(callback.get());
    wl_callback_add_listener(callback.get(), &kListener, this);
    return callback;
  }

  Feedback ask_when_presented() {
    static constexpr wp_presentation_feedback_listener kListener{
        .sync_output = kIgnoreEvent,
        .presented =
            [](void* data, struct wp_presentation_feedback*, Word high_s, Word low_s, Word ns, Word, Word, Word, Word) {
              of(data).frame_.presented_s = steady_time_s(of(data).clock_, 0x1p32 * high_s + low_s + ns / 1e9);
              of(data).frame_.answered = true;
            },
        .discarded = [](void* data, struct wp_presentation_feedback*) { of(data).frame_.answered = true; }};
    Feedback feedback(presentation_ ? wp_presentation_feedback(presentation_.get(), surface_) : nullptr,
                      wp_presentation_feedback_destroy);
    if (feedback) wp_presentation_feedback_add_listener(feedback.get(), &kListener, this);
    return feedback;
  }

  SDL_Window* window_;
  wl_surface* surface_;
  WaylandConnection connection_;
  WaylandObject<wp_presentation> presentation_{nullptr, wp_presentation_destroy};
  int clock_ = CLOCK_MONOTONIC;
  bool has_answered_ = false;
  int silent_frames_ = 0;
  /// What has been heard of the latest frame.
  struct {
    std::optional<double> composited_s;
    std::optional<double> presented_s;
    bool answered = false;
  } frame_;
};

}  // namespace

std::unique_ptr<SwapChain> wayland_swap_chain(SDL_Window* window, wl_display* display, wl_surface* surface) {
  return std::make_unique<WaylandSwapChain>(window, display, surface);
}

}  // namespace limen
