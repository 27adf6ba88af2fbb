#include "analysis/fits/fit_report.h"

#include <algorithm>

#include "analysis/tracks/psychometric_panel.h"
#include "core/name_checks.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "reports/finding.h"
#include "reports/labels.h"
#include "statistics/normal.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// Says that every answer was the same, if it was. Otherwise the text is empty.
std::string why_one_sided(const std::vector<Count>& counts) {
  const Count all = total_of(counts);
  if (all.correct == all.trials) return "Every answer was correct: test lower levels";
  return all.correct == 0 ? "Every answer was wrong: test higher levels" : "";
}

/// Why a fit gives no threshold; empty when it gives one.
std::string why_no_threshold(const std::vector<Count>& counts, const Fit& fit, double f) {
  if (std::string cause = why_one_sided(counts); !cause.empty()) return cause;
  if (counts.size() < 2) return "no finite fit: fewer than two levels";
  if (fit.separated) return "no finite fit: the data are separated, so a step fits them as well as any curve";
  if (f <= 0 || f >= 1) return "the curve never reaches that proportion";
  const double change = fit.function.p_correct(counts.back().level) - fit.function.p_correct(counts.front().level);
  return std::abs(change) < 1e-4 || !present(fit.function.threshold(f))
             ? "no finite fit: the proportion does not change with the level"
             : "";
}

/// One condition's results.
struct FitRow {
  Interval threshold;
  PsychometricFunction function;
  double log_likelihood = kMissing;
  double p_deviance = kMissing;
  std::string note;
  // The overdispersion and the maximum-likelihood threshold are given only beside a posterior.
  double overdispersion = kMissing;
  double ml_threshold = kMissing;
};

FitRow maximum_likelihood_row(const std::vector<Count>& counts, const FitModel& model, const FitOptions& options,
                              int samples) {
  const Fit fit = fit_psychometric(counts, model);
  const PsychometricFunction& function = fit.function;
  const double f = present(options.p_correct)
                       ? (options.p_correct - function.guess) / (1 - function.guess - function.lapse)
                       : options.f;
  std::string note = why_no_threshold(counts, fit, f);
  const Bootstrap bootstrap = note.empty() ? bootstrap_fit(counts, model, fit, f, samples, options.seed) : Bootstrap{};
  return {bootstrap.threshold, function, fit.log_likelihood, bootstrap.p_deviance, std::move(note)};
}

/// Whether the right answers came at higher levels, by rank, than the wrong ones.
bool rises(const std::vector<Count>& counts) {
  MixtureMoments right;
  MixtureMoments wrong;
  for (int rank = 0; rank < count_of(counts); ++rank) {
    right.add(counts[rank].correct, rank);
    wrong.add(counts[rank].trials - counts[rank].correct, rank);
  }
  return right.normal().mean >= wrong.normal().mean;
}

FitRow posterior_row(const std::vector<Count>& counts, const FitOptions& options) {
  FitRow row{.note = why_one_sided(counts)};
  FitModel model = options.model;
  // A proportion that falls must do so clearly, and not as chance performance can.
  const Fit plain = fit_psychometric(counts, model);
  const Count all = total_of(counts);
  const double share = all.correct / all.trials;
  const bool changes = plain.log_likelihood - count_log_likelihood(all, share, 1 - share) > square(kZ95) / 2;
  model.form.slope = rises(counts) || !changes ? 1 : -1;
  const BayesianFit fit = row.note.empty()
                              ? fit_bayesian(counts, {model.form, model.free_lapse, options.guess,
                                                      options.overdispersion, options.f, options.p_correct})
                              : BayesianFit();
  const bool found = present(fit.threshold.value);
  if (found) {
    row = {fit.threshold, fit.function, fit.function.log_likelihood(counts)};
    if (fit.pooled) row.note = "neighbouring levels were pooled";
    if (!changes) row.note = "the proportion hardly changes with the level, so the threshold rests on the priors";
    if (options.guess != GuessRule::kFixed) model.form.guess = fit.function.guess;
  } else if (row.note.empty()) {
    row.note = present(options.p_correct) && counts.size() > 2 ? "the curve never reaches that proportion"
                                                               : "no fit: fewer than two levels";
  }
  row.overdispersion = fit.overdispersion;
  row.ml_threshold = maximum_likelihood_row(counts, model, options, 0).threshold.value;
  return row;
}

const ResultColumn kFittedThresholdColumn{"threshold", "Threshold", "",
                                          "The level at which the fitted function reaches the criterion."};

