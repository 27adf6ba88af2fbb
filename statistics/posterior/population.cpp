#include "statistics/posterior/population.h"

#include <algorithm>

namespace limen {
namespace {

constexpr int kSpreadSteps = 16;
constexpr int kRounds = 8;

/// The posterior of the population's mean and standard deviation.
class Population {
 public:
  Population(const std::vector<Normal>& measurements, double spread_scale) {
    for (int step = 0; step < kSpreadSteps; ++step) {
      const double scales = 4 * std::pow(1.5, -step);
      const double variance = square(scales * spread_scale);
      // The mean's prior is flat. Values are taken relative to the first measurement, which keeps the sums small.
      Site mean;
      double log_weight = std::log(scales) - square(scales) / 2;
      for (const Normal& measured : measurements) {
        const double precision = 1 / (measured.variance + variance);
        const double value = measured.mean - measurements.front().mean;
        mean = mean + Site{precision, precision * value};
        log_weight += (std::log(precision) - precision * square(value)) / 2;
      }
      variances_.push_back(variance);
      means_.push_back({measurements.front().mean + mean.shift / mean.precision, 1 / mean.precision});
      log_weights_.push_back(log_weight + (square(mean.shift) / mean.precision - std::log(mean.precision)) / 2);
    }
  }

  double expected_variance() const {
    const std::vector<double> weights = weights_from_logs(log_weights_);
    double sum = 0;
    for (int step = 0; step < kSpreadSteps; ++step) sum += weights[step] * variances_[step];
    return sum;
  }

  /// The cavity distribution of the observer who has this measurement: the value that the other observers predict.
  Normal cavity(const Normal& measured) const {
    const Site site{1 / measured.variance, measured.mean / measured.variance};
    std::vector<Normal> marginals;
    for (int step = 0; step < kSpreadSteps; ++step) {
      Normal value = Normal{means_[step].mean, variances_[step]}.times(site);
      value.variance += means_[step].variance / square(1 + site.precision * variances_[step]);
      marginals.push_back(value);
    }
    return mixture_cavity(std::move(marginals), log_weights_, site);
  }

 private:
  std::vector<double> variances_;
  std::vector<Normal> means_;
  std::vector<double> log_weights_;
};

}  // namespace

std::vector<Normal> as_measurements(const std::vector<const Density*>& observers, double spread_scale) {
  std::vector<Normal> measurements;
  measurements.reserve(observers.size());
  for (const Density* own : observers) measurements.push_back(own->moments());
  for (int round = 0; round < kRounds && observers.size() > 1; ++round) {
    const Population population(measurements, spread_scale);
    for (std::size_t i = 0; i < observers.size(); ++i) {
      Normal& measured = measurements[i];
      const Normal cavity = population.cavity(measured);
      const Site site = cavity.site_for(observers[i]->moments_times(cavity), 1 / observers[i]->moments().variance);
      const Site damped = (site + Site{1 / measured.variance, measured.mean / measured.variance}) * 0.5;
      measured = {damped.shift / damped.precision, 1 / damped.precision};
    }
  }
  return measurements;
}

void add_population_mean(Pooled& pooled, std::vector<Normal> measurements, double shared_variance,
                         double spread_scale) {
  // The shared variance is a mean over observers, so it can be nearly all of the variance of a precise observer.
  for (Normal& measured : measurements)
    measured.variance = std::max(measured.variance - shared_variance, measured.variance / 20);
  const double between = Population(measurements, spread_scale).expected_variance();
  MixtureMoments weighted;
  for (const Normal& measured : measurements) weighted.add(1 / (measured.variance + between), measured.mean);
  const double centre = weighted.normal().mean;
  double within = shared_variance;
  for (const Normal& measured : measurements)
    within += measured.variance / square((measured.variance + between) * weighted.weight());

  const int count = count_of(measurements);
  const double scatter = weighted.normal().variance / (count - 1);
  // Observers who gave the very same answers say nothing of how observers differ.
  const double variance = scatter > 1e-12 ? scatter + shared_variance : within;
  const double freedom = std::min(1e6, (count - 1) * square(variance / scatter));  // Satterthwaite (1946).
  const double half = t95(freedom) * std::sqrt(variance);
  pooled.overall = {centre, centre - half, centre + half};
  pooled.within = {centre, centre - kZ95 * std::sqrt(within), centre + kZ95 * std::sqrt(within)};
  pooled.probability = t_cdf(centre / std::sqrt(variance), freedom);
}

}  // namespace limen
