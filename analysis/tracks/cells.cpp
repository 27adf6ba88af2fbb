#include "analysis/tracks/cells.h"

#include <map>
#include <utility>

#include "analysis/study/method_traits.h"
#include "core/system/parallel.h"
#include "core/text.h"

namespace limen {
namespace {

void summarise_tracks(Cell& cell, const LevelAxis& axis) {
  std::vector<double> positions;
  std::map<std::string, int> faults;
  int at_limit = 0;
  for (const TrackRecord* track : cell.finished_tracks) {
    if (track->converged && present(track->estimate)) positions.push_back(axis.position(track->estimate));
    at_limit += static_cast<int>(track->ended_at_limit());
    if (track->converged && !track->touched_limit) continue;
    ++faults[track->converged ? "touched a limit"
                              : "hit the limit " + track->ending + " (left out of the tracks' mean)"];
    ++cell.flagged_tracks;
  }
  if (const int unfinished = cell.tracks - count_of(cell.finished_tracks); unfinished > 0)
    faults["unfinished"] = unfinished;
  for (const auto& [fault, count] : faults) cell.flags.push_back(counted(count, "track") + " " + fault);
  cell.track_estimate = axis.level(mean(positions));
  cell.stuck = at_limit >= cell.tracks;
}

}  // namespace

Cells::Cells(const Study& study)
    : observers(study.observers()),
      ranges(level_ranges(study)),
      at(study.design.conditions.size(), std::vector<Cell>(observers.size())) {
  const NameIndex conditions = study.conditions();
  std::vector<std::string> nothing_seen;
  for (int condition = 0; condition < conditions.size(); ++condition) {
    // Only a task with no chance rate of its own measures guessing.
    const MethodTraits traits =
        study.design.guess_of(condition) > 0 ? MethodTraits() : traits_of(study.design, condition);
    nothing_seen.push_back(traits.nothing_seen);
    wrong_choices.push_back(traits.wrong_choices);
  }
  for (const Journal* journal : study.journals) {
    const int observer = observers.find(observer_id(*journal));
    std::vector<int> last_track(conditions.size(), -1);
    for (const TrialRecord& trial : journal->trials) {
      const int condition = conditions.find(trial.condition);
      Cell& cell = at[condition][observer];
      if (trial.is_catch || (wrong_choices[condition] > 0 && !trial.correct)) {
        cell.guessed.correct +=
            static_cast<int>(trial.is_catch ? !trial.correct : trial.response != nothing_seen[condition]);
        ++cell.guessed.trials;
      }
      if (trial.is_catch) continue;
      cell.counts.push_back({trial.level, trial.correct ? 1.0 : 0.0, 1});
      ++cell.trials;
      cell.tracks += static_cast<int>(std::exchange(last_track[condition], trial.track) != trial.track);
    }
    for (const TrackRecord& track : journal->tracks)
      at[conditions.find(track.condition)][observer].finished_tracks.push_back(&track);
  }
  for_each([&](int condition, int observer) {
    Cell& cell = at[condition][observer];
    cell.counts = merged_by_level(std::move(cell.counts));
    summarise_tracks(cell, ranges[condition].axis);
  });
}

void Cells::for_each(const std::function<void(int, int)>& work) const {
  const int count = observers.size();
  parallel_for(count_of(at) * count, [&](int i) {
    if (at[i / count][i % count].trials > 0) work(i / count, i % count);
  });
}

double Cells::counted_guess_rate(int condition, int observer) const {
  const Count& guessed = at[condition][observer].guessed;
  if (guessed.trials == 0) return 0;
  const int wrong = wrong_choices[condition];
  return std::min(0.5, guessed.correct / (wrong > 0 ? wrong * guessed.trials + guessed.correct : guessed.trials));
}

EstimateGrid Cells::estimates() const {
  EstimateGrid grid(at.size());
  for (std::size_t condition = 0; condition < at.size(); ++condition) {
    for (const Cell& cell : at[condition]) grid[condition].push_back(cell.estimate);
  }
  return grid;
}

}  // namespace limen
