#include "prediction/fit/threshold_data.h"

#include "core/text.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

int ThresholdData::add_series(std::shared_ptr<const Plan> plan, std::string title, std::string set) {
  series.push_back({std::move(title), std::move(set), plan->protocol().tracked, factors_of(*plan->design())});
  if (!plan->protocol().tracked.empty()) {
    for (std::string& warning : duration_warnings(*plan)) {
      add_once(warnings, warning);
    }
  }
  plans_[count_of(series) - 1] = std::move(plan);
  return count_of(series) - 1;
}

int ThresholdData::stimulus_of(int series_number, int condition) {
  const auto [entry, is_new] = numbers_.try_emplace({series_number, condition}, count_of(stimuli));
  if (!is_new) return entry->second;
  const Plan& plan = *plans_.at(series_number);
  const ConditionLabel label = plan.protocol().conditions[condition].label();
  stimuli.push_back({label, series_number, condition, detection_of(plan, condition)});
  if (ThresholdScale(stimuli.back().detection.range.limits()).is_signed()) {
    refuse_at({plan.protocol().file},
              "the levels of condition \"{}\" lie on both sides of 0, so its threshold has no logarithm to fit.",
              label.name);
  }
  return entry->second;
}

}  // namespace limen
