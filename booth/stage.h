#pragma once

#include <functional>
#include <optional>

#include "engine/input.h"
#include "engine/renderer.h"
#include "engine/style.h"
#include "engine/timing/frame_clock.h"

namespace limen {

/// A screen with all that is needed to show scenes on it and to hear from whoever sits in front of it.
class Stage {
 public:
  /// Measures the refresh. An unpaced stage never waits for time to pass, which suits soak tests and benchmarks.
  Stage(std::unique_ptr<Screen> screen, const DisplayProfile& profile, Dither dither, Surround surround,
        bool paced = true);

  Screen& screen() { return *screen_; }
  Renderer& renderer() { return renderer_; }
  Input& input() { return input_; }
  const Style& style() const { return style_; }
  const FrameClock& clock() const { return clock_; }
  bool paced() const { return paced_; }

  /// Draws a scene and puts it up at the next refresh. Returns the time of that.
  double show(const Scene& scene);

  /// The next key, click or movement. Esc, a lost focus or joystick, a closed window and a signal are not returned:
  /// they interrupt.
  std::optional<Event> poll();
  /// Why the stage is interrupted; empty when it is not.
  std::string_view interruption() const { return interruption_; }
  bool interrupted() const { return !interruption_.empty(); }
  /// True when Esc is what interrupted it.
  bool escaped() const;
  /// Ends an interruption. Throws RunStopped if it was one that nothing can go on after.
  void clear_interruption();

  /// Keeps a scene up, and gives each event to `done` until it returns true. False when interrupted first.
  bool wait(const Scene& scene, const std::function<bool(const Event&)>& done);
  /// Keeps a scene up for a time. False when interrupted first.
  bool hold(const Scene& scene, double seconds, const std::function<void(const Event&)>& on_event = {});

  /// A heading, a paragraph, and two lines at the foot of the screen.
  Scene page(const std::string& heading, const std::string& body, const std::string& keys, const std::string& hint);
  /// Keeps a page up until Space, a click or a joystick button. Throws RunStopped on Q if `can_quit`; returns false on
  /// Esc if not.
  bool await_go(const Scene& page, bool can_quit);

 private:
  /// True when `done` ended it, or the time ran out.
  bool idle(const Scene& scene, double seconds, const std::function<bool(const Event&)>& done);

  std::unique_ptr<Screen> screen_;
  Renderer renderer_;
  Input input_;
  Style style_;
  FrameClock clock_;
  bool paced_;
  std::string_view interruption_;
};

struct WindowOptions {
  int monitor = 0;
  bool windowed = false;
  bool allow_unsynced = false;
};

/// Refuses a monitor that does not match a measured profile, and warns if the desktop's gamma table has changed. The
/// nominal profile is given the monitor's size.
std::unique_ptr<Screen> open_screen_for(DisplayProfile& profile, const WindowOptions& options);

}  // namespace limen
