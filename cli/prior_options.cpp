#include "cli/prior_options.h"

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

constexpr std::array<PriorFlag, 10> kPriorFlags{{
    {"prior-slope", &Priors::slope, 0.1, 1000,
     "The median of the prior on the slope of the psychometric function, as a Weibull exponent."},
    {"prior-slope-sd", &Priors::slope_sd, 0.01, 2,
     "The standard deviation of the prior on the slope, in natural-log units."},
    {"prior-slope-observer-sd", &Priors::slope_observer_sd, 0, 2,
     "The standard deviation of the log slope between observers."},
    {"prior-slope-condition-sd", &Priors::slope_condition_sd, 0, 2,
     "The scale of the prior on how much the log slope differs between conditions. With 0, all conditions share one "
     "slope."},
    {"prior-lapse", &Priors::lapse, 0.001, 0.15, "The median of the prior on the lapse rate."},
    {"prior-lapse-sd", &Priors::lapse_sd, 0.01, 3,
     "The standard deviation of the prior on the lapse rate, in log odds."},
    {"prior-guess", &Priors::guess, 0.001, 0.45,
     "The median of the prior on the guess rate, in the tasks that measure it."},
    {"prior-guess-sd", &Priors::guess_sd, 0.01, 3,
     "The standard deviation of the prior on the guess rate, in log odds."},
    {"prior-threshold-sd", &Priors::threshold_sd, 0.01, 5,
     "The scale of the priors on how much log thresholds differ between observers and between conditions."},
    {"prior-threshold-own-sd", &Priors::threshold_own_sd, 0.01, 5,
     "The minimum standard deviation of a log threshold around the value that the other thresholds predict. With a "
     "large value, each threshold is estimated from its own trials alone."},
}};

}  // namespace

Parameters prior_options() {
  Parameters all;
  for (const PriorFlag& flag : kPriorFlags)
    all.push_back(Parameter::number(flag.name, Priors().*flag.value, "", flag.help).within(flag.least, flag.most));
  return all;
}

Priors priors_from(const Settings& options) {
  Priors priors;
  for (const PriorFlag& flag : kPriorFlags) priors.*flag.value = options.number(flag.name);
  return priors;
}

}  // namespace limen
