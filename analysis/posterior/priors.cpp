#include "analysis/posterior/priors.h"

#include <array>

namespace limen {
namespace {

struct PriorFlag {
  const char* name;
  double Priors::*value;
  double least;
  double most;
  const char* help;
};

constexpr std::array<PriorFlag, 10> kFlags{{
    {"prior-slope", &Priors::slope, 0.1, 1000, "The median of the prior on the slope, as a Weibull exponent."},
    {"prior-slope-sd", &Priors::slope_sd, 0.01, 2, "The sd of that prior, in natural-log units."},
    {"prior-slope-observer-sd", &Priors::slope_observer_sd, 0, 2, "How much observers' log slopes differ."},
    {"prior-slope-condition-sd", &Priors::slope_condition_sd, 0, 2,
     "The scale of the prior on how much conditions' log slopes differ. With 0 they share one slope."},
    {"prior-lapse", &Priors::lapse, 0.001, 0.15, "The median of the prior on the lapse rate."},
    {"prior-lapse-sd", &Priors::lapse_sd, 0.01, 3, "The sd of that prior, in log odds."},
    {"prior-guess", &Priors::guess, 0.001, 0.45,
     "The median of the prior on the guess rate, in the tasks that measure it."},
    {"prior-guess-sd", &Priors::guess_sd, 0.01, 3, "The sd of that prior, in log odds."},
    {"prior-threshold-sd", &Priors::threshold_sd, 0.01, 5,
     "The scale of the priors on how much log thresholds differ between observers and between conditions."},
    {"prior-threshold-own-sd", &Priors::threshold_own_sd, 0.01, 5,
     "The least sd of a log threshold about what the others suggest. A large value leaves each to its own trials."},
}};

}  // namespace

Parameters Priors::parameters() {
  Parameters all;
  for (const PriorFlag& flag : kFlags)
    all.push_back(Parameter::number(flag.name, Priors().*flag.value, "", flag.help).within(flag.least, flag.most));
  return all;
}

Priors Priors::from(const Settings& settings) {
  Priors priors;
  for (const PriorFlag& flag : kFlags) priors.*flag.value = settings.number(flag.name);
  return priors;
}

}  // namespace limen
