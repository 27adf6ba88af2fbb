#include "booth/stage.h"

#include <optional>

#include "core/system/log.h"
#include "core/system/platform.h"
#include "session/observer.h"

namespace limen {
namespace {

constexpr std::string_view kEscape = "Esc";
constexpr std::string_view kFocusLost = "the window lost the focus";
constexpr std::string_view kJoystickLost = "a joystick was unplugged";
constexpr std::string_view kNotShown = "the desktop did not show a frame";
constexpr std::string_view kClosed = "the window was closed";
constexpr std::string_view kSignal = "a signal";

constexpr double kPollS = 0.001;
/// A scene that does not change is drawn again this often, in case something covered it.
constexpr double kRedrawS = 0.5;

double surround_drive(const DisplayProfile& profile, const Surround& surround) {
  return surround.is_drive ? surround.colour[1] : profile.curves[1].drive(surround.colour[1]);
}

std::function<bool(const Event&)> never_done(const std::function<void(const Event&)>& on_event) {
  return [&on_event](const Event& event) {
    if (on_event) on_event(event);
    return false;
  };
}

}  // namespace

Stage::Stage(std::unique_ptr<Screen> screen, const DisplayProfile& profile, Dither dither, Surround surround,
             bool paced)
    : screen_(std::move(screen)),
      renderer_(*screen_, profile, dither),
      input_(*screen_),
      style_(screen_->size(), profile, surround),
      clock_(*screen_, surround_drive(profile, surround), paced),
      paced_(paced) {}

void Stage::wait_a_moment() { screen_->swap_chain().sleep_until(now_s() + kPollS); }

void Stage::draw(const Scene& scene) {
  renderer_.draw(scene);
  Screen::finish_drawing();
}

Flip Stage::flip(std::optional<std::int64_t> due) {
  const Flip flip = clock_.flip(due);
  if (flip.shown) return flip;
  check_screen();
  interrupt(kNotShown);
  return flip;
}

Flip Stage::show(const Scene& scene, std::optional<std::int64_t> due) {
  draw(scene);
  return flip(due);
}

void Stage::lead_in(const Scene& scene) {
  for (int refresh = 0; refresh < kLeadIn; ++refresh) show(scene);
}

bool Stage::lead_up_to(double onset_s, const Scene& scene, const std::function<bool()>& ready,
                       const std::function<void(const Event&)>& on_event) {
  const double end_s = onset_s - (kLeadIn + 0.5) / clock_.refresh_hz();
  if (!hold(scene, end_s - now_s(), on_event) || !hold_until(scene, ready, on_event)) return false;
  lead_in(scene);
  return true;
}

void Stage::interrupt(std::string_view cause) {
  if (!interrupted()) interruption_ = cause;
}

void Stage::check_screen() {
  if (!awaits_screen_) interrupt(screen_->fault());
}

void Stage::await_screen() {
  const auto quits = [](const Event& event) {
    if (event.pressed(Key::kQ)) throw RunStopped("the observer stopped");
  };
  awaits_screen_ = true;
  for (std::string told, fault = screen_->fault(); !fault.empty(); fault = screen_->fault()) {
    if (told.empty()) log_warning(fmt::format("The run is paused until this is put right: {}. Q stops it.", fault));
    told = fault;
    hold(page("Paused", fmt::format("The run cannot go on: {}.", fault), "", "Put that right, or press Q to stop."),
         kRedrawS, quits);
    clear_interruption();
    screen_->return_to_monitor();
  }
  awaits_screen_ = false;
}

std::optional<Event> Stage::poll() {
  // Events are taken in their order: an answer just before a signal counts, and a key just after Esc is for the pause.
  while (!interrupted()) {
    const std::optional<Event> event = input_.poll();
    if (!event && !stop_requested()) break;
    if (!event) {
      interruption_ = kSignal;
    } else if (event->type == Event::Type::kClose) {
      interruption_ = kClosed;
    } else if (event->type == Event::Type::kFocusLost) {
      interruption_ = kFocusLost;
    } else if (event->type == Event::Type::kJoystickLost) {
      interruption_ = kJoystickLost;
    } else if (event->type == Event::Type::kWindowChanged) {
      check_screen();
    } else if (event->pressed(Key::kEscape)) {
      interruption_ = kEscape;
    } else {
      return event;
    }
  }
  return std::nullopt;
}

bool Stage::escaped() const { return interruption_ == kEscape; }

void Stage::clear_interruption() {
  if (interruption_ == kClosed || interruption_ == kSignal) throw RunStopped(interruption_);
  interruption_.clear();
}

void Stage::clear_interruption_or_stop() {
  if (escaped()) throw RunStopped("Esc was pressed");
  clear_interruption();
  if (const std::string fault = screen_->fault(); !fault.empty()) throw RunStopped(fault);
}

bool Stage::idle(const Scene& scene, const std::function<double()>& time_left_s,
                 const std::function<bool(const Event&)>& done, bool follows_events) {
  for (double redraw_s = kMissing;; wait_a_moment()) {
    bool changed = false;
    while (const std::optional<Event> event = poll()) {
      if (done && done(*event)) return true;
      changed = follows_events;
    }
    if (interrupted()) return false;
    if (present(redraw_s) && time_left_s() <= 0) return true;
    if (!present(redraw_s) || (now_s() >= redraw_s && time_left_s() > 0.1)) {
      check_screen();  // No event tells of a new gamma table.
      redraw_s = show(scene).time_s + kRedrawS;
    } else if (changed) {
      show(scene);
    }
  }
}

bool Stage::wait(const Scene& scene, const std::function<bool(const Event&)>& done) {
  return idle(
      scene, [] { return kInfinity; }, done, false);
}

bool Stage::hold(const Scene& scene, double seconds, const std::function<void(const Event&)>& on_event) {
  const double end_s = now_s() + (paced_ ? seconds : 0);
  return idle(
      scene, [&] { return end_s - now_s(); }, never_done(on_event), on_event != nullptr);
}

bool Stage::hold_until(const Scene& scene, const std::function<bool()>& ready,
                       const std::function<void(const Event&)>& on_event) {
  const auto time_left_s = [&] { return ready() ? 0 : kInfinity; };
  return ready() || idle(scene, time_left_s, never_done(on_event), on_event != nullptr);
}

Scene Stage::page(const std::string& heading, const std::string& body, const std::string& keys,
                  const std::string& hint) {
  Scene scene = style_.blank();
  std::vector<Label> blocks{style_.text(heading, style_.centre_x(), 0, 40), style_.text(body, style_.centre_x(), 0, 28),
                            style_.text(keys, style_.centre_x(), 0, 22)};
  blocks.back().colour = style_.soft_ink;
  std::erase_if(blocks, [](const Label& label) { return label.text.empty(); });
  const auto stack = [&] {
    int y = 0;
    for (Label& label : blocks) {
      label.wrap_px = style_.px(1180);
      const int height = renderer_.measure(label).height;
      label.y = y + height / 2;
      y += height + style_.px(48);
    }
    return y;
  };
  int height = stack();
  // Long instructions are set smaller until they fit.
  for (; height > style_.screen.height - style_.px(160) && blocks.back().size_px > 6; height = stack()) {
    for (Label& label : blocks) label.size_px = label.size_px * 9 / 10;
  }
  for (Label& label : blocks) label.y += style_.centre_y() - height / 2;
  scene.labels = std::move(blocks);
  scene.labels.push_back(style_.hint(hint));
  return scene;
}

bool Stage::await_go(const Scene& page, bool can_quit) {
  const auto goes_on = [&](const Event& event) {
    if (can_quit && event.pressed(Key::kQ)) throw RunStopped("the observer stopped");
    return event.pressed(Key::kSpace) || event.type == Event::Type::kClick || event.button.is_joystick();
  };
  while (!wait(page, goes_on)) {
    const bool by_escape = escaped();
    clear_interruption();  // A page waits anyway, so a lost focus changes nothing.
    await_screen();
    if (by_escape && !can_quit) return false;
  }
  clear_interruption();
  return true;
}

std::unique_ptr<Screen> open_screen_for(DisplayProfile& profile, const WindowOptions& options,
                                        const MonitorId& used_before) {
  const MonitorRequest monitor =
      profile.monitor.known()
          ? MonitorRequest{options.monitor, profile.monitor, "the profile", options.may_change_monitor}
          : MonitorRequest{options.monitor, used_before, "the journal", true};
  std::unique_ptr<Screen> screen = Screen::open_window(
      {profile.calibrated ? std::optional(profile.resolution) : std::nullopt, profile.bits, monitor, options.windowed});
  if (!profile.calibrated) {
    const int bits = profile.bits;
    profile = nominal_profile(screen->monitor().size);
    profile.bits = bits;
  }
  if (const std::string warning = gamma_table_warning(profile, screen->monitor().gamma_table); !warning.empty())
    log_warning(warning);
  return screen;
}

}  // namespace limen
