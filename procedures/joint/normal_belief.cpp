#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "procedures/joint/belief.h"
#include "procedures/joint/threshold_priors.h"

namespace limen {
namespace {

/// The slopes are the assumed one and two on each side, this far apart in their logarithm.
constexpr int kSlopes = 5;
constexpr double kSlopeStep = 0.4;
/// The sds of the observer's log slope about the assumed one, and of each condition's about the observer's.
constexpr double kObserverSlopeSd = 0.5;
constexpr double kConditionSlopeSd = 0.25;
constexpr double kCoarsestStep = 0.06;
constexpr int kMostThresholds = 1500;

using BySlope = std::array<double, kSlopes>;

/// A normal over the slopes, about the one numbered `centre`.
BySlope slope_weights(int centre, double sd) {
  BySlope weights{};
  for (int s = 0; s < kSlopes; ++s) weights[s] = std::exp(-square((s - centre) * kSlopeStep / sd) / 2);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

/// The psychometric functions that are considered for one range of levels: each slope with each threshold.
struct Functions {
  Functions(const TrackedCondition& condition, const ThresholdScale& own_scale, double finest_sd)
      : scale(own_scale), asymptotes(assumed_asymptotes(condition)), slope(condition.settings->number("slope")) {
    const auto [bottom, top] = scale.span_of(condition.recipe->range.limits());
    const double length = 1.5 * (top - bottom);
    const int steps =
        std::clamp(nearest_int(std::min(length / std::min(kCoarsestStep, finest_sd), 1e6)), 120, kMostThresholds);
    for (int i = 0; i <= steps; ++i) thresholds.push_back((bottom + top - length) / 2 + length * i / steps);
    grid.emplace(grid_over(condition.recipe->levels));
  }

  QuestGrid grid_over(const std::vector<double>& levels) const {
    const double middle = Sigmoid::inverse(Family::kWeibull, 0.5);
    return {count_of(levels), kSlopes * count_of(thresholds), {asymptotes}, [&](int level, int curve) {
              const int steps = curve / count_of(thresholds) - kSlopes / 2;
              const double distance = scale.position(levels[level]) - thresholds[curve % thresholds.size()];
              return Sigmoid::at(Family::kWeibull, middle + slope * std::exp(kSlopeStep * steps) * distance).f;
            }};
  }

  ThresholdScale scale;
  QuestGrid::Asymptotes asymptotes;
  double slope;
  /// Their positions, at F = 0.5.
  std::vector<double> thresholds;
  std::optional<QuestGrid> grid;
};

/// Each condition keeps the exact likelihood of its own answers. What it says to the others passes through a normal
/// site for its threshold, and a weight for each of the observer's slopes.
class NormalBelief final : public Belief {
 public:
  struct Condition {
    const std::vector<double>* levels;
    std::shared_ptr<const Functions> functions;
    std::vector<double> likelihood;
    Site site;
    BySlope log_slope_evidence{};
    /// As of its last offer: its posterior, and its covariance with what the prior expects, over the sd of that.
    Normal threshold;
    double loading = 0;
  };

  NormalBelief(std::vector<Condition> conditions, NormalMixture prior)
      : conditions_(std::move(conditions)), thresholds_(std::move(prior)) {
    for (int s = 0; s < kSlopes; ++s) {
      log_slope_weights_[s] = std::log(slope_weights(kSlopes / 2, kObserverSlopeSd)[s]);
      own_slopes_[s] = slope_weights(s, kConditionSlopeSd);
    }
  }

  void record(int condition, double level, bool correct) override {
    Condition& own = conditions_[condition];
    const auto found = std::find(own.levels->begin(), own.levels->end(), level);
    if (found == own.levels->end()) {
      own.functions->grid_over({level}).update(own.likelihood, 0, correct);
    } else {
      own.functions->grid.value().update(own.likelihood, static_cast<int>(found - own.levels->begin()), correct);
    }
  }

  QuestGrid::Offer offer(int condition) override {
    Condition& own = conditions_[condition];
    const std::vector<double>& positions = own.functions->thresholds;
    const std::size_t count = positions.size();
    const Normal expected = thresholds_.cavity(condition, own.site);
    std::vector<double> weights = own.likelihood;
    BySlope evidence{};
    for (std::size_t i = 0; i < count; ++i) {
      const double prior = std::max(Departures().density(expected, positions[i]), 1e-30);
      for (int s = 0; s < kSlopes; ++s) evidence[s] += weights[s * count + i] *= prior;
    }
    const BySlope slopes = share_slope(own, evidence);
    const double total = std::inner_product(slopes.begin(), slopes.end(), evidence.begin(), 0.0);
    std::vector<double> masses(count);
    for (int s = 0; s < kSlopes; ++s) {
      for (std::size_t i = 0; i < count; ++i) masses[i] += weights[s * count + i] *= slopes[s] / total;
    }
    const double rounding = square(positions[1] - positions[0]) / 12;
    auto [found, covariance] = Departures().posterior(expected, positions, masses);
    found.variance += rounding;
    MixtureMoments threshold;
    for (std::size_t i = 0; i < count; ++i) threshold.add(masses[i], positions[i], rounding);
    own.threshold = threshold.normal();
    own.loading = covariance / found.sd();
    const Site site = expected.site_for(found);
    thresholds_.absorb(condition, site - own.site);
    own.site = site;
    return own.functions->grid.value().best_offer(weights);
  }

  MultiNormal moments() const override {
    MultiNormal all = thresholds_.moments();
    std::vector<double> gains(conditions_.size());
    for (int i = 0; i < all.size(); ++i) gains[i] = conditions_[i].loading / all.marginal(i).sd();
    for (int i = 0; i < all.size(); ++i) {
      for (int j = 0; j < all.size(); ++j) all.covariance(i, j) *= gains[i] * gains[j];
      all.mean[i] = conditions_[i].threshold.mean;
      all.covariance(i, i) = conditions_[i].threshold.variance;
    }
    return all;
  }

 private:
  /// Takes the evidence for each of a condition's slopes, and returns the prior that the other conditions give them.
  BySlope share_slope(Condition& own, const BySlope& evidence) {
    std::vector<double> others(kSlopes);
    for (int s = 0; s < kSlopes; ++s) {
      others[s] = log_slope_weights_[s] - own.log_slope_evidence[s];
      own.log_slope_evidence[s] =
          std::log(std::inner_product(evidence.begin(), evidence.end(), own_slopes_[s].begin(), 0.0));
      log_slope_weights_[s] = others[s] + own.log_slope_evidence[s];
    }
    others = weights_from_logs(std::move(others));
    BySlope prior{};
    for (int s = 0; s < kSlopes; ++s) {
      for (int k = 0; k < kSlopes; ++k) prior[k] += others[s] * own_slopes_[s][k];
    }
    return prior;
  }

  std::vector<Condition> conditions_;
  NormalMixture thresholds_;
  /// Of the observer's slope.
  BySlope log_slope_weights_{};
  /// For each of those, the prior of a condition's.
  std::array<BySlope, kSlopes> own_slopes_{};
};

}  // namespace

BeliefMaker normal_belief(const std::vector<TrackedCondition>& conditions, const ThresholdScale& scale,
                          const CurveLayout* layout, double finest_sd) {
  std::map<const TrackRecipe*, std::shared_ptr<const Functions>> shared;
  std::vector<NormalBelief::Condition> fresh;
  for (const TrackedCondition& condition : conditions) {
    std::shared_ptr<const Functions>& functions = shared[condition.recipe];
    if (!functions) functions = std::make_shared<Functions>(condition, scale, finest_sd);
    fresh.push_back({&condition.recipe->levels, functions, std::vector(kSlopes * functions->thresholds.size(), 1.0)});
  }
  const ThresholdScale::Span span = scale.span_of(whole_range(conditions).limits());
  const NormalMixture prior = layout != nullptr ? smooth_thresholds(*layout, layout->points(), span)
                                                : alike_thresholds(count_of(conditions), span);
  return [fresh, prior] { return std::make_unique<NormalBelief>(fresh, prior); };
}

}  // namespace limen
