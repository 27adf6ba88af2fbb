#include "analysis/adjustment/settings.h"

#include "analysis/study/levels.h"
#include "analysis/study/methods_text.h"
#include "analysis/tracks/behaviour.h"
#include "analysis/tracks/standards.h"
#include "core/text.h"
#include "reports/finding.h"

namespace limen {
namespace {

/// One observer's settings in one condition.
struct SettingCell {
  /// The settings, as positions on the procedure's scale.
  std::vector<double> positions;
  int at_limit = 0;

  /// Settings that are all at a limit say only that the observer wanted to go further.
  bool has_mean() const { return at_limit < count_of(positions); }
  std::string flags() const {
    if (!has_mean()) return "no mean: every setting was at a limit";
    return at_limit > 0 ? counted(at_limit, "setting") + " at a limit, which biases the mean and the SD" : "";
  }
};

bool is_at_limit(double setting, const Json& procedure) {
  const double low = procedure["min_level"].number_or_missing();
  const double high = procedure["max_level"].number_or_missing();
  const double slack = 1e-9 * std::abs(setting);
  return setting <= low + slack || setting >= high - slack;
}

struct SettingCells {
  explicit SettingCells(const Study& study)
      : observers(study.observers()),
        ranges(level_ranges(study)),
        at(ranges.size(), std::vector<SettingCell>(observers.size())) {
    const NameIndex conditions = study.conditions();
    for (const Journal* journal : study.journals) {
      const int observer = observers.find(observer_id(*journal));
      for (const TrialRecord& trial : journal->trials) {
        const int condition = conditions.find(trial.condition);
        const double position = ranges[condition].axis.position(trial.setting);
        if (!present(position))
          refuse_at({journal->path}, "the journal is damaged: trial {} has no setting on its scale.", trial.index);
        at[condition][observer].positions.push_back(position);
        at[condition][observer].at_limit +=
            static_cast<int>(is_at_limit(trial.setting, study.design.procedure_of(condition)));
      }
    }
  }

  EstimateGrid means() const {
    EstimateGrid grid(at.size());
    for (std::size_t condition = 0; condition < at.size(); ++condition) {
      const auto level = [&](double position) { return ranges[condition].axis.level(position); };
      for (const SettingCell& cell : at[condition])
        grid[condition].push_back(cell.has_mean() ? mean_interval(cell.positions).mapped(level) : Interval());
    }
    return grid;
  }

  NameIndex observers;
  std::vector<LevelRange> ranges;
  /// The cells, by condition and then by observer.
  std::vector<std::vector<SettingCell>> at;
};

const ResultColumn kAtLimitColumn{"at_limit", "At limit", "",
                                  "The number of settings at an end of the range of levels."};

ResultTable setting_table(const Design& design, const SettingCells& cells, const EstimateGrid& means) {
  ResultTable table{"settings", "Settings",
                    fmt::format("mean is in {}, and is taken on the procedure's scale, with Student's 95% interval. sd "
                                "is on that scale, in sd_unit. {}",
                                level_label(design), kStandardCaption)};
  for (int observer = 0; observer < cells.observers.size(); ++observer) {
    for (int condition = 0; condition < count_of(design.conditions); ++condition) {
      const SettingCell& cell = cells.at[condition][observer];
      if (cell.positions.empty()) continue;
      const LevelAxis& axis = cells.ranges[condition].axis;
      const Interval& own = means[condition][observer];
      const ResultRow row = table.add_row();
      row.set(kObserverColumn, cells.observers[observer])
          .set(kConditionColumn, design.conditions[condition].label())
          .set(level_column(design, "mean", "Mean", "The mean of the observer's settings."), own)
          .set({"sd", "SD", "", "The standard deviation of the settings, on the procedure's scale."},
               cell.has_mean() ? standard_deviation(cell.positions) : kMissing)
          .set({"sd_unit", "SD unit", "", "The unit of the standard deviation."},
               distance_unit(design, condition, axis))
          .set({"n", "N", "", "The number of settings."}, cell.positions.size());
      add_standard_columns(design, condition, own, axis.is_logarithmic(), row);
      row.set(kAtLimitColumn, cell.at_limit).set(kFlagsColumn, cell.flags());
    }
  }
  return table;
}

Findings analyse_settings(const Study& study, const AnalysisOptions& /*options*/) {
  const Design& design = study.design;
  const SettingCells cells(study);
  const EstimateGrid means = cells.means();
  ResultTable overall{"mean_settings", "Settings over all observers",
                      fmt::format("Means of the observers' means, on the procedure's scale, in {}. {} {}",
                                  level_label(design), kPooledCaption, kStandardCaption)};
  const ResultColumn mean = level_column(design, "mean", "Mean", "The mean of the observers' mean settings.");
  std::vector<Pooled> pooled;
  int all_at_limit = 0;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const bool logarithmic = cells.ranges[condition].axis.is_logarithmic();
    pooled.push_back(pooled_on_scale(means[condition], logarithmic));
    int at_limit = 0;
    for (const SettingCell& cell : cells.at[condition]) at_limit += cell.at_limit;
    all_at_limit += at_limit;
    const ResultRow row =
        overall.add_row().set(kConditionColumn, design.conditions[condition].label()).set(mean, pooled.back());
    add_standard_columns(design, condition, pooled.back().overall, logarithmic, row);
    row.set(kAtLimitColumn, at_limit);
  }
  Findings findings{.sections = {{.heading = "Settings",
                                  .tables = {overall, setting_table(design, cells, means)},
                                  .figures = standard_figures(design, pooled, "settings", "Setting"),
                                  .finding = range_finding(overall, mean, "mean setting", level_unit(design))},
                                 behaviour_section(study)},
                    .methods = tracking_sentences(study) +
                               "An observer's settings were averaged on the procedure's scale, with Student's 95% "
                               "interval. "};
  if (all_at_limit == 0) {
    findings.methods += "No setting was at a limit. ";
    return findings;
  }
  findings.methods += fmt::format(
      "Settings at a limit of the range ({}) were included, unless all of an observer's in a condition were. ",
      all_at_limit);
  findings.warnings.push_back(
      fmt::format("{} ended at min_level or max_level, where the observer may have wanted to go further. The table of "
                  "settings says which means this biases. Widen the range of levels.",
                  counted(all_at_limit, "setting")));
  return findings;
}

}  // namespace

AnalysisKind settings_analysis() {
  return {"settings",
          analyse_settings,
          {"mean_settings"},
          {track_trial_column(),
           level_trial_column(),
           {{"setting", "Setting", "", "The level at which an adjustment ended"},
            [](const TrialRecord& t) -> ResultValue { return t.setting; },
            true}},
          [](const Design& design, const std::vector<double>& /*truths*/) {
            return terms_with_standards(design, "mean setting");
          },
          [](const Study& study, const AnalysisOptions& /*options*/, const std::vector<int>& panels,
             const PowerTerms& terms) {
            return estimates_with_standards(study, SettingCells(study).means(), panels, terms);
          }};
}

}  // namespace limen
