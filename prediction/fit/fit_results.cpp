#include "prediction/fit/fit_results.h"

#include <algorithm>

#include "analysis/study/condition_figures.h"
#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

double rms_db(const std::vector<double>& log_errors) {
  std::vector<double> squares;
  for (const double error : log_errors) {
    if (present(error)) squares.push_back(square(error));
  }
  return kDecibelsInNeper * std::sqrt(mean(squares));
}

std::string verdict_on(const FittedTerm& fitted) {
  if (fitted.is_determined) return "";
  if (!fitted.has_effect) return "it has no effect on these stimuli, and keeps its value";
  if (!fitted.interval.bounded()) return "there are too few thresholds";
  return fitted.trades_against.empty() ? "its interval is wider than its size"
                                       : "it trades against " + fitted.trades_against;
}

ResultTable parameter_table(const ModelFile& start, const ModelFit& fit) {
  ResultTable table{"parameters", "Parameters",
                    "With 95% intervals for these observers, widened where the model misses by more than the "
                    "measurements' own errors explain."};
  for (const FittedTerm& fitted : fit.terms) {
    const Parameter& declared = fitted.term->declared;
    table.add_row()
        .set({"parameter", "Parameter", "", "The name of the model's parameter."}, declared.name)
        .set({"value", "Value", "", "The fitted value."}, fitted.interval)
        .set({"start", "Start", "", "The value from which the search started."}, start.values.*fitted.term->member)
        .set({"determined", "Determined", "", "Whether the data determine the parameter."}, fitted.is_determined)
        .set({"why_not", "Why not", "", "Why the data do not determine the parameter."},
             ResultValue::unless_empty(verdict_on(fitted)));
  }
  return table;
}

ResultTable error_table(const ThresholdData& data, const ModelFit& fit) {
  struct Errors {
    std::vector<double> fitted;
    std::vector<double> held_out;
    std::vector<double> log_gains;
  };
  NameIndex sets;
  std::vector<Errors> errors;
  for (std::size_t i = 0; i < data.thresholds.size(); ++i) {
    const int set = sets.add(data.series[data.stimuli[data.thresholds[i].stimulus].series].set);
    errors.resize(sets.size());
    errors[set].fitted.push_back(fit.log_errors[i]);
    errors[set].held_out.push_back(fit.held_out_log_errors[i]);
    errors[set].log_gains.push_back(fit.log_gains[data.thresholds[i].group]);
  }
  ResultTable table{
      "errors", "Errors",
      "RMS errors of single thresholds, after each observer's or set's gain. A held-out error comes from a fit "
      "that lacked that stimulus. The gain is the set's sensitivity divided by the model's."};
  for (int set = 0; set < sets.size(); ++set) {
    table.add_row()
        .set({"set", "Set", "", "The name of the data set."}, sets[set])
        .set({"thresholds", "Thresholds", "", "The number of thresholds."}, errors[set].fitted.size())
        .set({"rms_db", "RMS error", "dB", "The root mean square error of the fit."}, rms_db(errors[set].fitted))
        .set({"held_out_rms_db", "Held-out RMS error", "dB",
              "The root mean square error of fits that lacked the stimulus."},
             rms_db(errors[set].held_out))
        .set({"gain_db", "Gain", "dB", "The set's sensitivity divided by the model's."},
             std::round(1e6 * kDecibelsInNeper * mean(errors[set].log_gains)) / 1e6 + 0.0);
  }
  return table;
}

ResultTable threshold_table(const ThresholdData& data, const ModelFit& fit) {
  ResultTable table{"thresholds", "Thresholds",
                    "The model's are at the group's gain. An error is the model's over the measured one."};
  for (std::size_t i = 0; i < data.thresholds.size(); ++i) {
    const ThresholdData::Threshold& threshold = data.thresholds[i];
    const ThresholdData::Stimulus& stimulus = data.stimuli[threshold.stimulus];
    table.add_row()
        .set({"series", "Series", "", "The study or the part of a table that the threshold comes from."},
             data.series[stimulus.series].title)
        .set(kConditionColumn, stimulus.label)
        .set({"group", "Group", "", "The observer or the set whose thresholds share a gain."},
             data.groups[threshold.group])
        .set({"measured", "Measured", "", "The measured threshold."}, threshold.level)
        .set({"model", "Model", "", "The model's threshold, at the group's gain."},
             threshold.level * std::exp(fit.log_errors[i]))
        .set({"error_db", "Error", "dB", "The model's threshold divided by the measured one."},
             kDecibelsInNeper * fit.log_errors[i])
        .set({"held_out_error_db", "Held-out error", "dB", "The error of a fit that lacked this stimulus."},
             kDecibelsInNeper * fit.held_out_log_errors[i]);
  }
  return table;
}

struct SeriesPoints {
  std::vector<ConditionPoint> measured;
  std::vector<ConditionPoint> modelled;
  std::vector<std::string> names;
};

/// Both are at the mean gain of the series's groups.
SeriesPoints points_of(const ThresholdData& data, const ModelFit& fit, int series) {
  std::map<int, std::vector<double>> errors;
  std::vector<double> log_gains;
  for (std::size_t i = 0; i < data.thresholds.size(); ++i) {
    const ThresholdData::Threshold& threshold = data.thresholds[i];
    if (data.stimuli[threshold.stimulus].series != series) continue;
    errors[threshold.stimulus].push_back(fit.log_errors[i]);
    log_gains.push_back(fit.log_gains[threshold.group]);
  }
  SeriesPoints points;
  for (const auto& [stimulus, own] : errors) {
    const double level = std::abs(fit.model_levels[stimulus]) * std::exp(-mean(log_gains) * fit.directions[stimulus]);
    const int condition = data.stimuli[stimulus].condition;
    points.modelled.push_back({condition, {level}});
    points.measured.push_back(
        {condition, mean_interval(own).mapped([&](double error) { return level * std::exp(-error); })});
    points.names.push_back(plain_name(data.stimuli[stimulus].label));
  }
  return points;
}

