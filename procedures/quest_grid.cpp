#include "procedures/quest_grid.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/vector_code.h"

namespace limen {
namespace {

/// Weights below this change no sum by more than rounding does.
constexpr double kNegligibleWeight = 1e-20;

/// Doubles in a cache line.
constexpr std::size_t kLine = 8;

double binary_entropy(double p) { return p <= 0 || p >= 1 ? 0 : -p * std::log(p) - (1 - p) * std::log1p(-p); }

LIMEN_VECTOR_CODE double dot_product(const double* a, const double* b, std::size_t count) {
  constexpr std::size_t kLanes = 32;
  std::array<double, kLanes> sums{};
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
#pragma GCC unroll 32
    for (std::size_t lane = 0; lane < kLanes; ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  double sum = 0;
  for (; i < count; ++i) sum += a[i] * b[i];
  for (std::size_t lane = 0; lane < kLanes; lane += 4)
    sum += (sums[lane] + sums[lane + 1]) + (sums[lane + 2] + sums[lane + 3]);
  return sum;
}

}  // namespace

QuestGrid::QuestGrid(int levels, int curves, std::vector<Asymptotes> asymptotes,
                     const std::function<double(int, int)>& rise)
    : levels_(levels),
      curves_(curves),
      stride_((curves_ + kLine - 1) / kLine * kLine),
      asymptotes_(std::move(asymptotes)) {
  rise_.reserve(levels_ * stride_);
  answer_entropy_.reserve(levels_ * stride_ * asymptotes_.size());
  for (int level = 0; level < levels; ++level) {
    for (int curve = 0; curve < static_cast<int>(stride_); ++curve) {
      const double f = rise_.emplace_back(curve < curves ? rise(level, curve) : 0);
      for (const Asymptotes& a : asymptotes_)
        answer_entropy_.push_back(binary_entropy(a.lower + (a.upper - a.lower) * f));
    }
  }
}

std::vector<double> QuestGrid::entropy_changes(const std::vector<double>& weights) const {
  const std::size_t lapses = asymptotes_.size();
  const auto counts = [](double weight) { return weight > kNegligibleWeight; };
  const std::size_t first =
      (std::find_if(weights.begin(), weights.end(), counts) - weights.begin()) / lapses / kLine * kLine;
  const std::size_t end =
      (weights.rend() - std::find_if(weights.rbegin(), weights.rend(), counts) + lapses - 1) / lapses;

  Buffer<double> rise_weights(end - first);
  const Buffer<double> live(weights.data() + first * lapses, weights.data() + end * lapses);
  double floor = 0;
  for (std::size_t curve = first; curve < end; ++curve) {
    double lower = 0;
    double upper = 0;
    for (std::size_t k = 0; k < lapses; ++k) {
      lower += weights[curve * lapses + k] * asymptotes_[k].lower;
      upper += weights[curve * lapses + k] * asymptotes_[k].upper;
    }
    floor += lower;
    rise_weights[curve - first] = upper - lower;
  }
  std::vector<double> changes(levels_);
  for (std::size_t level = 0; level < levels_; ++level) {
    const std::size_t row = level * stride_ + first;
    const double p_correct = floor + dot_product(&rise_[row], rise_weights.data(), end - first);
    changes[level] = dot_product(&answer_entropy_[row * lapses], live.data(), live.size()) - binary_entropy(p_correct);
  }
  return changes;
}

int QuestGrid::best_level(const std::vector<double>& weights) const {
  const std::vector<double> changes = entropy_changes(weights);
  const double least = *std::min_element(changes.begin(), changes.end());
  const auto ties = [&](double change) { return change <= least + 1e-9; };
  return static_cast<int>(std::find_if(changes.begin(), changes.end(), ties) - changes.begin());
}

void QuestGrid::update(std::vector<double>& weights, int level, bool correct) const {
  // No answer is quite impossible, or a slip with a lapse rate of 0 would leave no weight at all.
  constexpr double kLeastChance = 1e-100;
  double* weight = weights.data();
  double total = 0;
  for (std::size_t curve = 0; curve < curves_; ++curve) {
    const double f = rise_[level * stride_ + curve];
    double sum = 0;
    for (const Asymptotes& a : asymptotes_) {
      const double p = a.lower + (a.upper - a.lower) * f;
      sum += * weight++ *= std::max(correct ? p : 1 - p, kLeastChance);
    }
    total += sum;
  }
  const double scale = 1 / total;
  for (double& w : weights) w = w > 1e-200 * total ? w * scale : 0;  // Subnormal numbers are slow.
}

}  // namespace limen
