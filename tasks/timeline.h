#pragma once

#include <cstdint>
#include <optional>

#include "tasks/common_keys.h"

namespace limen {

/// A refresh of a trial, counted from the onset of its first stimulus. A cue or an adaptor comes at negative ones.
using Refresh = std::int64_t;

/// What a patch is there for. The accessories are in the order of kAccessoryNames.
enum class Role { kAdaptor, kCue, kMask, kStimulus };

/// The refreshes from `onset` up to, but without, `end`.
struct Span {
  Refresh onset = 0;
  Refresh end = 0;

  bool empty() const { return end <= onset; }
  bool holds(Refresh refresh) const { return refresh >= onset && refresh < end; }
};

/// When each part of a trial is up. Every interval has its own cue and mask, and the gap lies between those.
class Timeline {
 public:
  /// `task` has the keys of task_parameters(). The adaptor, if there is one, is up for `adaptor_s`.
  Timeline(const Settings& task, int intervals, double refresh_hz, double adaptor_s = 0);

  /// Empty for an accessory that the task does not have. The adaptor is in the first interval alone.
  Span span(Role role, int interval) const;
  /// Only the stimulus has ramps.
  double envelope(Role role, int interval, Refresh refresh) const;
  /// From the onset.
  double time_s(Role role, int interval, Refresh refresh) const;
  double refresh_hz() const { return refresh_hz_; }

  /// True when the stimulus stays until the answer.
  bool held() const { return held_; }
  Refresh begin() const { return adaptor_.onset; }
  /// The first refresh after the adaptor. It equals begin() where there is no adaptor.
  Refresh after_adaptor() const { return adaptor_.end; }
  /// The first refresh after the trial; for a stimulus that is held, after release().
  Refresh end() const;
  /// The stimulus of the last interval. An answer before its onset would be a guess.
  Span last_stimulus() const { return span(Role::kStimulus, intervals_ - 1); }
  /// A refresh at which an interval's stimulus is at its full contrast.
  Refresh plateau(int interval) const;
  /// The refresh to draw after `shown`, when the clock has reached `due`. A late frame makes the count jump ahead, but
  /// never past an onset, so that nothing is left out altogether.
  Refresh next(Refresh shown, Refresh due) const;

  /// Lets a held stimulus fall from this refresh on.
  void release(Refresh refresh);

 private:
  double refresh_hz_;
  bool held_;
  int intervals_;
  double ramp_refreshes_;
  // In the first interval:
  Span stimulus_;
  Span mask_;
  Span cue_;
  Span adaptor_;
  /// From one interval's onset to the next.
  Refresh period_ = 0;
};

/// A time of a task's key as it can be shown: in whole refreshes, and at least one unless it is a delay or may be 0.
double shown_time_s(std::string_view key, double time_s, double refresh_hz);

}  // namespace limen
