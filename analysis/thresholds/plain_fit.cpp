#include "analysis/thresholds/plain_fit.h"

#include <algorithm>

#include "statistics/psychometric/maximum_likelihood.h"

namespace limen {

double plain_threshold(const Cell& cell, const LevelRange& range, double guess, const ThresholdOptions& options) {
  if (cell.stuck || censoring_side(cell.counts) != 0 || cell.counts.size() < 2) return kMissing;
  PsychometricFunction form{.family = options.family_for(range.min_level < 0), .lapse = options.plain_lapse()};
  form.on_log_level = form.family == Family::kWeibull || range.axis.is_logarithmic();
  // Without a floor, one stray "yes" to an invisible stimulus would rule the fit.
  form.guess = std::max(guess, 0.01);
  const double low_u = form.u(form.on_log_level && range.min_level <= 0 ? range.max_level / 1000 : range.min_level);
  const double high_u = form.u(range.max_level);
  const double usual = Sigmoid::rise(form.family) *
                       (form.on_log_level ? 3.5 / Sigmoid::rise(Family::kWeibull) : 10 / (high_u - low_u)) *
                       (range.axis.higher_is_easier() ? 1 : -1);
  const double spread = form.on_log_level ? 6 : 20;
  const FitModel model{form, options.free_lapse, std::min(usual / spread, usual * spread),
                       std::max(usual / spread, usual * spread)};
  const double threshold = fit_psychometric(cell.counts, model).function.threshold(options.f);
  return form.u(threshold) >= low_u && form.u(threshold) <= high_u ? threshold : kMissing;
}

}  // namespace limen
