#include "analysis/fits/profile_likelihood.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace limen {
namespace {

constexpr int kThresholdSteps = 24;
constexpr int kSlopeSteps = 9;

/// The penalised log-likelihood of a threshold, at its best slope.
class Profile {
 public:
  Profile(const std::vector<Count>& counts, const FitModel& model, const PsychometricFunction& fitted, double f,
          double usual_slope)
      : counts_(counts),
        fitted_(fitted),
        z_(Sigmoid::inverse(fitted.family, f)),
        usual_slope_(usual_slope),
        least_(std::log(std::min(model.min_slope / usual_slope, model.max_slope / usual_slope))),
        most_(std::log(std::max(model.min_slope / usual_slope, model.max_slope / usual_slope))) {
    u_.reserve(counts.size());
    for (const Count& count : counts) u_.push_back(fitted.u(count.level));
  }

  double at(double threshold_u) const {
    // A coarse scan, since there can be two peaks, and then halving steps about the best.
    double step = (most_ - least_) / (kSlopeSteps - 1);
    double best = -kInfinity;
    double best_place = least_;
    const auto attempt = [&](double place) {
      if (place < least_ - 1e-9 || place > most_ + 1e-9) return;
      if (const double value = penalised(threshold_u, place); value > best)
        std::tie(best, best_place) = std::pair(value, place);
    };
    for (int i = 0; i < kSlopeSteps; ++i) attempt(least_ + i * step);
    for (int halving = 0; halving < 4; ++halving) {
      step /= 2;
      for (const double place : {best_place - step, best_place + step}) attempt(place);
    }
    return best;
  }

 private:
  /// `log_slope` is relative to the usual slope.
  double penalised(double threshold_u, double log_slope) const {
    const double slope = usual_slope_ * std::exp(log_slope);
    const double span = 1 - fitted_.guess - fitted_.lapse;
    double sum = -square(log_slope) / 2;
    for (std::size_t i = 0; i < u_.size(); ++i) {
      const Sigmoid s = Sigmoid::at(fitted_.family, z_ + slope * (u_[i] - threshold_u));
      sum += count_log_likelihood(counts_[i], fitted_.guess + span * s.f, fitted_.lapse + span * s.complement);
    }
    return sum;
  }

  const std::vector<Count>& counts_;
  const PsychometricFunction& fitted_;
  double z_;
  double usual_slope_;
  double least_;
  double most_;
  std::vector<double> u_;
};

}  // namespace

Interval profile_interval(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f,
                          const ProfileSearch& search) {
  const Profile profile(counts, model, fit.function, f, search.usual_slope);
  const double estimate = fit.function.threshold(f);
  const double centre = fit.function.u(estimate);
  const double fall = search.staircase ? kStaircaseFall : kUsualFall;
  double peak = profile.at(centre);

  // Walks outward in growing steps until the profile is well down, noting any higher peak that the penalty makes.
  std::array<std::vector<std::pair<double, double>>, 2> walks;
  for (const int side : {0, 1}) {
    const double end = side == 0 ? search.low_u : search.high_u;
    walks[side] = {{centre, profile.at(centre)}};
    for (int i = 0;
         i < kThresholdSteps && walks[side].back().first != end && walks[side].back().second > peak - 3 * fall; ++i) {
      const double reach = 0.1 * std::pow(1.6, i) / std::abs(search.usual_slope);
      const double place = side == 0 ? std::max(end, centre - reach) : std::min(end, centre + reach);
      peak = std::max(peak, walks[side].emplace_back(place, profile.at(place)).second);
    }
  }
  const auto bound = [&](const std::vector<std::pair<double, double>>& walk) {
    const auto inside =
        std::find_if(walk.rbegin(), walk.rend(), [&](const auto& point) { return point.second >= peak - fall; });
    if (inside == walk.rend()) return estimate;
    if (inside == walk.rbegin()) return fit.function.level(inside->first);
    return fit.function.level(bisect(inside->first, std::prev(inside)->first, 6,
                                     [&](double place) { return profile.at(place) >= peak - fall; }));
  };
  return {estimate, std::min(estimate, bound(walks[0])), std::max(estimate, bound(walks[1]))};
}

}  // namespace limen
