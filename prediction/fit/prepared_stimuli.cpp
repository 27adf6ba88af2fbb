#include "prediction/fit/prepared_stimuli.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "prediction/threshold_search.h"
#include "statistics/posterior/threshold_scale.h"
#include "statistics/statistics.h"

namespace limen {

PreparedStimuli::PreparedStimuli(const ThresholdData& data, const VisionModel& start, const std::vector<double>& levels)
    : stimuli_(data.stimuli.size()) {
  std::vector<std::vector<double>> log_levels(stimuli_.size());
  for (const ThresholdData::Threshold& threshold : data.thresholds)
    log_levels[threshold.stimulus].push_back(std::log(std::abs(threshold.level)));

  parallel_for(count_of(stimuli_), [&](int i) {
    constexpr double kLeastExponent = 0.05;
    const Detection& detection = data.stimuli[i].detection;
    Prepared& prepared = stimuli_[i];
    prepared.level = std::exp(mean(log_levels[i])) * (detection.range.max_level > 0 ? 1 : -1);
    constexpr double kFurthest = 1.5;
    if (!levels.empty()) prepared.level *= std::clamp(levels[i] / prepared.level, 1 / kFurthest, kFurthest);
    DetectionVisibility visibility(start, detection);
    const double exponent = visibility_exponent(
        detection, [&](double level) { return visibility.at(level); }, prepared.level);
    if (!(exponent > kLeastExponent)) {
      refuse(
          "{}, \"{}\": the model sees no change with the level near its threshold of {:.3g}, so it cannot be fitted "
          "there.",
          data.series[data.stimuli[i].series].title, data.stimuli[i].label.name, prepared.level);
    }
    prepared.exponent = exponent * ThresholdScale(detection.range.limits()).direction();
    if (!detection.rungs.empty()) {
      prepared.level = *std::min_element(detection.rungs.begin(), detection.rungs.end(), [&](double a, double b) {
        return std::abs(a - prepared.level) < std::abs(b - prepared.level);
      });
    }
    for (const StimulusPair& pair : detection.draws(prepared.level)) {
      auto scene = std::make_unique<AdaptedScene>(pair.reference, detection.viewing);
      AxisSpectra difference = scene->difference(*pair.test);
      prepared.draws.push_back({std::move(scene), std::move(difference)});
    }
  });
}

std::vector<double> PreparedStimuli::log_visibilities(const VisionModel& model) const {
  std::vector<double> logs(stimuli_.size());
  parallel_for(count_of(stimuli_), [&](int i) {
    for (const Draw& draw : stimuli_[i].draws) {
      const double visibility = Visibility(GainControl(model, *draw.scene), draw.difference).overall();
      logs[i] += std::log(std::clamp(visibility, 1e-9, 1e9)) / count_of(stimuli_[i].draws);
    }
  });
  return logs;
}

bool PreparedStimuli::are_linear() const {
  return std::all_of(stimuli_.begin(), stimuli_.end(),
                     [](const Prepared& prepared) { return std::abs(prepared.exponent - 1) < 0.005; });
}

bool PreparedStimuli::have_colour() const {
  return std::any_of(stimuli_.begin(), stimuli_.end(), [](const Prepared& prepared) {
    return colour_acts_on(*prepared.draws.front().scene, prepared.draws.front().difference);
  });
}

}  // namespace limen
