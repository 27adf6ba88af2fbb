#include "analysis/tracks/tracks.h"

#include <algorithm>

#include "analysis/tracks/psychometric_panel.h"
#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

/// Observers beyond this many are in the tables, and get no figures of their own.
constexpr int kMostDrawnObservers = 12;

Figure track_figure(const Study& study, const Cells& cells, int observer, const TrackWords& words) {
  const std::string& name = cells.observers[observer];
  Figure figure{"tracks_" + name, "Tracks of " + name,
                fmt::format("One colour for each track; the dashed line is the {}.", words.noun)};
  figure.observer = name;
  const NameIndex conditions = study.conditions();
  for (int condition = 0; condition < conditions.size(); ++condition) {
    figure.panels.push_back({plain_name(study.design.conditions[condition].label()),
                             {"Trial of the track"},
                             {level_label(study.design), cells.ranges[condition].axis.is_logarithmic()},
                             {},
                             cells.at[condition][observer].estimate.value});
  }
  for (const Journal* journal : study.journals) {
    if (observer_id(*journal) != name) continue;
    std::vector<int> last_track(conditions.size(), -1);
    for (const TrialRecord& trial : journal->trials) {
      if (trial.is_catch) continue;
      const int condition = conditions.find(trial.condition);
      std::vector<Curve>& curves = figure.panels[condition].curves;
      if (last_track[condition] != trial.track) curves.push_back({"", Curve::Style::kLine, count_of(curves), {}});
      last_track[condition] = trial.track;
      curves.back().points.push_back({count_of(curves.back().points) + 1.0, {trial.level}});
    }
  }
  return figure;
}

Figure psychometric_figure(const Design& design, const Cells& cells, int observer, const TrackWords& words) {
  const std::string& name = cells.observers[observer];
  Figure figure{"psychometric_" + name, "Psychometric functions of " + name,
                fmt::format("Larger points hold more trials. The bar is the {}'s 95% interval.", words.noun)};
  figure.observer = name;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Cell& cell = cells.at[condition][observer];
    figure.panels.push_back(psychometric_panel(plain_name(design.conditions[condition].label()), cell.counts,
                                               cell.function.value_or(PsychometricFunction()), cell.estimate,
                                               {level_label(design), cells.ranges[condition].axis.is_logarithmic()}));
    figure.panels.back().y.label = words.proportion;
  }
  return figure;
}

}  // namespace

Section track_section(const Study& study, const Cells& cells, const TrackWords& words) {
  ResultTable table{"tracks", "Tracks",
                    "Each track's own estimate, and the rule that ended it. One that did not converge is left out of "
                    "the tracks' mean."};
  const NameIndex conditions = study.conditions();
  const ResultColumn estimate =
      level_column(study.design, "estimate", "Estimate", "The level at which the track itself arrived.");
  for (const Journal* journal : study.journals) {
    for (const TrackRecord& track : journal->tracks) {
      table.add_row()
          .set(kObserverColumn, observer_id(*journal))
          .set(kConditionColumn, study.design.conditions[conditions.find(track.condition)].label())
          .set(kRepeatColumn, track.repeat)
          .set(kTrialsColumn, track.trials)
          .set(estimate, track.estimate)
          .set({"ending", "Stopping rule", "", "The rule that ended the track."}, track.ending)
          .set({"converged", "Converged", "", "Whether the track ended by its procedure's own criterion."},
               track.converged)
          .set({"touched_limit", "Reached a limit", "", "Whether the track reached an end of the range of levels."},
               track.touched_limit);
    }
  }
  Section section{.heading = "Tracks and fits", .tables = {table}};
  for (int observer = 0; observer < std::min(cells.observers.size(), kMostDrawnObservers); ++observer) {
    section.figures.push_back(track_figure(study, cells, observer, words));
    if (!words.proportion.empty()) section.figures.push_back(psychometric_figure(study.design, cells, observer, words));
  }
  if (cells.observers.size() > kMostDrawnObservers)
    section.paragraphs = {fmt::format("Only the first {} observers are drawn.", kMostDrawnObservers)};
  return section;
}

std::string exclusion_sentences(const Cells& cells, std::string_view noun) {
  int tracks = 0;
  int flagged = 0;
  int censored = 0;
  int without = 0;
  for (const std::vector<Cell>& by_observer : cells.at) {
    for (const Cell& cell : by_observer) {
      tracks += cell.tracks;
      flagged += cell.flagged_tracks;
      censored += static_cast<int>(!cell.censored.empty());
      without += static_cast<int>(cell.trials > 0 && !present(cell.estimate.value) && cell.censored.empty());
    }
  }
  std::string text;
  if (tracks > 0) text += flagged == 0 ? "No track met a limit. " : counted(flagged, "track") + " met a limit. ";
  if (censored > 0)
    text += fmt::format("In {} the {} lay beyond the levels, and was treated as censored. ", counted(censored, "case"),
                        noun);
  return text + (without == 0 ? fmt::format("No {} was excluded. ", noun)
                              : fmt::format("In {} no {} could be found, and it was excluded. ",
                                            counted(without, "case"), noun));
}

std::vector<TrialColumn> choice_columns() {
  return {track_trial_column(),
          level_trial_column(),
          response_trial_column(),
          correct_trial_column(),
          {{"catch", "Catch", "", "1 for a catch trial, in which no test was shown; otherwise 0."},
           [](const TrialRecord& t) -> ResultValue { return static_cast<int>(t.is_catch); }}};
}

}  // namespace limen
