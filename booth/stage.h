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

  /// On the clock of flips and events.
  double now_s() const { return screen_->swap_chain().now_s(); }
  void wait_a_moment();

  /// Returns once the scene is drawn, and leaves the screen as it is.
  void draw(const Scene& scene);
  /// Puts up what was drawn, as FrameClock::flip() does. A frame that the desktop does not show interrupts.
  Flip flip(std::optional<std::int64_t> due = std::nullopt);
  Flip show(const Scene& scene, std::optional<std::int64_t> due = std::nullopt);
  /// Shows a scene for kLeadIn refreshes before a timed run. After an idle time, a monitor with variable refresh would
  /// start out of step, and a graphics card may be slow to wake.
  void lead_in(const Scene& scene);
  static constexpr int kLeadIn = 2;
  /// Holds a scene and leads in, so that the next flip comes at `onset_s`, or later if `ready` is not true by then.
  /// False when interrupted first.
  bool lead_up_to(double onset_s, const Scene& scene, const std::function<bool()>& ready,
                  const std::function<void(const Event&)>& on_event = {});

  /// The next key, click or movement. Esc, a lost focus or joystick, a change of the monitor, a closed window and a
  /// signal are not returned: they interrupt.
  std::optional<Event> poll();
  /// Why the stage is interrupted; empty when it is not.
  std::string_view interruption() const { return interruption_; }
  bool interrupted() const { return !interruption_.empty(); }
  /// Unless it is interrupted already.
  void interrupt(std::string_view cause);
  /// True when Esc is what interrupted it.
  bool escaped() const;
  /// Ends an interruption. Throws RunStopped if it was one that nothing can go on after.
  void clear_interruption();
  /// For a measurement, which cannot pause: it also throws on Esc, and on a fault of the screen.
  void clear_interruption_or_stop();

  /// Keeps a scene up, and gives each event to `done` until it returns true. False when interrupted first.
  bool wait(const Scene& scene, const std::function<bool(const Event&)>& done);
  /// Keeps a scene up for a time. False when interrupted first. `on_event` may change the scene, which is drawn again
  /// once the events so far have been taken.
  bool hold(const Scene& scene, double seconds, const std::function<void(const Event&)>& on_event = {});
  /// Keeps it up until `ready`.
  bool hold_until(const Scene& scene, const std::function<bool()>& ready,
                  const std::function<void(const Event&)>& on_event = {});

  /// A heading, a paragraph, and two lines at the foot of the screen.
  Scene page(const std::string& heading, const std::string& body, const std::string& keys, const std::string& hint);
  /// Keeps a page up until Space, a click or a joystick button. Throws RunStopped on Q if `can_quit`; returns false on
  /// Esc if not. While the screen has a fault, it shows that instead, and cannot be left but by Q.
  bool await_go(const Scene& page, bool can_quit);

 private:
  /// True when `done` ended it, or `time_left_s` ran out. With `follows_events`, each batch of them is drawn.
  bool idle(const Scene& scene, const std::function<double()>& time_left_s,
            const std::function<bool(const Event&)>& done, bool follows_events);
  void check_screen();
  void await_screen();

  std::unique_ptr<Screen> screen_;
  Renderer renderer_;
  Input input_;
  Style style_;
  FrameClock clock_;
  bool paced_;
  std::string interruption_;
  bool awaits_screen_ = false;
};

struct WindowOptions {
  /// By default the one that the profile names, or else the first.
  std::optional<int> monitor;
  bool windowed = false;
  bool allow_unsynced = false;
  /// `monitor` may be another than the profile's.
  bool may_change_monitor = false;
};

/// Refuses a monitor that does not match a measured profile, and warns if the desktop's gamma table has changed. The
/// nominal profile is given the monitor's size. `used_before` is the monitor of a run that is resumed.
std::unique_ptr<Screen> open_screen_for(DisplayProfile& profile, const WindowOptions& options,
                                        const MonitorId& used_before = {});

}  // namespace limen
