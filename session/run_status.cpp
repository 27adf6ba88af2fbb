#include "session/run_status.h"

#include <algorithm>

#include "core/system/log.h"
#include "core/text.h"

namespace limen {

RunStatus::RunStatus(const Plan& plan, const Journal& so_far, double progress)
    : observer_(shortened(so_far.session.observer, 20)),
      planned_s_(60 * plan.expected_minutes(so_far.design().repeats)),
      planned_trial_s_(planned_s_ / plan.expected_trials(so_far.design().repeats)),
      first_progress_(progress),
      minutes_left_((1 - progress) * planned_s_ / 60),
      trials_(count_of(so_far.trials)),
      late_trials_(trials_with_late_frames(so_far)) {}

RunStatus::~RunStatus() { show_status(""); }

double RunStatus::add(const TrialRecord& trial, double progress, double seconds) {
  // The plan counts for as much as this share of the run. A trial that takes far too long had a pause in it.
  constexpr double kPlannedShare = 0.05;
  constexpr double kLongestTrials = 5;
  ++trials_;
  late_trials_ += static_cast<int>(trial.timing.had_late_frames());
  seconds = std::min(seconds, kLongestTrials * planned_trial_s_);
  const double whole_s = (kPlannedShare * planned_s_ + spent_s_) / (kPlannedShare + progress - first_progress_);
  spent_s_ += seconds;
  minutes_left_ = std::max(0.0, (1 - progress) * whole_s - seconds) / 60;
  return std::round(100 * minutes_left_) / 100;
}

void RunStatus::show(double progress) const {
  show_status(fmt::format("{}: {} done ({:.0f}%), {} min left, {} with late frames", observer_,
                          counted(trials_, "trial"), 100 * progress,
                          minutes_left_ < 1 ? "under 1" : fmt::format("about {:.0f}", minutes_left_), late_trials_));
}

}  // namespace limen