void add_fit_columns(const FitRow& fit, const std::vector<Count>& counts, bool posterior, ResultRow row) {
  const bool found = present(fit.threshold.value);
  row.set(kFittedThresholdColumn, fit.threshold)
      .set(kSlopeColumn, found ? fit.function.slope : kMissing)
      .set(kLapseColumn, found ? fit.function.lapse : kMissing)
      .set({"log_likelihood", "Log likelihood", "", "The log-likelihood of the answers under the fit."},
           fit.log_likelihood)
      .set(kDevianceColumn, found ? fit.function.deviance(counts) : kMissing)
      .set({"p_deviance", "Deviance, p", "", "The proportion of bootstrap samples with a deviance at least as large."},
           fit.p_deviance)
      .set(kTrialsColumn, total_of(counts).trials);
  if (posterior) {
    row.set(kGuessColumn, found ? fit.function.guess : kMissing)
        .set({"overdispersion", "Overdispersion", "",
              "How much more the counts scatter than binomial ones, from 0 to 1."},
             fit.overdispersion)
        .set({"ml_threshold", "Maximum-likelihood threshold", "", "The threshold of the maximum-likelihood fit."},
             fit.ml_threshold);
  }
  row.set({"note", "Note", "", "Why there is no threshold, or a reason to doubt it."}, fit.note);
}

std::string fit_caption(const FitOptions& options) {
  const FitModel& model = options.model;
  const std::string guess = options.guess == GuessRule::kFixed
                                ? fmt::format("{}", model.form.guess)
                                : (options.guess == GuessRule::kFree ? "free" : "equal to the lapse rate");
  const std::string fitted = fmt::format(
      "{}, guess {}, lapse {}. Threshold at {}", name_of(model.form.family), guess,
      model.free_lapse ? "free" : fmt::format("{}", model.form.lapse),
      present(options.p_correct) ? fmt::format("{} correct", options.p_correct) : fmt::format("F = {}", options.f));
  if (options.posterior) {
    return fmt::format(
        "Posterior of a {} model, with the default priors of psignifit 4: {}, as the mode with its 95% credible "
        "interval. "
        "The other parameters are medians. ml_threshold is the maximum-likelihood fit at the same guess rate.",
        options.overdispersion ? "beta-binomial" : "binomial", fitted);
  }
  return fmt::format(
      "Maximum likelihood: {}, with a 95% interval from {} bootstrap samples (seed {}). A small p_deviance "
      "means a poor fit.",
      fitted, options.bootstrap_samples, options.seed);
}

}  // namespace

Report fit_report(const std::string& path, const FitOptions& options, const TableOptions& reading) {
  TableAccount account;
  const std::vector<ConditionCounts> conditions =
      read_counts(Table::read(path, count_headings(), reading), reading, account);
  Report report{"Psychometric fits of " + file_name_of(path), std::move(account.warnings), std::move(account.notes)};
  const FitModel& model = options.model;
  ResultTable table{"conditions", "Fits", fit_caption(options)};
  Figure figure{"psychometric", "Psychometric functions",
                "Larger points hold more trials. The bar is the threshold's 95% interval."};
  NameIndex names;
  std::vector<Json> all_tags;
  for (const auto& [label, counts, tags] : conditions) {
    const std::string& name = label.name;
    if (counts.empty()) refuse_at({path}, "the condition \"{}\" has no trials.", name);
    if (model.form.on_log_level && counts.front().level < 0) {
      refuse_at(
          {path},
          "the condition \"{}\" has a negative level, {}, and a Weibull has none. Use --function normal or logistic.",
          name, counts.front().level);
    }
    names.add(name);
    all_tags.push_back(tags);
    FitRow fit = options.posterior ? posterior_row(counts, options)
                                   : maximum_likelihood_row(counts, model, options, options.bootstrap_samples);
    const PsychometricFunction& function = fit.function;
    const bool found = present(fit.threshold.value);
    if (fit.threshold.value < counts.front().level || fit.threshold.value > counts.back().level)
      fit.note = "the threshold lies outside the levels";
    if (found && function.slope < 0) fit.note = "the proportion falls as the level rises";
    add_fit_columns(fit, counts, options.posterior, table.add_row().set(kConditionColumn, label));
    const std::string title =
        tags.size() == 0 ? plain_name(label) : (name == "all" ? "" : plain_name(label) + ", ") + describe_tags(tags);
    figure.panels.push_back(
        psychometric_panel(title, counts, function, fit.threshold, {"Level", model.form.on_log_level}));
  }
  table.add_own_columns(all_tags, [](const std::string& key) {
    ResultColumn column = group_column(key);
    column.role = ResultColumn::Role::kRowName;
    return column;
  });
  for (std::string& doubt : doubtful_names(names.names(), "condition")) report.warnings.push_back(std::move(doubt));
  report.sections.push_back(
      {.tables = {table}, .figures = {figure}, .finding = range_finding(table, kFittedThresholdColumn, "threshold")});
  return report;
}

}  // namespace limen
