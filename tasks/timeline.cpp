#include "tasks/timeline.h"

#include <algorithm>
#include <optional>

namespace limen {
namespace {

constexpr Refresh kForever = Refresh{1} << 50;

Refresh whole_refreshes(std::string_view key, double time_s, double refresh_hz) {
  const Refresh count = std::llround(time_s * refresh_hz);
  return key.ends_with("duration_s") || key == "interval_gap_s" ? std::max<Refresh>(1, count) : count;
}

}  // namespace

double shown_time_s(std::string_view key, double time_s, double refresh_hz) {
  return static_cast<double>(whole_refreshes(key, time_s, refresh_hz)) / refresh_hz;
}

Timeline::Timeline(const Settings& task, int intervals, double refresh_hz, double adaptor_s)
    : refresh_hz_(refresh_hz),
      held_(!task.has("duration_s")),
      intervals_(intervals),
      ramp_refreshes_(task.number("ramp_s") * refresh_hz) {
  const auto refreshes = [&](std::string_view key) { return whole_refreshes(key, task.number(key), refresh_hz); };
  stimulus_ = {0, held_ ? kForever : refreshes("duration_s")};
  if (task.has("mask.stimulus")) {
    const Refresh onset = task.has("mask.delay_s") ? refreshes("mask.delay_s") : stimulus_.end;
    mask_ = {onset, onset + refreshes("mask.duration_s")};
  }
  if (task.has("cue.stimulus"))
    cue_ = {-refreshes("cue.delay_s"), refreshes("cue.duration_s") - refreshes("cue.delay_s")};
  const Refresh first = std::min({Refresh{0}, mask_.onset, cue_.onset});
  adaptor_ = {first, first};
  if (task.has("adaptor.stimulus")) {
    const Refresh end = first - refreshes("adaptor.gap_s");
    adaptor_ = {end - std::llround(adaptor_s * refresh_hz), end};
  }
  if (intervals > 1) period_ = end() - first + refreshes("interval_gap_s");
}

Span Timeline::span(Role role, int interval) const {
  if (role == Role::kAdaptor) return interval == 0 ? adaptor_ : Span();
  const Span first = std::array{cue_, mask_, stimulus_}.at(static_cast<int>(role) - 1);
  return {first.onset + interval * period_, first.end + interval * period_};
}

double Timeline::envelope(Role role, int interval, Refresh refresh) const {
  if (role != Role::kStimulus) return 1;
  const Span up = span(role, interval);
  // A frame shows the envelope at its middle.
  return raised_cosine((static_cast<double>(std::min(refresh - up.onset, up.end - 1 - refresh)) + 0.5) /
                       ramp_refreshes_);
}

double Timeline::time_s(Role role, int interval, Refresh refresh) const {
  return static_cast<double>(refresh - span(role, interval).onset) / refresh_hz_;
}

Refresh Timeline::end() const { return (intervals_ - 1) * period_ + std::max({stimulus_.end, mask_.end, cue_.end}); }

Refresh Timeline::plateau(int interval) const {
  return held_ ? static_cast<Refresh>(std::ceil(ramp_refreshes_)) : interval * period_ + stimulus_.end / 2;
}

Refresh Timeline::next(Refresh shown, Refresh due) const {
  for (int interval = 0; interval < intervals_ && due > shown + 1; ++interval) {
    for (const Role role : {Role::kCue, Role::kMask, Role::kStimulus}) {
      if (const Span up = span(role, interval); !up.empty() && up.onset > shown) due = std::min(due, up.onset);
    }
  }
  return due;
}

void Timeline::release(Refresh refresh) {
  if (held_) stimulus_.end = refresh + std::llround(std::min(ramp_refreshes_, static_cast<double>(refresh)));
}

}  // namespace limen
