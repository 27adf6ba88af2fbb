#pragma once

#include "statistics/density.h"
#include "statistics/pooled.h"

// Observers as a random effect: their values are draws from a normal population. `spread_scale` is that of the
// half-normal prior on its sd.

namespace limen {

/// Each observer's posterior as a normal measurement that says the same of the population. One that is open at one end
/// becomes a vague measurement where the others make such a value likely, which is how censored thresholds count.
std::vector<Normal> as_measurements(const std::vector<const Density*>& observers, double spread_scale);

/// The population's mean, from two or more measurements whose errors are independent but for a part that they all
/// share. It fills in `overall`, `within` and `probability`.
///
/// The variances of the observers' values have an unknown common factor, with Jeffreys's prior, so the posterior is
/// Student's t. Without that factor, intervals would cover 99% of the time whenever observers are alike.
void add_population_mean(Pooled& pooled, std::vector<Normal> measurements, double shared_variance, double spread_scale);

}  // namespace limen
