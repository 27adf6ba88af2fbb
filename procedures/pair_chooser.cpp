#include "procedures/pair_chooser.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/numbers.h"

// A run is resumed by choosing its pairs again, so nothing here may change the choices of a released version.
namespace limen {
namespace {

/// Wide enough for the several JOD that the encodes of one source usually span.
constexpr double kPriorSdJod = 3;

/// The Fisher information of a comparison, averaged over what its difference may be. As a function of the difference,
/// that information is close to a normal curve with a variance of π/2 in Thurstone's unit.
double expected_information(double lead_jod, double variance) {
  const double own = kPi / 2 * square(kThurstoneSdJod);
  return std::exp(-square(lead_jod) / (2 * (own + variance))) / std::sqrt(own * (own + variance));
}

/// The scores' covariance and its square, as they will be once the pairs chosen so far have been compared.
class Uncertainty {
 public:
  Uncertainty(std::vector<double> covariance, int count)
      : count_(count), covariance_(std::move(covariance)), squared_(covariance_.size()) {
    for (int i = 0; i < count; ++i) {
      for (int k = 0; k < count; ++k) {
        const double weight = covariance_[i * count + k];
        for (int j = 0; j < count; ++j) squared_[i * count + j] += weight * covariance_[k * count + j];
      }
    }
  }

  double variance(int a, int b) const { return variance_of_difference(covariance_, count_, a, b); }
  /// How far the sum of all the scores' variances falls.
  double gain(int a, int b, double information) const {
    return information * variance_of_difference(squared_, count_, a, b) / (1 + information * variance(a, b));
  }

  void compare(int a, int b, double information) {
    const double weight = information / (1 + information * variance(a, b));
    const double length = variance_of_difference(squared_, count_, a, b);
    std::vector<double> once(count_);
    std::vector<double> twice(count_);
    for (int i = 0; i < count_; ++i) {
      once[i] = covariance_[a * count_ + i] - covariance_[b * count_ + i];
      twice[i] = squared_[a * count_ + i] - squared_[b * count_ + i] - weight * length * once[i] / 2;
    }
    for (int i = 0; i < count_; ++i) {
      const double own_once = weight * once[i];
      const double own_twice = weight * twice[i];
      for (int j = 0; j < count_; ++j) {
        covariance_[i * count_ + j] -= own_once * once[j];
        squared_[i * count_ + j] -= own_once * twice[j] + own_twice * once[j];
      }
    }
  }

 private:
  int count_;
  std::vector<double> covariance_;
  std::vector<double> squared_;
};

struct Candidate {
  int a;
  int b;
  double information;
  /// Breaks ties by far more than rounding could, so that another processor chooses the same.
  double luck;
};

}  // namespace

std::vector<std::pair<int, int>> PairChooser::next_batch(Random& random) {
  const int count = count_of(jod_);
  const ChoiceLikelihood posterior{tally_.pairs(), ChoiceModel::kThurstone, 1 / square(kPriorSdJod)};
  jod_ = posterior.maximum_likelihood(std::move(jod_));
  Uncertainty uncertainty(posterior.covariance(jod_), count);
  std::vector<Candidate> candidates;
  for (int a = 0; a < count; ++a) {
    for (int b = a + 1; b < count; ++b) {
      candidates.push_back(
          {a, b, expected_information(jod_[a] - jod_[b], uncertainty.variance(a, b)), random.uniform(1, 1.01)});
    }
  }
  std::vector<int> groups(count);
  std::iota(groups.begin(), groups.end(), 0);
  int apart = count;
  const auto join = [&](int a, int b) {
    if (groups[a] == groups[b]) return;
    std::ranges::replace(groups, int{groups[a]}, int{groups[b]});
    --apart;
  };
  for (const PairCount& pair : tally_.pairs()) join(pair.a, pair.b);
  std::vector<std::pair<int, int>> batch;
  while (count_of(batch) < count - 1) {
    Candidate* best = &candidates.front();
    double most = 0;
    for (Candidate& pair : candidates) {
      if (apart > 1 && groups[pair.a] == groups[pair.b]) continue;
      const double gain = pair.luck * uncertainty.gain(pair.a, pair.b, pair.information);
      if (gain <= most) continue;
      most = gain;
      best = &pair;
    }
    batch.emplace_back(best->a, best->b);
    uncertainty.compare(best->a, best->b, best->information);
    join(best->a, best->b);
    best->luck = 0;
  }
  return batch;
}

}  // namespace limen
