#include "analysis/tracks/easy_trials.h"

#include <algorithm>

#include "analysis/study/levels.h"
#include "analysis/study/method_traits.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// These distances are shares of the range of levels, on the procedure's scale.
constexpr double kNearEasiest = 0.1;
constexpr double kWellAbove = 0.25;
/// The trials of a condition after which its track has found its neighbourhood.
constexpr std::size_t kSettlingTrials = 10;
/// The latest easy trials that count, and how far back they are looked for.
constexpr int kMostCounted = 10;
constexpr int kRecentTrials = 80;

std::vector<bool> easy_levels(const Journal& journal) {
  const Design& design = journal.design();
  const Study study{"", design, {&journal}};
  const std::vector<LevelRange> ranges = level_ranges(study);
  const NameIndex conditions = study.conditions();
  std::vector<std::vector<double>> earlier(ranges.size());
  std::vector<bool> easy(journal.trials.size());
  for (const TrialRecord& trial : journal.trials) {
    if (trial.is_catch) continue;
    const int condition = conditions.find(trial.condition);
    const LevelRange& range = ranges[condition];
    const double ease = (range.axis.position(trial.level) - range.bottom()) / (range.top() - range.bottom());
    // Constant stimuli have a list of levels and no range, and their median says nothing of the observer.
    const bool has_range = design.procedure_of(condition)["min_level"].is_number();
    const bool has_settled = has_range && earlier[condition].size() >= kSettlingTrials;
    if (trial.index + kRecentTrials >= count_of(easy))
      easy[trial.index] = ease >= 1 - kNearEasiest || (has_settled && ease >= median(earlier[condition]) + kWellAbove);
    earlier[condition].push_back(ease);
  }
  return easy;
}

}  // namespace

EasyTrials latest_easy_trials(const Journal& journal) {
  const Design& design = journal.design();
  const std::string analysis = traits_of(design, 0).analysis;
  const bool by_level = (analysis == "thresholds" || analysis == "series") && !journal.trials.empty();
  const std::vector<bool> easy = by_level ? easy_levels(journal) : std::vector<bool>();
  EasyTrials found;
  std::vector<bool> misses;
  const int trials = count_of(journal.trials);
  for (int i = std::max(0, trials - kRecentTrials); i < trials; ++i) {
    const TrialRecord& trial = journal.trials[i];
    if (by_level ? !easy[i] : !(design.procedure_of(design.find_condition(trial.condition))["control"] == true))
      continue;
    misses.push_back(!trial.correct);
    found.count = std::min(count_of(misses), kMostCounted);
    found.missed = static_cast<int>(std::count(misses.end() - found.count, misses.end(), true));
    // It takes more to raise the warning than to keep it, so that a guesser's lucky streak does not hide it.
    found.are_being_missed =
        found.are_being_missed ? found.missed >= 2 : found.missed >= 3 && found.missed > 0.35 * found.count;
  }
  return found;
}

}  // namespace limen
