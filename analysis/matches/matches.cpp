#include "analysis/matches/matches.h"

#include <algorithm>

#include "analysis/study/methods_text.h"
#include "analysis/tracks/behaviour.h"
#include "analysis/tracks/standards.h"
#include "analysis/tracks/tracks.h"
#include "core/text.h"
#include "reports/finding.h"
#include "statistics/psychometric/match_fit.h"

namespace limen {
namespace {

/// A fit overstates the slope, the more so the less its trials say of it. In simulations, a JND whose interval spans
/// this factor reads about 5% low.
constexpr double kLooseRatio = 2.5;

bool is_loose(const Interval& jnd) { return !(jnd.high < kLooseRatio * jnd.low); }

std::string fault_in_words(MatchFault fault) {
  switch (fault) {
    case MatchFault::kOneLevel:
      return "only one level was shown";
    case MatchFault::kNeverChosen:
      return "the comparison was never chosen, so the levels do not bracket the PSE";
    case MatchFault::kAlwaysChosen:
      return "the comparison was always chosen, so the levels do not bracket the PSE";
    case MatchFault::kNoChange:
      return "the answers do not change with the level by more than chance, so the levels do not bracket the PSE";
    case MatchFault::kWrongWay:
      return "the answers run the wrong way: the comparison is chosen less often as it grows";
    case MatchFault::kOutsideLevels:
      return "the fit puts it outside the levels shown, so they do not bracket the PSE";
  }
  return "";
}

/// The cells' estimates are PSEs.
struct Matches {
  Matches(const Study& study, const ThresholdOptions& options)
      : cells(study), jnds(cells.at.size(), std::vector<Interval>(cells.observers.size())) {
    const MatchModel model{options.plain_lapse(), options.free_lapse};
    cells.for_each([&](int condition, int observer) {
      jnds[condition][observer] = fit_cell(cells.at[condition][observer], cells.ranges[condition].axis, model);
    });
  }

  /// Fits one cell, stores its PSE in it, and returns its JND.
  static Interval fit_cell(Cell& cell, const LevelAxis& axis, const MatchModel& model) {
    std::vector<Count> counts = cell.counts;
    for (Count& count : counts) count.level = axis.position(count.level);
    const MatchFit fit = fit_match(merged_by_level(std::move(counts)), model);
    if (fit.fault) {
      cell.flags.push_back("no match: " + fault_in_words(*fit.fault));
      return {};
    }
    cell.estimate = fit.pse.mapped([&](double position) { return axis.level(position); });
    PsychometricFunction function = fit.function;
    function.on_log_level = axis.is_logarithmic();
    function.slope *= axis.position(function.level(1));
    cell.function = function;
    if (fit.separated) {
      cell.flags.emplace_back("no JND: the answers change as a step, so the levels are too far apart or too few");
    } else if (is_loose(fit.jnd)) {
      cell.flags.emplace_back("the JND is loosely determined, and tends to read low");
    }
    if (!(cell.estimate.low >= cell.counts.front().level && cell.estimate.high <= cell.counts.back().level))
      cell.flags.emplace_back("the interval reaches past the levels shown");
    return fit.jnd;
  }

