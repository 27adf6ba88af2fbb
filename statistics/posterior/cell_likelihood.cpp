#include "statistics/posterior/cell_likelihood.h"

#include <algorithm>
#include <utility>

#include "core/vector_code.h"

namespace limen {
namespace {

/// No answer has a probability below kLeastChance, and the products are rescaled before a run of such answers can
/// underflow.
constexpr double kLeastChance = 1e-9;
constexpr int kAnswersBetweenScalings = 12;
/// The products are moved into logarithms after this many answers. Over a longer run, the likelihood of a curve could
/// become too small to represent, although that curve later proves to be the best.
constexpr int kAnswersBetweenLogarithms = 10 * kAnswersBetweenScalings;
/// With more than this many equal answers at one level, a logarithm is also faster than the products.
constexpr int kLongestProduct = 24;

/// A family's slope for a Weibull exponent of 1: both functions then rise from 25% to 75% over the same distance.
double slope_per_exponent(Family family) { return Sigmoid::rise(family) / Sigmoid::rise(Family::kWeibull); }

LIMEN_VECTOR_CODE void multiply(double* __restrict products, const double* shares, std::size_t count, double floor,
                                double span) {
  for (std::size_t i = 0; i < count; ++i) products[i] *= floor + span * shares[i];
}

/// Normalises the products to a sum of 1, with a floor that keeps negligible products from underflowing.
LIMEN_VECTOR_CODE void normalise_products(double* products, std::size_t count) {
  constexpr std::size_t kLanes = 8;
  std::array<double, kLanes> sums{};
  for (std::size_t i = 0; i + kLanes <= count; i += kLanes) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) sums[lane] += products[i + lane];
  }
  double total = 0;
  for (std::size_t i = count / kLanes * kLanes; i < count; ++i) total += products[i];
  for (const double sum : sums) total += sum;
  const double gain = 1 / total;
  for (std::size_t i = 0; i < count; ++i) products[i] = products[i] * gain > 1e-190 ? products[i] * gain : 1e-190;
}

struct Asymptotes {
  double guess;
  double lapse;
};

/// The product of the probabilities of the answers, for every curve with every pair of asymptotes.
class Products {
 public:
  Products(std::size_t curves, std::vector<Asymptotes> asymptotes, const std::vector<double>& log_starts)
      : curves_(curves), asymptotes_(std::move(asymptotes)) {
    for (const double start : weights_from_logs(log_starts)) values_.insert(values_.end(), curves, start);
  }

  /// `shares` holds each curve's F for right answers, and 1 - F for wrong ones.
  void add(int answers, bool right, const std::vector<double>& shares) {
    if (answers > kLongestProduct) return add_logarithms(answers, right, shares);
    for (int answer = 0; answer < answers; ++answer) {
      for (std::size_t k = 0; k < asymptotes_.size(); ++k) {
        const auto [guess, lapse] = asymptotes_[k];
        multiply(&values_[k * curves_], shares.data(), curves_, std::max(right ? guess : lapse, kLeastChance),
                 1 - guess - lapse);
      }
      if (++answers_ % kAnswersBetweenScalings == 0) normalise_products(values_.data(), values_.size());
      if (answers_ % kAnswersBetweenLogarithms == 0) take_logarithms();
    }
  }

  std::vector<double> finish() && {
    normalise_products(values_.data(), values_.size());
    if (logs_.empty()) return std::move(values_);
    take_logarithms();
    return weights_from_logs(std::move(logs_));
  }

 private:
  void add_logarithms(int answers, bool right, const std::vector<double>& shares) {
    logs_.resize(values_.size());
    for (std::size_t k = 0; k < asymptotes_.size(); ++k) {
      const auto [guess, lapse] = asymptotes_[k];
      const double floor = std::max(right ? guess : lapse, kLeastChance);
      for (std::size_t i = 0; i < curves_; ++i)
        logs_[k * curves_ + i] += answers * std::log(floor + (1 - guess - lapse) * shares[i]);
    }
  }

  void take_logarithms() {
    logs_.resize(values_.size());
    for (std::size_t i = 0; i < values_.size(); ++i) logs_[i] += std::log(std::exchange(values_[i], 1));
  }

  std::size_t curves_;
  std::vector<Asymptotes> asymptotes_;
  std::vector<double> values_;
  /// The log-likelihoods of the earlier answers. This stays empty unless there are many answers.
  std::vector<double> logs_;
  int answers_ = 0;
};

}  // namespace

std::vector<double> CellModel::likelihood(const std::vector<Count>& counts, const Count& guessed,
                                          const std::vector<Quadrature>& rules) const {
  std::vector<Asymptotes> asymptotes;
  std::vector<double> log_starts;
  for (const double guess_odds : rules[kGuessAxis].nodes) {
    const double own = present(guess) ? guess : guess_rate().rate(guess_odds);
    const double chance = wrong_choices > 0 ? wrong_choices * own / (1 - own) : own;
    for (const double lapse_odds : rules[kLapseAxis].nodes) {
      asymptotes.push_back({own, present(lapse) ? lapse : kLapse.rate(lapse_odds)});
      log_starts.push_back(count_log_likelihood(guessed, chance, 1 - chance));
    }
  }
  const std::vector<double>& thresholds = rules[kThresholdAxis].nodes;
  std::vector<double> slopes = rules[kSlopeAxis].nodes;
  const double per_exponent = slope_per_exponent(family);
  for (double& slope : slopes) slope = per_exponent * std::exp(slope);

  const std::size_t curves = thresholds.size() * slopes.size();
  Products products(curves, std::move(asymptotes), log_starts);
  std::vector<double> rises(curves);
  std::vector<double> falls(curves);
  const double criterion = Sigmoid::inverse(family, f);
  for (const Count& count : counts) {
    const double position = scale.position(count.level);
    for (std::size_t t = 0; t < thresholds.size(); ++t) {
      double distance = position - thresholds[t];
      if (!on_log_level && !scale.is_signed()) distance = scale.direction() * (scale.contrast(distance) - 1);
      for (std::size_t s = 0; s < slopes.size(); ++s) {
        const Sigmoid sigmoid = Sigmoid::at(family, criterion + slopes[s] * distance);
        rises[s * thresholds.size() + t] = sigmoid.f;
        falls[s * thresholds.size() + t] = sigmoid.complement;
      }
    }
    products.add(nearest_int(count.correct), true, rises);
    products.add(nearest_int(count.trials - count.correct), false, falls);
  }
  return std::move(products).finish();
}

PsychometricFunction CellModel::function_at(const std::array<double, kCellAxes>& values) const {
  const double threshold = scale.level(values[kThresholdAxis]);
  PsychometricFunction function{.family = family,
                                .on_log_level = on_log_level,
                                .guess = present(guess) ? guess : guess_rate().rate(values[kGuessAxis]),
                                .lapse = present(lapse) ? lapse : kLapse.rate(values[kLapseAxis])};
  const double unit = on_log_level ? 1 : (scale.is_signed() ? scale.unit() : threshold);
  function.slope = scale.direction() * slope_per_exponent(family) * std::exp(values[kSlopeAxis]) / unit;
  function.offset = Sigmoid::inverse(family, f) - function.slope * function.u(threshold);
  return function;
}

}  // namespace limen
