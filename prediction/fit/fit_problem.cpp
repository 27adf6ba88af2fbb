#include "prediction/fit/fit_problem.h"

#include <algorithm>

namespace limen {
namespace {

/// The sds of the weak priors about the start, which hold what the data leave free.
constexpr double kTermPriorSd = 1.5;
constexpr double kGainPriorSd = 10;
constexpr double kDifferenceStep = 0.01;
/// In units of chi-squared.
constexpr double kLeastImprovement = 0.05;

/// A term at an end of its range starts a little inside it.
double unknown_for(const ModelTerm& term, double value) {
  const Parameter& declared = term.declared;
  const double standard = declared.fallback.number();
  if (value <= declared.minimum || value >= declared.maximum) value = std::lerp(value, standard, 0.25);
  return std::log((value - declared.minimum) / (declared.maximum - value));
}

}  // namespace

FitProblem::FitProblem(const ThresholdData& data, const PreparedStimuli& stimuli, ModelFitOptions options)
    : data_(data), stimuli_(stimuli), options_(std::move(options)) {
  for (const ModelTerm* term : options_.terms) start_.push_back(unknown_for(*term, options_.start.*term->member));
  start_.resize(start_.size() + data.groups.size() - 1);
}

double FitProblem::value_of(const ModelTerm& term, double unknown) {
  return std::lerp(term.declared.minimum, term.declared.maximum, 1 / (1 + std::exp(-unknown)));
}

double FitProblem::value_slope(const ModelTerm& term, double unknown) {
  return (term.declared.maximum - term.declared.minimum) / (2 + 2 * std::cosh(unknown));
}

VisionModel FitProblem::model_at(const std::vector<double>& x) const {
  VisionModel model = options_.start;
  for (int i = 0; i < term_count(); ++i) model.*options_.terms[i]->member = value_of(*options_.terms[i], x[i]);
  return model;
}

std::vector<double> FitProblem::log_gains_at(const std::vector<double>& x) const {
  std::vector<double> gains(x.begin() + term_count(), x.end());
  double sum = 0;
  for (const double gain : gains) sum += gain;
  gains.insert(gains.begin() + options_.anchor.value_or(0), options_.anchor ? 0 : -sum);
  return gains;
}

const std::vector<double>& FitProblem::log_visibilities_at(const std::vector<double>& x) {
  std::vector<double> terms(x.begin(), x.begin() + term_count());
  if (known_logs_.empty() || terms != known_at_) {
    known_logs_ = stimuli_.log_visibilities(model_at(x));
    known_at_ = std::move(terms);
  }
  return known_logs_;
}

std::vector<double> FitProblem::log_errors_at(const std::vector<double>& x) {
  const std::vector<double>& logs = log_visibilities_at(x);
  const std::vector<double> gains = log_gains_at(x);
  std::vector<double> errors;
  errors.reserve(data_.thresholds.size());
  for (const auto& [stimulus, group, level, log_sd] : data_.thresholds)
    errors.push_back(std::log(stimuli_.level(stimulus) / level) - logs[stimulus] / stimuli_.exponent(stimulus) -
                     gains[group] * stimuli_.direction(stimulus));
  return errors;
}

std::vector<double> FitProblem::model_levels_at(const std::vector<double>& x) {
  std::vector<double> levels = log_visibilities_at(x);
  for (int i = 0; i < count_of(levels); ++i)
    levels[i] = stimuli_.level(i) * std::exp(-levels[i] / stimuli_.exponent(i));
  return levels;
}

std::vector<double> FitProblem::error_slopes_at(const std::vector<double>& x) {
  const std::vector<double> errors = log_errors_at(x);
  std::vector<double> slopes(errors.size() * x.size());
  // The gains come first, as they can use the visibilities that are known.
  for (std::size_t column = x.size(); column-- > 0;) {
    std::vector<double> moved = x;
    moved[column] += kDifferenceStep;
    const std::vector<double> changed = log_errors_at(moved);
    for (std::size_t row = 0; row < errors.size(); ++row)
      slopes[row * x.size() + column] = (changed[row] - errors[row]) / kDifferenceStep;
  }
  return slopes;
}

std::vector<double> FitProblem::weights() const {
  std::vector<double> all;
  all.reserve(data_.thresholds.size());
  for (const ThresholdData::Threshold& threshold : data_.thresholds)
    all.push_back(present(threshold.log_sd) ? 1 / threshold.log_sd : kDecibelsInNeper);
  return all;
}

LeastSquaresSolution FitProblem::solve(std::vector<double> from, const std::vector<double>& weights, int most_steps,
                                       const std::vector<double>* slopes) {
  const std::size_t unknowns = start_.size();
  if (unknowns == 0) return {{}, true};
  const auto prior_weight = [&](std::size_t i) {
    return 1 / (i < options_.terms.size() ? kTermPriorSd : kGainPriorSd);
  };
  const auto residuals = [&](const std::vector<double>& x) {
    std::vector<double> all = log_errors_at(x);
    for (std::size_t row = 0; row < weights.size(); ++row) all[row] *= weights[row];
    for (std::size_t i = 0; i < unknowns; ++i) all.push_back(prior_weight(i) * (x[i] - start_[i]));
    return all;
  };
  const auto jacobian = [&](const std::vector<double>& x) {
    std::vector<double> all = slopes != nullptr ? *slopes : error_slopes_at(x);
    for (std::size_t i = 0; i < all.size(); ++i) all[i] *= weights[i / unknowns];
    all.resize(all.size() + unknowns * unknowns);
    for (std::size_t i = 0; i < unknowns; ++i) all[(weights.size() + i) * unknowns + i] = prior_weight(i);
    return all;
  };
  const StoppingRule stopping{.max_steps = most_steps, .tolerance = DecreaseTolerance{kLeastImprovement}};
  return least_squares({.residuals = residuals, .jacobian = jacobian}, std::move(from), stopping).solution;
}

}  // namespace limen
