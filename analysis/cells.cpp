#include "analysis/cells.h"

#include <map>
#include <utility>

#include "core/parallel.h"
#include "core/text.h"

namespace limen {
namespace {

void summarise_tracks(Cell& cell, const LevelAxis& axis) {
  std::vector<double> positions;
  std::map<std::string, int> faults;
  int at_limit = 0;
  for (const TrackRecord* track : cell.finished_tracks) {
    if (track->converged && present(track->estimate)) positions.push_back(axis.position(track->estimate));
    at_limit += static_cast<int>(track->ending.ends_with("_level"));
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
  std::vector<Count> catches(observers.size());
  for (const Journal* journal : study.journals) {
    const int observer = observers.find(observer_id(*journal));
    std::vector<int> last_track(conditions.size(), -1);
    for (const TrialRecord& trial : journal->trials) {
      if (trial.is_catch) {
        catches[observer].correct += static_cast<int>(trial.correct);
        ++catches[observer].trials;
        continue;
      }
      const int condition = conditions.find(trial.condition);
      Cell& cell = at[condition][observer];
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
    if (const Count& blank = catches[observer]; blank.trials > 0)
      cell.false_alarm_rate = 1 - blank.correct / blank.trials;
    summarise_tracks(cell, ranges[condition].axis);
  });
}

void Cells::for_each(const std::function<void(int, int)>& work) const {
  const int count = observers.size();
  parallel_for(count_of(at) * count, [&](int i) {
    if (at[i / count][i % count].trials > 0) work(i / count, i % count);
  });
}

EstimateGrid Cells::estimates() const {
  EstimateGrid grid(at.size());
  for (std::size_t condition = 0; condition < at.size(); ++condition) {
    for (const Cell& cell : at[condition]) grid[condition].push_back(cell.estimate);
  }
  return grid;
}

}  // namespace limen
