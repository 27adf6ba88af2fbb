#include <algorithm>
#include <cstdint>

#include "core/limits.h"
#include "procedures/joint/belief.h"

namespace limen {
namespace {

/// Thresholds are rounded to 0.4 dB. Then the points of the grid fall into a few hundred groups for each condition, and
/// a trial's information is a sum over those.
constexpr double kThresholdStep = 0.4 / 20 * std::numbers::ln10;
/// A threshold that is more than 60 dB beyond the levels is as good as one that is 60 dB beyond.
constexpr int kMostStepsBeyond = 150;
/// Points with less than this share of the greatest weight are passed over, until their weight grows again.
constexpr double kNegligible = 1e-14;
/// Points with less than this share of the greatest weight are left out of the moments, which need less accuracy.
constexpr double kSlight = 1e-3;

/// One condition, on one curve's grid.
struct Prediction {
  Prediction(const TrackedCondition& condition, const std::vector<FormValues>& points, const Form& form, double x)
      : asymptotes(assumed_asymptotes(condition)), slope(condition.settings->number("slope")) {
    const LevelRange& range = condition.recipe->range;
    first_step = nearest_int(std::log(range.min_level) / kThresholdStep) - kMostStepsBeyond;
    count = nearest_int(std::log(range.max_level) / kThresholdStep) + kMostStepsBeyond - first_step + 1;
    for (const FormValues& point : points) {
      const double steps = form.log_threshold(point, x) / kThresholdStep - first_step;
      groups.push_back(nearest_int(std::clamp(steps, 0.0, count - 1.0)));
    }
    const std::vector<double>& levels = condition.recipe->levels;
    grid.emplace(count_of(levels), count, std::vector{asymptotes},
                 [&](int level, int group) { return rise(levels[level], group); });
  }

  double log_threshold(int group) const { return (first_step + group) * kThresholdStep; }
  /// As in QUEST+, the threshold is where F is 0.632.
  double rise(double level, int group) const {
    return Sigmoid::at(Family::kWeibull, slope * (std::log(level) - log_threshold(group))).f;
  }

  QuestGrid::Asymptotes asymptotes;
  double slope;
  int first_step = 0;
  int count = 0;
  /// By point.
  std::vector<std::uint16_t> groups;
  std::optional<QuestGrid> grid;
};

struct FormTables {
  CurveLayout layout;
  /// By condition.
  std::vector<Prediction> predictions;
};

class FormBelief final : public Belief {
 public:
  explicit FormBelief(std::shared_ptr<const FormTables> tables) : tables_(std::move(tables)) {
    for (int curve = 0; curve < count_of(tables_->layout.curve_names()); ++curve) {
      const std::vector<int> conditions = tables_->layout.conditions_on(curve);
      curves_.push_back({conditions, std::vector(tables_->predictions[conditions[0]].groups.size(), 1.0)});
      curves_.back().normalise();
    }
  }

  void record(int condition, double level, bool correct) override {
    const Prediction& own = tables_->predictions[condition];
    const auto [lower, upper] = own.asymptotes;
    std::vector<double> chances(own.count);
    for (int group = 0; group < own.count; ++group) {
      const double p_correct = lower + (upper - lower) * own.rise(level, group);
      chances[group] = correct ? p_correct : 1 - p_correct;
    }
    Curve& curve = curves_[tables_->layout.points()[condition].curve];
    for (std::size_t point = 0; point < curve.weights.size(); ++point)
      curve.weights[point] *= chances[own.groups[point]];
    curve.normalise();
  }

  QuestGrid::Offer offer(int condition) override {
    const Prediction& own = tables_->predictions[condition];
    const Curve& curve = curves_[tables_->layout.points()[condition].curve];
    std::vector<double> weights(own.count);
    for (const int point : curve.live) weights[own.groups[point]] += curve.weights[point] / curve.total;
    return own.grid.value().best_offer(weights);
  }

  MultiNormal moments() const override {
    MultiNormal all(count_of(tables_->predictions));
    for (const Curve& curve : curves_) {
      const std::size_t count = curve.conditions.size();
      std::vector<double> values(count);
      std::vector<double> sums(count);
      std::vector<double> products(count * count);
      double total = 0;
      for (const int point : curve.live) {
        const double weight = curve.weights[point];
        if (weight < kSlight) continue;
        total += weight;
        for (std::size_t i = 0; i < count; ++i) {
          const Prediction& own = tables_->predictions[curve.conditions[i]];
          sums[i] += weight * (values[i] = own.log_threshold(own.groups[point]));
          for (std::size_t j = 0; j <= i; ++j) products[i * count + j] += weight * values[i] * values[j];
        }
      }
      for (std::size_t i = 0; i < count; ++i) {
        const int first = curve.conditions[i];
        all.mean[first] = sums[i] / total + Sigmoid::inverse(Family::kWeibull, 0.5) / tables_->predictions[first].slope;
        for (std::size_t j = 0; j <= i; ++j) {
          all.covariance(first, curve.conditions[j]) = all.covariance(curve.conditions[j], first) =
              products[i * count + j] / total - sums[i] * sums[j] / square(total);
        }
        all.covariance(first, first) += square(kThresholdStep) / 12;
      }
    }
    return all;
  }

 private:
  struct Curve {
    std::vector<int> conditions;
    /// By point. The greatest is 1.
    std::vector<double> weights;
    /// The points that are not negligible, and the sum of their weights.
    std::vector<int> live;
    double total = 0;

    void normalise() {
      const double gain = 1 / *std::max_element(weights.begin(), weights.end());
      live.clear();
      total = 0;
      for (int point = 0; point < count_of(weights); ++point) {
        weights[point] = std::max(weights[point] * gain, 1e-200);
        if (weights[point] < kNegligible) continue;
        live.push_back(point);
        total += weights[point];
      }
    }
  };

  std::shared_ptr<const FormTables> tables_;
  std::vector<Curve> curves_;
};

std::vector<FormValues> grid_points(const std::vector<FormParameter>& parameters, const Place& place) {
  double count = 1;
  for (const FormParameter& parameter : parameters) count *= count_of(parameter.values);
  if (count > limits::kFormPoints)
    refuse_at(place, "the grid has {:.0f} points, past the limit of {:.0f}.", count, limits::kFormPoints);
  std::vector<FormValues> points(static_cast<std::size_t>(count));
  for (std::size_t point = 0; point < points.size(); ++point) {
    std::size_t rest = point;
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      points[point][k] = parameters[k].values[rest % parameters[k].values.size()];
      rest /= parameters[k].values.size();
    }
  }
  return points;
}

}  // namespace

BeliefMaker form_belief(const std::vector<TrackedCondition>& conditions, const CurveLayout& layout, const Form& form) {
  const Settings& settings = *conditions.front().settings;
  std::vector<std::vector<FormValues>> points;
  for (int curve = 0; curve < count_of(layout.curve_names()); ++curve) {
    const std::vector<FormParameter> grid =
        form.grid(whole_range(conditions), layout.values_on(curve), settings.value("form_grid"), settings.place());
    points.push_back(grid_points(grid, settings.place("form_grid")));
  }
  auto tables = std::make_shared<FormTables>(FormTables{layout});
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    const CurvePoint& point = layout.points()[i];
    tables->predictions.emplace_back(conditions[i], points[point.curve], form, point.values[0]);
  }
  return [tables] { return std::make_unique<FormBelief>(tables); };
}

}  // namespace limen
