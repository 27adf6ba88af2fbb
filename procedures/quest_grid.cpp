#include "procedures/quest_grid.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/vector_code.h"

namespace limen {
namespace {

/// The number of partial sums that a dot product keeps.
constexpr std::size_t kLanes = 16;

double binary_entropy(double p) { return p <= 0 || p >= 1 ? 0 : -p * std::log(p) - (1 - p) * std::log1p(-p); }

template <typename Term>
[[gnu::always_inline]] inline double sum_in_lanes(std::size_t count, Term term) {
  std::array<double, kLanes> sums{};
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < kLanes; ++lane) sums[lane] += term(i + lane);
  }
  double sum = 0;
  for (; i < count; ++i) sum += term(i);
  for (const double part : sums) sum += part;
  return sum;
}

LIMEN_VECTOR_CODE double sum_of(const double* values, std::size_t count) {
  return sum_in_lanes(count, [=](std::size_t i) { return values[i]; });
}

LIMEN_VECTOR_CODE double dot_product(const double* a, const double* b, std::size_t count) {
  return sum_in_lanes(count, [=](std::size_t i) { return a[i] * b[i]; });
}

/// Multiplies each weight by `offset + gain * rise`, the chance of the answer.
LIMEN_VECTOR_CODE void weigh(double* __restrict weights, const double* rise, std::size_t count, double offset,
                             double gain) {
  // No answer is quite impossible, or a slip with a lapse rate of 0 would leave no weight at all.
  constexpr double kLeastChance = 1e-100;
  for (std::size_t i = 0; i < count; ++i) {
    const double chance = offset + gain * rise[i];
    weights[i] *= chance > kLeastChance ? chance : kLeastChance;
  }
}

LIMEN_VECTOR_CODE void normalise(double* weights, std::size_t count) {
  const double total = sum_of(weights, count);
  const double scale = 1 / total;
  for (std::size_t i = 0; i < count; ++i) weights[i] *= weights[i] > 1e-200 * total ? scale : 0;  // Not subnormal.
}

}  // namespace

QuestGrid::QuestGrid(int levels, int curves, std::vector<Asymptotes> asymptotes,
                     const std::function<double(int, int)>& rise)
    : levels_(levels), curves_(curves), asymptotes_(std::move(asymptotes)) {
  rise_.reserve(levels_ * curves_);
  answer_entropy_.reserve(levels_ * asymptotes_.size() * curves_);
  for (int level = 0; level < levels; ++level) {
    for (int curve = 0; curve < curves; ++curve) rise_.push_back(rise(level, curve));
    for (const auto [lower, upper] : asymptotes_) {
      for (std::size_t curve = 0; curve < curves_; ++curve)
        answer_entropy_.push_back(binary_entropy(lower + (upper - lower) * rise_[level * curves_ + curve]));
    }
  }
}

QuestGrid::Offer QuestGrid::best_offer(const std::vector<double>& weights) const {
  // The chance of a right answer is `floor` plus each curve's F times its weight here.
  double floor = 0;
  std::vector<double> rise_weights(curves_);
  const double* row = weights.data();
  for (const auto [lower, upper] : asymptotes_) {
    floor += lower * sum_of(row, curves_);
    for (std::size_t curve = 0; curve < curves_; ++curve) rise_weights[curve] += (upper - lower) * row[curve];
    row += curves_;
  }
  // information = h(sum of w p) - sum of w h(p), where h is the binary entropy.
  std::vector<double> information(levels_);
  for (std::size_t level = 0; level < levels_; ++level) {
    const double p_correct = floor + dot_product(&rise_[level * curves_], rise_weights.data(), curves_);
    information[level] = binary_entropy(p_correct) -
                         dot_product(&answer_entropy_[level * weights.size()], weights.data(), weights.size());
  }
  const double most = *std::max_element(information.begin(), information.end());
  const auto best =
      std::find_if(information.begin(), information.end(), [&](double own) { return own >= most - 1e-9; });
  return {static_cast<int>(best - information.begin()), *best};
}

void QuestGrid::update(std::vector<double>& weights, int level, bool correct) const {
  double* row = weights.data();
  for (const auto& [lower, upper] : asymptotes_) {
    weigh(row, &rise_[level * curves_], curves_, correct ? lower : 1 - lower, correct ? upper - lower : lower - upper);
    row += curves_;
  }
  normalise(weights.data(), weights.size());
}

}  // namespace limen
