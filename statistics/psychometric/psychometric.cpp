#include "statistics/psychometric/psychometric.h"

#include <algorithm>

namespace limen {

std::vector<Count> merged_by_level(std::vector<Count> counts) {
  std::sort(counts.begin(), counts.end(), [](const Count& a, const Count& b) { return a.level < b.level; });
  std::vector<Count> merged;
  for (const Count& count : counts) {
    if (count.trials == 0) continue;
    if (merged.empty() || count.level - merged.back().level > 1e-11 * std::abs(count.level))
      merged.push_back({count.level, 0, 0});
    merged.back().correct += count.correct;
    merged.back().trials += count.trials;
  }
  return merged;
}

Count total_of(const std::vector<Count>& counts) {
  Count all;
  for (const Count& count : counts) all = {0, all.correct + count.correct, all.trials + count.trials};
  return all;
}

int censoring_side(const std::vector<Count>& counts) {
  const Count all = total_of(counts);
  return static_cast<int>(all.correct == 0) - static_cast<int>(all.correct == all.trials);
}

double PsychometricFunction::p_correct(double level) const {
  return guess + (1 - guess - lapse) * Sigmoid::at(family, offset + slope * u(level)).f;
}

double PsychometricFunction::log_likelihood(const std::vector<Count>& counts) const {
  const double span = 1 - guess - lapse;
  double sum = 0;
  for (const Count& count : counts) {
    const Sigmoid s = Sigmoid::at(family, offset + slope * u(count.level));
    sum += count_log_likelihood(count, guess + span * s.f, lapse + span * s.complement);
  }
  return sum;
}

double PsychometricFunction::deviance(const std::vector<Count>& counts) const {
  double perfect = 0;
  for (const Count& count : counts)
    perfect += count_log_likelihood(count, count.correct / count.trials, 1 - count.correct / count.trials);
  return std::max(0.0, 2 * (perfect - log_likelihood(counts)));
}

}  // namespace limen