double x_span_of(const Panel& panel) {
  double least = kInfinity;
  double most = -kInfinity;
  for (const Curve& curve : panel.curves) {
    for (const PlotPoint& point : curve.points) {
      least = std::min(least, point.x);
      most = std::max(most, point.x);
    }
  }
  return most - least;
}

Figure figure_of(const ThresholdData& data, const ModelFit& fit, int number) {
  const ThresholdData::Series& series = data.series[number];
  const SeriesPoints points = points_of(data, fit, number);
  Figure blank{
      fmt::format("series_{}", number + 1),
      series.title,
      "Points are measured, with Student's 95% interval over the observers after their gains. Lines are the model.",
      {{.y = {"Threshold " + series.tracked, true}}},
      data.simulated ? "Simulated answers" : ""};
  std::vector<Figure> measured = plotted_against_each(blank, series.factors, points.measured);
  // The palette tells no more curves apart.
  constexpr std::size_t kMostCurves = 10;
  if (measured.empty() || measured.front().panels[0].curves.size() > kMostCurves) {
    Panel& panel = blank.panels[0];
    panel.x.categories = points.names;
    panel.curves = {{"Measured", Curve::Style::kPoints, 0, {}}, {"Model", Curve::Style::kLine, 1, {}}};
    for (std::size_t i = 0; i < points.names.size(); ++i) {
      panel.curves[0].points.push_back({static_cast<double>(i), points.measured[i].y});
      panel.curves[1].points.push_back({static_cast<double>(i), points.modelled[i].y});
    }
    return blank;
  }
  Figure& figure = measured.front();
  std::vector<Curve>& curves = figure.panels[0].curves;
  for (Curve& curve : curves) curve.style = Curve::Style::kPoints;
  std::vector<Figure> modelled = plotted_against_each(blank, series.factors, points.modelled);
  for (Curve& curve : modelled.front().panels[0].curves) {
    if (curve.points.size() == 1) {
      // A short dash, since one point makes no line.
      const PlotPoint point = curve.points.front();
      const double reach = figure.panels[0].x.logarithmic ? 0.1 * point.x : 0.02 * x_span_of(figure.panels[0]);
      curve.points = {{point.x - reach, point.y}, {point.x + reach, point.y}};
    }
    curves.push_back({"", Curve::Style::kLine, curve.colour, std::move(curve.points)});
  }
  return std::move(figure);
}

}  // namespace

Json fitted_description(const ThresholdData& data, const ModelFile& start, const ModelFit& fit) {
  Json description = Json::object({{"type", kStandardModel}}).merge(start.settings.to_json());
  std::vector<std::string> fitted = start.fitted();
  for (const FittedTerm& each : fit.terms) {
    const std::string& name = each.term->declared.name;
    if (!each.has_effect) continue;
    constexpr int kDigits = 5;
    description.set(name, parse_number(significant(each.interval.value, kDigits)).value_or(each.interval.value));
    std::erase(fitted, name);
    if (each.is_determined) fitted.push_back(name);
  }
  if (data.simulated) description.set("fitted_to_simulation", true);
  return fitted.empty() ? description.erase("fitted") : description.set("fitted", Json::array_of(fitted));
}

Report model_fit_report(const ThresholdData& data, const ModelFile& start, const ModelFit& fit) {
  Report report{"The visibility model, fitted to thresholds", data.warnings, data.notes};
  const ModelFile result(Settings(model_file_parameters(), fitted_description(data, start, fit), {}));
  for (std::string& warning : result.warnings(fit.met_colour)) report.warnings.push_back(std::move(warning));
  if (!fit.converged)
    report.warnings.emplace_back(
        "The search had not settled when it stopped. Fit again from its result, with --model.");
  std::vector<std::string> undetermined;
  for (const FittedTerm& fitted : fit.terms) {
    if (!fitted.is_determined)
      undetermined.push_back(fmt::format("{} ({})", fitted.term->declared.name, verdict_on(fitted)));
  }
  if (!undetermined.empty())
    report.warnings.push_back(fmt::format("These data cannot determine {}.", join(undetermined, "; ")));

  report.sections.push_back(
      {.heading = "The fit",
       .tables = {parameter_table(start, fit), error_table(data, fit)},
       .finding = fmt::format("The model fits {} with an RMS error of {:.2f} dB.",
                              counted(data.thresholds.size(), data.simulated ? "simulated threshold" : "threshold"),
                              rms_db(fit.log_errors))});
  Section curves{"The model over the data", {}, {threshold_table(data, fit)}};
  for (int series = 0; series < count_of(data.series); ++series) {
    const auto is_in_it = [&](const ThresholdData::Stimulus& stimulus) { return stimulus.series == series; };
    if (std::any_of(data.stimuli.begin(), data.stimuli.end(), is_in_it))
      curves.figures.push_back(figure_of(data, fit, series));
  }
  report.sections.push_back(std::move(curves));
  return report;
}

}  // namespace limen
