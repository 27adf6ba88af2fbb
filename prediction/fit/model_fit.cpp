#include "prediction/fit/model_fit.h"

#include <algorithm>
#include <numeric>

#include "core/random.h"
#include "prediction/fit/fit_problem.h"
#include "statistics/normal.h"

namespace limen {
namespace {

constexpr int kMostSteps = 40;
constexpr int kMostStepsInFold = 4;
/// A term that moves no log visibility by this much when it changes by half has no effect.
constexpr double kLeastEffect = 1e-3;
constexpr double kTradingCorrelation = 0.8;

/// The size that a term's interval is judged against. One that may be 0 is not vague for being near it.
double size_of(const ModelTerm& term, double value) { return std::max(value, term.declared.fallback.number()); }

bool has_effect(const ModelTerm& term, const PreparedStimuli& stimuli, VisionModel model,
                const std::vector<double>& logs) {
  const Parameter& declared = term.declared;
  const double value = model.*term.member;
  const double raised = value + size_of(term, value) / 2;
  model.*term.member = raised < declared.maximum ? raised : (value + declared.minimum) / 2;
  const std::vector<double> changed = stimuli.log_visibilities(model);
  return !std::equal(logs.begin(), logs.end(), changed.begin(),
                     [](double a, double b) { return std::abs(a - b) < kLeastEffect; });
}

struct Dispersion {
  /// What the variances are multiplied by.
  double factor;
  double degrees_of_freedom;
};

/// The scatter about the model, over what the standard errors explain. Where the model errs alike for all observers of
/// a stimulus, more observers do not help, so that scatter counts if it is the larger.
Dispersion dispersion_of(const ThresholdData& data, const std::vector<double>& errors,
                         const std::vector<double>& weights, int terms) {
  double chi_squared = 0;
  std::vector<double> sums(data.stimuli.size());
  std::vector<double> precisions(data.stimuli.size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    chi_squared += square(weights[i] * errors[i]);
    sums[data.thresholds[i].stimulus] += square(weights[i]) * errors[i];
    precisions[data.thresholds[i].stimulus] += square(weights[i]);
  }
  const double freedom = count_of(errors) - terms - (data.groups.size() - 1);
  Dispersion dispersion{freedom > 0 ? chi_squared / freedom : kMissing, freedom};
  const double shared_freedom = count_of(sums) - terms - std::min(count_of(data.series), data.groups.size()) + 1;
  double shared = 0;
  for (std::size_t i = 0; i < sums.size(); ++i) shared += square(sums[i]) / precisions[i];
  if (count_of(sums) < count_of(errors) && shared_freedom > 0 && shared / shared_freedom > dispersion.factor)
    dispersion = {shared / shared_freedom, shared_freedom};
  const bool all_known =
      std::all_of(data.thresholds.begin(), data.thresholds.end(),
                  [](const ThresholdData::Threshold& threshold) { return present(threshold.log_sd); });
  constexpr double kManyDegrees = 1e6;
  return all_known && !(dispersion.factor > 1) ? Dispersion{1, kManyDegrees} : dispersion;
}

/// From the data alone, so that a term that they leave free gets a vast variance.
std::vector<double> covariance_of(const std::vector<double>& slopes, const std::vector<double>& weights,
                                  std::size_t size) {
  constexpr double kRidge = 1e-7;
  std::vector<double> matrix(size * size);
  for (std::size_t row = 0; row < weights.size(); ++row) {
    const double* own = &slopes[row * size];
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size && own[i] != 0; ++j)
        matrix[i * size + j] += square(weights[row]) * own[i] * own[j];
    }
  }
  for (std::size_t i = 0; i < size; ++i) matrix[i * size + i] += kRidge * (matrix[i * size + i] + kRidge);
  invert_positive_definite(matrix, static_cast<int>(size));
  return matrix;
}

std::vector<FittedTerm> fitted_terms(const std::vector<const ModelTerm*>& terms, const std::vector<double>& x,
                                     const std::vector<double>& covariance, Dispersion dispersion) {
  const std::size_t size = x.size();
  std::vector<FittedTerm> all;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const ModelTerm& term = *terms[i];
    const double value = FitProblem::value_of(term, x[i]);
    FittedTerm& fitted = all.emplace_back(FittedTerm{&term, {value}, true});
    if (!present(dispersion.factor)) continue;
    const double reach = t95(dispersion.degrees_of_freedom) * std::sqrt(dispersion.factor * covariance[i * size + i]);
    const double half_width = reach * FitProblem::value_slope(term, x[i]);
    // A weight that may be 0 acts about linearly near there, and the others in proportion.
    const bool may_be_zero = term.declared.minimum == 0 && !term.declared.minimum_excluded;
    fitted.interval =
        may_be_zero
            ? Interval{value, std::max(value - half_width, 0.0), std::min(value + half_width, term.declared.maximum)}
            : Interval{value, FitProblem::value_of(term, x[i] - reach), FitProblem::value_of(term, x[i] + reach)};
    fitted.is_determined = half_width < (may_be_zero ? size_of(term, value) : value);
    double strongest = kTradingCorrelation;
    for (std::size_t j = 0; j < size; ++j) {
      const double correlation =
          std::abs(covariance[i * size + j]) / std::sqrt(covariance[i * size + i] * covariance[j * size + j]);
      if (j == i || correlation <= strongest) continue;
      strongest = correlation;
      fitted.trades_against = j < terms.size() ? terms[j]->declared.name : "the groups' gains";
    }
  }
  return all;
}