  Cells cells;
  /// The JNDs, on the procedure's scale, by condition and then by observer.
  EstimateGrid jnds;
};

ResultColumn pse_column(const Design& design) {
  return level_column(
      design, "pse", "PSE",
      "The point of subjective equality: the level at which the comparison is chosen half of the time.");
}

void add_jnd_columns(const Design& design, int condition, const LevelAxis& axis, const Interval& jnd, ResultRow row) {
  const double factor = axis.level(axis.higher_is_easier() ? jnd.value : -jnd.value);
  const ResultColumn column("jnd", "JND", "",
                            "The just noticeable difference: half the distance from the 25% to the 75% point.");
  row.set(column.prefixed("jnd_"), jnd)
      .set({"jnd_unit", "JND unit", "", "The unit of the JND, on the procedure's scale."},
           distance_unit(design, condition, axis))
      .set({"weber_fraction", "Weber fraction", "", "The JND as a proportional increase of the level."},
           axis.is_logarithmic() ? factor - 1 : kMissing);
}

ResultTable match_table(const Design& design, const Matches& matches) {
  const Cells& cells = matches.cells;
  ResultTable table{
      "matches", "Matches",
      fmt::format("pse is the {} at which the comparison and the standard are chosen equally often. jnd is half the "
                  "distance from 25% to 75% of the fitted normal, on the procedure's scale; on a logarithmic one, "
                  "weber_fraction is the same as a proportional increase. The 95% intervals are from the profile "
                  "likelihood. {}",
                  level_label(design), kStandardCaption)};
  for (int observer = 0; observer < cells.observers.size(); ++observer) {
    for (int condition = 0; condition < count_of(design.conditions); ++condition) {
      const Cell& cell = cells.at[condition][observer];
      if (cell.trials == 0) continue;
      const LevelAxis& axis = cells.ranges[condition].axis;
      const ResultRow row = table.add_row();
      row.set(kObserverColumn, cells.observers[observer])
          .set(kConditionColumn, design.conditions[condition].label())
          .set(pse_column(design), cell.estimate);
      add_jnd_columns(design, condition, axis, matches.jnds[condition][observer], row);
      add_standard_columns(design, condition, cell.estimate, axis.is_logarithmic(), row);
      row.set(kLapseColumn, cell.function ? cell.function->lapse : kMissing)
          .set(kTrialsColumn, cell.trials)
          .set(kTracksColumn, cell.tracks)
          .set(kFlaggedTracksColumn, cell.flagged_tracks)
          .set(kFlagsColumn, join(cell.flags, "; "));
    }
  }
  return table;
}

std::vector<std::string> match_warnings(const Design& design, const Matches& matches) {
  const Cells& cells = matches.cells;
  std::vector<std::string> cases;
  int found = 0;
  int loose = 0;
  for (int condition = 0; condition < count_of(cells.at); ++condition) {
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const Cell& cell = cells.at[condition][observer];
      if (present(cell.estimate.value)) {
        ++found;
        loose += static_cast<int>(is_loose(matches.jnds[condition][observer]));
      } else if (cell.trials > 0) {
        cases.push_back(fmt::format("\"{}\" in \"{}\" has {}", cells.observers[observer],
                                    design.conditions[condition].name, cell.flags.back()));
      }
    }
  }
  std::vector<std::string> warnings;
  if (!cases.empty()) {
    warnings.push_back(fmt::format("The means leave out {} with no PSE. {}.{}", counted(cases.size(), "case"), cases[0],
                                   cases.size() > 1 ? " The table of matches has the others." : ""));
  }
  if (2 * loose > found) {
    warnings.push_back(fmt::format(
        "{} of {} JNDs are missing or have an interval wider than a factor of {}. Such JNDs read low, and so does "
        "their "
        "mean; the PSEs are not biased. If the JND matters, run more trials, with steps at least as large as it.",
        loose, found, kLooseRatio));
  }
  return warnings;
}

Findings analyse_matches(const Study& study, const AnalysisOptions& options) {
  const Design& design = study.design;
  const Matches matches(study, options.thresholds);
  const EstimateGrid pses = matches.cells.estimates();
  ResultTable overall{"mean_matches", "Matches over all observers",
                      fmt::format("pse is the mean on the procedure's scale, in {}, and jnd the geometric mean. {} {}",
                                  level_label(design), kPooledCaption, kStandardCaption)};
  std::vector<Pooled> means;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const LevelAxis& axis = matches.cells.ranges[condition].axis;
    const ConditionRecord& record = design.conditions[condition];
    const Pooled& pse = means.emplace_back(pooled_on_scale(pses[condition], axis.is_logarithmic()));
    const Pooled jnd = Pooled::geometric_mean_of(matches.jnds[condition]);
    const ResultRow row = overall.add_row().set(kConditionColumn, record.label()).set(pse_column(design), pse);
    add_jnd_columns(design, condition, axis, jnd.overall, row);
    row.set({"jnd_observers", "Observers with a JND", "", "The number of observers whose JND is in the mean."},
            jnd.observers);
    add_standard_columns(design, condition, pse.overall, axis.is_logarithmic(), row);
  }
  const std::string fit = fmt::format(
      "A cumulative normal on the procedure's scale was fitted by maximum likelihood to all of an observer's trials, "
      "with one lapse rate for both ends, {}. The point of subjective equality (PSE) was its mean, and the just "
      "noticeable difference (JND) half the distance from its 25% to its 75% point; both have 95% profile-likelihood "
      "intervals. ",
      options.thresholds.free_lapse ? "estimated first and then held"
                                    : fmt::format("fixed at {}", options.thresholds.plain_lapse()));
  return {.sections = {{.heading = "Matches",
                        .tables = {overall, match_table(design, matches)},
                        .figures = standard_figures(design, means, "matches", "PSE"),
                        .finding = range_finding(overall, pse_column(design), "point of subjective equality",
                                                 level_unit(design))},
                       track_section(study, matches.cells, {"PSE", "Comparison chosen"}),
                       behaviour_section(study)},
          .methods = tracking_sentences(study) + fit + exclusion_sentences(matches.cells, "PSE"),
          .warnings = match_warnings(design, matches)};
}

}  // namespace

AnalysisKind matches_analysis() {
  return {
      "matches",
      analyse_matches,
      {"mean_matches"},
      choice_columns(),
      [](const Design& design, const std::vector<double>& /*truths*/) { return terms_with_standards(design, "PSE"); },
      [](const Study& study, const AnalysisOptions& options, const std::vector<int>& panels, const PowerTerms& terms) {
        return estimates_with_standards(study, Matches(study, options.thresholds).cells.estimates(), panels, terms);
      }};
}

}  // namespace limen
