#include "statistics/psychometric/match_fit.h"

#include <algorithm>
#include <tuple>

#include "statistics/psychometric/maximum_likelihood.h"

namespace limen {
namespace {

/// The search for the normal's standard deviation stays between these multiples of the span of the levels.
constexpr double kLeastSpread = 1e-4;
constexpr double kMostSpread = 30;
/// The drop in log-likelihood at the ends of a 95% interval: half of the 95% point of chi-square with one degree of
/// freedom.
constexpr double kLogLikelihoodDrop = kZ95 * kZ95 / 2;

/// Returns the location and the value of the maximum of `f`. There can be two peaks, so a coarse scan comes first.
/// Steps of halving size then refine the best point.
template <typename Function>
std::pair<double, double> maximum_of(double low, double high, int places, int halvings, Function f) {
  double step = (high - low) / (places - 1);
  std::pair best(low, -kInfinity);
  const auto attempt = [&](double place) {
    place = std::clamp(place, low, high);
    if (const double value = f(place); value > best.second) best = {place, value};
  };
  for (int i = 0; i < places; ++i) attempt(low + i * step);
  for (int i = 0; i < halvings; ++i) {
    step /= 2;
    for (const double place : {best.first - step, best.first + step}) attempt(place);
  }
  return best;
}

/// The point at which `profile` falls below `cut`, found by doubling steps from `centre`. The result is missing if
/// there is no such point within `reach`.
template <typename Profile>
double end_of_interval(double centre, double first_step, double reach, double cut, Profile profile) {
  double inside = centre;
  for (double step = first_step; std::abs(inside - centre) < reach; step *= 2) {
    if (profile(centre + step) < cut)
      return bisect(inside, centre + step, 8, [&](double place) { return profile(place) >= cut; });
    inside = centre + step;
  }
  return kMissing;
}

FitModel normal_with_lapses(double lapse) {
  return {{.family = Family::kNormal, .on_log_level = false, .guess = lapse, .lapse = lapse}};
}

class MatchProfiles {
 public:
  MatchProfiles(const std::vector<Count>& counts, const Fit& fit, double trials)
      : counts_(counts), fit_(fit), span_(counts.back().level - counts.front().level), trials_(trials) {}

  Interval pse() const {
    double centre = fit_.function.threshold();
    double peak = fit_.log_likelihood;
    if (fit_.separated) {
      // When the likelihood rises toward a step, the optimiser may have stopped anywhere.
      peak = present(centre) ? at_pse(centre) : -kInfinity;
      for (std::size_t i = 1; i < counts_.size(); ++i) {
        for (const double place : {(counts_[i - 1].level + counts_[i].level) / 2, counts_[i].level}) {
          if (const double value = at_pse(place); value > peak) std::tie(centre, peak) = std::pair(place, value);
        }
      }
    }
    const double step = fit_.separated ? span_ / 1000 : 3 / (fit_.function.slope * std::sqrt(trials_));
    const auto end = [&](double sign) {
      return end_of_interval(centre, sign * step, 2 * span_, peak - kLogLikelihoodDrop,
                             [&](double place) { return at_pse(place); });
    };
    const double low = end(-1);
    const double high = end(1);
    return {fit_.separated ? (low + high) / 2 : centre, low, high};
  }

  Interval spread() const {
    const double centre = -std::log(fit_.function.slope);
    const auto end = [&](double sign) {
      return std::exp(end_of_interval(centre, sign * 0.25, 7, fit_.log_likelihood - kLogLikelihoodDrop,
                                      [&](double place) { return at_log_spread(place); }));
    };
    // Where a step fits nearly as well, the interval reaches 0.
    return {std::exp(centre), std::fmax(end(-1), 0), end(1)};
  }

 private:
  PsychometricFunction function_at(double pse, double log_spread) const {
    PsychometricFunction function = fit_.function;
    function.slope = std::exp(-log_spread);
    function.offset = -pse * function.slope;
    return function;
  }

  double at_pse(double pse) const {
    return maximum_of(std::log(kLeastSpread * span_), std::log(kMostSpread * span_), 13, 7,
                      [&](double log_spread) { return function_at(pse, log_spread).log_likelihood(counts_); })
        .second;
  }

  double at_log_spread(double log_spread) const {
    const PsychometricFunction start = function_at(fit_.function.threshold(), log_spread);
    return refit_psychometric(counts_, {.form = start, .min_slope = start.slope, .max_slope = start.slope}, start)
        .log_likelihood;
  }

  const std::vector<Count>& counts_;
  const Fit& fit_;
  double span_;
  double trials_;
};

/// Whether the mean position of the trials in which the comparison was chosen is above that of the other trials.
bool rises(const std::vector<Count>& counts, double share) {
  double covariance = 0;
  for (const Count& count : counts) covariance += (count.correct - share * count.trials) * count.level;
  return covariance > 0;
}

}  // namespace

MatchFit fit_match(const std::vector<Count>& counts, const MatchModel& model) {
  const Count all = total_of(counts);
  if (counts.size() < 2) return {MatchFault::kOneLevel};
  if (all.correct == 0) return {MatchFault::kNeverChosen};
  if (all.correct == all.trials) return {MatchFault::kAlwaysChosen};

  const auto fit_with = [&](double lapse) { return fit_psychometric(counts, normal_with_lapses(lapse)); };
  const Fit fit =
      fit_with(model.free_lapse
                   ? maximum_of(0, kMostLapse, 5, 6, [&](double lapse) { return fit_with(lapse).log_likelihood; }).first
                   : model.lapse);
  const double share = all.correct / all.trials;
  if (fit.log_likelihood - count_log_likelihood(all, share, 1 - share) < kLogLikelihoodDrop)
    return {MatchFault::kNoChange};
  if (fit.separated ? !rises(counts, share) : fit.function.slope <= 0) return {MatchFault::kWrongWay};

  const MatchProfiles profiles(counts, fit, all.trials);
  const Interval pse = profiles.pse();
  if (!(pse.value >= counts.front().level && pse.value <= counts.back().level)) return {MatchFault::kOutsideLevels};
  if (fit.separated) {
    PsychometricFunction step = fit.function;
    step.slope = 1 / (kLeastSpread * (counts.back().level - counts.front().level));
    step.offset = -pse.value * step.slope;
    return {.separated = true, .pse = pse, .function = step};
  }
  return {.pse = pse,
          .jnd = profiles.spread().mapped([](double sd) { return normal_quantile(0.75) * sd; }),
          .function = fit.function};
}

}  // namespace limen
