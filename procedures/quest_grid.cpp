#include "procedures/quest_grid.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/vector_code.h"

namespace limen {
namespace {

/// Floats in a cache line, and the number of partial sums that a dot product keeps.
constexpr std::size_t kLanes = 16;

/// The rough pass takes smaller numbers as 0, so that no product is subnormal, which is slow.
constexpr double kRoughZero = 1e-12;

std::size_t whole_lanes(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

double binary_entropy(double p) { return p <= 0 || p >= 1 ? 0 : -p * std::log(p) - (1 - p) * std::log1p(-p); }

float rough(double value) { return value > kRoughZero ? static_cast<float>(value) : 0; }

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

/// The dot products of some rows, added up. `count` is a multiple of kLanes.
LIMEN_VECTOR_CODE double rough_product(const float* a, const float* b, std::size_t count, std::size_t rows,
                                       std::size_t stride) {
  std::array<double, kLanes> totals{};
  for (std::size_t row = 0; row < rows; ++row, a += stride, b += stride) {
    std::array<float, kLanes> sums{};
    for (std::size_t i = 0; i < count; i += kLanes) {
#pragma GCC unroll 1
      for (std::size_t lane = 0; lane < kLanes; ++lane) sums[lane] += a[i + lane] * b[i + lane];
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane) totals[lane] += sums[lane];
  }
  double total = 0;
  for (const double part : totals) total += part;
  return total;
}

/// Rounds one lapse rate's weights, and adds their share of each curve's rise.
LIMEN_VECTOR_CODE void round_weights(const double* weights, std::size_t count, float height, float* __restrict rounded,
                                     float* __restrict rise_weights) {
  for (std::size_t i = 0; i < count; ++i) {
    rounded[i] = rough(weights[i]);
    rise_weights[i] += height * rounded[i];
  }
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
    : levels_(levels),
      curves_(curves),
      stride_(whole_lanes(curves_)),
      asymptotes_(std::move(asymptotes)),
      rough_rise_(levels_ * stride_, 0.0F),
      rough_entropy_(levels_ * asymptotes_.size() * stride_, 0.0F) {
  rise_.reserve(levels_ * curves_);
  answer_entropy_.reserve(levels_ * asymptotes_.size() * curves_);
  for (int level = 0; level < levels; ++level) {
    for (int curve = 0; curve < curves; ++curve)
      rough_rise_[level * stride_ + curve] = rough(rise_.emplace_back(rise(level, curve)));
    for (std::size_t k = 0; k < asymptotes_.size(); ++k) {
      const Asymptotes& a = asymptotes_[k];
      float* rough_row = &rough_entropy_[(level * asymptotes_.size() + k) * stride_];
      for (std::size_t curve = 0; curve < curves_; ++curve) {
        const double p = a.lower + (a.upper - a.lower) * rise_[level * curves_ + curve];
        rough_row[curve] = rough(answer_entropy_.emplace_back(binary_entropy(p)));
      }
    }
  }
}

double QuestGrid::entropy_change(const std::vector<double>& weights, int level) const {
  double p_correct = 0;
  const double* row = weights.data();
  for (const Asymptotes& a : asymptotes_) {
    p_correct +=
        a.lower * sum_of(row, curves_) + (a.upper - a.lower) * dot_product(&rise_[level * curves_], row, curves_);
    row += curves_;
  }
  return dot_product(&answer_entropy_[level * weights.size()], weights.data(), weights.size()) -
         binary_entropy(p_correct);
}

std::vector<int> QuestGrid::shortlist(const std::vector<double>& weights) const {
  const std::size_t lapses = asymptotes_.size();
  Buffer<float> rounded(lapses * stride_, 0.0F);
  Buffer<float> rise_weights(stride_, 0.0F);
  double floor = 0;
  for (std::size_t k = 0; k < lapses; ++k) {
    const auto [lower, upper] = asymptotes_[k];
    round_weights(&weights[k * curves_], curves_, static_cast<float>(upper - lower), &rounded[k * stride_],
                  rise_weights.data());
    floor += lower * sum_of(&weights[k * curves_], curves_);
  }
  const auto counts = [](float weight) { return weight > 0; };
  const std::size_t first =
      (std::find_if(rise_weights.begin(), rise_weights.end(), counts) - rise_weights.begin()) / kLanes * kLanes;
  const std::size_t end = rise_weights.rend() - std::find_if(rise_weights.rbegin(), rise_weights.rend(), counts);
  const std::size_t live = whole_lanes(end - first);

  std::vector<double> changes(levels_);
  for (std::size_t level = 0; level < levels_; ++level) {
    const double p_correct =
        floor + rough_product(&rough_rise_[level * stride_ + first], &rise_weights[first], live, 1, stride_);
    changes[level] =
        rough_product(&rough_entropy_[level * lapses * stride_ + first], &rounded[first], live, lapses, stride_) -
        binary_entropy(p_correct);
  }

  // Each product is a sum of positive terms and is at most 1, so its error is within the roundings that a term meets,
  // plus what was taken as 0. An error of e in a chance moves its entropy by at most the entropy of e.
  const std::size_t roundings = live / kLanes + lapses + 8;
  const double error = static_cast<double>(roundings) * std::numeric_limits<float>::epsilon() / 2 +
                       static_cast<double>(weights.size() + 1) * kRoughZero;
  const double ceiling = *std::min_element(changes.begin(), changes.end()) + 2 * (error + binary_entropy(error));
  std::vector<int> levels;
  for (std::size_t level = 0; level < levels_; ++level) {
    if (changes[level] <= ceiling) levels.push_back(static_cast<int>(level));
  }
  return levels;
}

int QuestGrid::best_level(const std::vector<double>& weights) const {
  const std::vector<int> levels = shortlist(weights);
  if (levels.size() == 1) return levels[0];
  std::vector<double> changes(levels.size());
  std::transform(levels.begin(), levels.end(), changes.begin(),
                 [&](int level) { return entropy_change(weights, level); });
  const double least = *std::min_element(changes.begin(), changes.end());
  const auto ties = [&](double change) { return change <= least + 1e-9; };
  return levels[std::find_if(changes.begin(), changes.end(), ties) - changes.begin()];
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
