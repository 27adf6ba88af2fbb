#include "analysis/fits/fit_report.h"

#include "core/files.h"
#include "core/name_checks.h"

namespace limen {
namespace {

/// Why a fit gives no threshold; empty when it gives one.
std::string why_no_threshold(const std::vector<Count>& counts, const Fit& fit, double f) {
  if (counts.size() < 2) return "no finite fit: fewer than two levels";
  if (fit.separated) return "no finite fit: the data are separated, so a step fits them as well as any curve";
  if (f <= 0 || f >= 1) return "the curve never reaches that proportion";
  const double change = fit.function.p_correct(counts.back().level) - fit.function.p_correct(counts.front().level);
  return std::abs(change) < 1e-4 || !present(fit.function.threshold(f))
             ? "no finite fit: the proportion does not change with the level"
             : "";
}

}  // namespace

Panel psychometric_panel(std::string title, const std::vector<Count>& counts, const PsychometricFunction& function,
                         const Interval& threshold, PlotAxis levels) {
  Panel panel{.title = std::move(title), .x = std::move(levels), .y = {"Proportion correct", false, -0.04, 1.04}};
  Curve points{.style = Curve::Style::kPoints, .colour = 0};
  double most_trials = 1;
  for (const Count& count : counts) most_trials = std::max(most_trials, count.trials);
  for (const Count& count : counts) {
    if (!panel.x.logarithmic || count.level > 0)
      points.points.push_back(
          {count.level, {count.correct / count.trials}, 0.35 + std::sqrt(count.trials / most_trials)});
  }
  if (present(threshold.value) && !points.points.empty()) {
    constexpr int kSteps = 60;
    Curve curve{.style = Curve::Style::kLine, .colour = 1};
    for (int i = 0; i <= kSteps; ++i) {
      const double first = points.points.front().x;
      const double last = points.points.back().x;
      const double share = 1.0 * i / kSteps;
      const double level = panel.x.logarithmic ? first * std::pow(last / first, share) : std::lerp(first, last, share);
      curve.points.push_back({level, {function.p_correct(level)}});
    }
    panel.curves.push_back(std::move(curve));
    const double height = function.p_correct(threshold.value);
    panel.curves.push_back({"", Curve::Style::kLine, 1, {{threshold.low, {height}}, {threshold.high, {height}}}});
  }
  panel.curves.push_back(std::move(points));
  return panel;
}

Report fit_report(const std::string& path, const FitOptions& options) {
  Report report{.title = "Psychometric fits of " + file_name_of(path)};
  const FitModel& model = options.model;
  ResultTable table{
      "conditions", "Fits",
      fmt::format(
          "Maximum likelihood: {}, guess {}, lapse {}. Threshold at {}, with a 95% interval from {} bootstrap samples "
          "(seed {}). "
          "A small p_deviance means a poor fit.",
          name_of(model.form.family), model.form.guess, model.free_lapse ? "free" : fmt::format("{}", model.form.lapse),
          present(options.p_correct) ? fmt::format("{} correct", options.p_correct) : fmt::format("F = {}", options.f),
          options.bootstrap_samples, options.seed)};
  Figure figure{"psychometric", "Psychometric functions",
                "Larger points hold more trials. The bar is the threshold's 95% interval."};
  std::vector<std::string> names;
  for (const auto& [name, counts] : read_counts(Table::read(path, count_headings()), report.notes)) {
    if (counts.empty()) refuse_at({path}, "the condition \"{}\" has no trials.", name);
    if (model.form.on_log_level && counts.front().level < 0) {
      refuse_at(
          {path},
          "the condition \"{}\" has a negative level, {}, and a Weibull has none. Use --function normal or logistic.",
          name, counts.front().level);
    }
    names.push_back(name);
    const Fit fit = fit_psychometric(counts, model);
    const PsychometricFunction& function = fit.function;
    const double f = present(options.p_correct)
                         ? (options.p_correct - function.guess) / (1 - function.guess - function.lapse)
                         : options.f;
    std::string note = why_no_threshold(counts, fit, f);
    const bool found = note.empty();
    const Bootstrap bootstrap =
        found ? bootstrap_fit(counts, model, fit, f, options.bootstrap_samples, options.seed) : Bootstrap{};
    if (bootstrap.threshold.value < counts.front().level || bootstrap.threshold.value > counts.back().level)
      note = "the threshold lies outside the levels";
    if (found && function.slope < 0) note = "the proportion falls as the level rises";
    double trials = 0;
    for (const Count& count : counts) trials += count.trials;
    Json row = with_interval(Json::object({{"condition", name}}), "threshold", bootstrap.threshold);
    table.rows.push(row.merge(Json::object({{"slope", found ? function.slope : kMissing},
                                            {"lapse", found ? function.lapse : kMissing},
                                            {"log_likelihood", fit.log_likelihood},
                                            {"deviance", found ? function.deviance(counts) : kMissing},
                                            {"p_deviance", bootstrap.p_deviance},
                                            {"trials", trials},
                                            {"note", note}})));
    figure.panels.push_back(
        psychometric_panel(name, counts, function, bootstrap.threshold, {"Level", function.on_log_level}));
  }
  report.warnings = doubtful_names(names, "condition");
  report.sections.push_back({.tables = {table}, .figures = {figure}});
  return report;
}

}  // namespace limen
