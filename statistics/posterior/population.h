#pragma once

#include "statistics/density.h"
#include "statistics/pooled.h"

// Observers are a random effect: their values are draws from a normal population. `spread_scale` is the scale of the
// half-normal prior on the population's standard deviation.

namespace limen {

/// Approximates each observer's posterior by a normal measurement that carries the same information about the
/// population. A posterior that is open at one end becomes a vague measurement, at a value that the other observers
/// make likely. This is how censored thresholds count.
std::vector<Normal> as_measurements(const std::vector<const Density*>& observers, double spread_scale);

/// Estimates the population's mean from two or more measurements, and sets `overall`, `within` and `probability`. The
/// errors of the measurements are independent, except for a common part of variance `shared_variance`.
///
/// The variances of the observers' values have an unknown common factor, with Jeffreys's prior, so the posterior is
/// Student's t. Without that factor, intervals would cover the truth 99% of the time whenever observers are alike.
void add_population_mean(Pooled& pooled, std::vector<Normal> measurements, double shared_variance, double spread_scale);

}  // namespace limen