/// The stimuli of each series are shuffled, and dealt in turn.
std::vector<int> folds_of(const ThresholdData& data, int folds, std::uint64_t seed) {
  std::vector<int> order(data.stimuli.size());
  std::iota(order.begin(), order.end(), 0);
  Random(seed, "folds").shuffle(order);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return data.stimuli[a].series < data.stimuli[b].series; });
  std::vector<int> fold_of(order.size());
  for (int i = 0; i < count_of(order); ++i) fold_of[order[i]] = i % folds;
  return fold_of;
}

/// Each fold starts from the whole fit, and keeps its derivatives.
std::vector<double> held_out_errors(const ThresholdData& data, FitProblem& problem, const ModelFitOptions& options,
                                    const std::vector<double>& x, const std::vector<double>& slopes) {
  std::vector<double> held_out(data.thresholds.size(), kMissing);
  const int folds = std::min(options.folds, count_of(data.stimuli));
  if (folds < 2) return held_out;
  const std::vector<int> fold_of = folds_of(data, folds, options.seed);
  for (int fold = 0; fold < folds; ++fold) {
    std::vector<double> weights = problem.weights();
    std::vector<bool> has_gain(data.groups.size());
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (fold_of[data.thresholds[i].stimulus] == fold) weights[i] = 0;
      if (weights[i] > 0) has_gain[data.thresholds[i].group] = true;
    }
    const std::vector<double> errors = problem.log_errors_at(problem.solve(x, weights, kMostStepsInFold, &slopes).x);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] == 0 && has_gain[data.thresholds[i].group]) held_out[i] = errors[i];
    }
  }
  return held_out;
}

}  // namespace

ModelFit fit_model(const ThresholdData& data, const ModelFitOptions& options) {
  PreparedStimuli stimuli(data, options.start);
  // One weight at 0 would hide another's effect, so effects are judged from where the search starts.
  const FitProblem whole(data, stimuli, options);
  const VisionModel first = whole.model_at(whole.start());
  const std::vector<double> first_logs = stimuli.log_visibilities(first);
  ModelFitOptions chosen = options;
  std::erase_if(chosen.terms, [&](const ModelTerm* term) { return !has_effect(*term, stimuli, first, first_logs); });

  FitProblem problem(data, stimuli, chosen);
  const std::vector<double> weights = problem.weights();
  LeastSquaresSolution solution = problem.solve(problem.start(), weights, kMostSteps);
  if (!stimuli.are_linear()) {
    // A quantiser's visibility rises unevenly with its step, so the power law must be taken at the model's own
    // thresholds.
    stimuli = PreparedStimuli(data, problem.model_at(solution.x), problem.model_levels_at(solution.x));
    problem.forget_visibilities();
    solution = problem.solve(solution.x, weights, kMostSteps);
  }
  const auto& [x, converged] = solution;
  ModelFit fit{.model = problem.model_at(x),
               .log_gains = problem.log_gains_at(x),
               .log_errors = problem.log_errors_at(x),
               .model_levels = problem.model_levels_at(x),
               .converged = converged,
               .met_colour = stimuli.have_colour()};
  for (int i = 0; i < count_of(data.stimuli); ++i) fit.directions.push_back(stimuli.direction(i));
  const std::vector<double> slopes = problem.error_slopes_at(x);
  if (!chosen.terms.empty()) {
    fit.terms = fitted_terms(chosen.terms, x, covariance_of(slopes, weights, x.size()),
                             dispersion_of(data, fit.log_errors, weights, problem.term_count()));
  }
  for (const ModelTerm* term : options.terms) {
    if (std::find(chosen.terms.begin(), chosen.terms.end(), term) == chosen.terms.end())
      fit.terms.push_back({term, {options.start.*term->member}});
  }
  fit.held_out_log_errors = held_out_errors(data, problem, options, x, slopes);
  return fit;
}

}  // namespace limen
