#include "console/live_pane.h"

#include <algorithm>
#include <map>

#include "analysis/study/levels.h"
#include "analysis/study/method_traits.h"
#include "analysis/tracks/easy_trials.h"
#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

bool scores_answers(const Design& design) {
  return contains({"thresholds", "series", "flicker"}, traits_of(design, 0).analysis);
}

Json chart_point(int x, double y, bool is_miss) { return Json::array({x, y, is_miss}); }

/// For each condition that has begun, a line for each of its tracks.
Json track_charts(const Journal& journal) {
  constexpr int kMostCharts = 60;
  const Study study{"", journal.design(), {&journal}};
  const NameIndex conditions = study.conditions();
  const bool marks_misses = scores_answers(study.design);
  std::map<int, std::map<int, std::vector<Json>>> points;
  for (const TrialRecord& trial : journal.trials) {
    if (trial.is_catch) continue;
    auto& tracks = points[conditions.find(trial.condition)];
    // Each setting is a track of its own, and they are drawn as one line.
    std::vector<Json>& line = tracks[present(trial.setting) ? 0 : trial.track];
    line.push_back(chart_point(count_of(line) + 1, present(trial.setting) ? trial.setting : trial.level,
                               marks_misses && !trial.correct));
  }
  Json charts = Json::array();
  const std::vector<LevelRange> ranges = level_ranges(study);
  for (const auto& [condition, tracks] : points) {
    if (charts.size() == kMostCharts) break;
    Json lines = Json::array();
    for (const auto& [track, line] : tracks) lines.push(Json::array_of(line));
    const LevelRange& range = ranges[condition];
    charts.push(Json::object({{"title", plain_name(study.design.conditions[condition].label())},
                              {"logarithmic", range.axis.is_logarithmic()},
                              {"low", range.min_level},
                              {"high", range.max_level},
                              {"joined", true},
                              {"lines", lines}}));
  }
  return charts;
}

Json vote_charts(const Journal& journal) {
  Json votes = Json::array();
  for (const TrialRecord& trial : journal.trials) {
    for_each_vote(trial, [&](const TrialRecord& vote) {
      if (present(vote.score)) votes.push(chart_point(vote.index + 1, vote.score, false));
    });
  }
  if (votes.size() == 0) return Json::array();
  return Json::array({Json::object({{"title", "Votes, in the order given"}, {"lines", Json::array({votes})}})});
}

std::string answer_words(const Design& design, const TrialRecord& trial, bool is_scored) {
  if (present(trial.setting)) return significant(trial.setting);
  if (trial.is_paired_choice()) return plain_name(design.label_of(trial.shown[trial.a_wins() > 0 ? 0 : 1]));
  if (!trial.response.empty()) return trial.response + (is_scored ? (trial.correct ? ", correct" : ", incorrect") : "");
  std::vector<std::string> marks;
  for_each_vote(trial,
                [&](const TrialRecord& vote) { marks.push_back(present(vote.score) ? significant(vote.score) : "–"); });
  return join(marks, "; ");
}

/// The newest first.
Json latest_trials(const Journal& journal) {
  constexpr std::size_t kMostTrials = 12;
  const bool is_scored = scores_answers(journal.design());
  Json rows = Json::array();
  for (auto trial = journal.trials.rbegin(); trial != journal.trials.rend() && rows.size() < kMostTrials; ++trial) {
    std::vector<std::string> names = trial->shown.empty() ? std::vector{trial->condition} : trial->shown;
    for (std::string& name : names) name = plain_name(journal.design().label_of(name));
    rows.push(Json::object({{"number", trial->index + 1},
                            {"condition", join(names, "; ") + (trial->dummy ? " (dummy)" : "") +
                                              (trial->is_catch ? " (catch trial)" : "")},
                            {"level", trial->level},
                            {"answer", answer_words(journal.design(), *trial, is_scored)},
                            {"response_time_s", trial->timing.response_time_s},
                            {"late_frames", trial->timing.late_frames + trial->timing.dropped_frames}}));
  }
  return rows;
}

double minutes_left(const Journal& journal, const Plan* plan) {
  if (journal.finished) return 0;
  const auto timed = std::find_if(journal.trials.rbegin(), journal.trials.rend(),
                                  [](const TrialRecord& trial) { return present(trial.minutes_left); });
  if (timed != journal.trials.rend()) return timed->minutes_left;
  if (plan == nullptr || plan->design()->id != journal.design().id) return kMissing;
  const int repeats = journal.design().repeats;
  return plan->expected_minutes(repeats) * std::max(0.0, 1 - count_of(journal.trials) / plan->expected_trials(repeats));
}

std::vector<std::string> live_warnings(const Journal& journal, std::string_view state) {
  std::vector<std::string> warnings;
  if (const EasyTrials easy = latest_easy_trials(journal); easy.are_being_missed) {
    warnings.push_back(fmt::format(
        "Easy trials are being missed: {} of the last {}. The observer may be tired or have the keys reversed, or the "
        "easiest level may be too hard.",
        easy.missed, easy.count));
  }
  // A line that is being written at this moment looks torn too.
  if (!journal.torn_line.empty() && state != "running")
    warnings.emplace_back("The journal's last line is torn, and is not shown. Resuming the run sets it aside.");
  return warnings;
}

}  // namespace

Json live_json(const Journal& journal, std::string_view state, const Plan* plan) {
  const Design& design = journal.design();
  return Json::object({{"journal", journal.path},
                       {"observer", observer_id(journal)},
                       {"simulated", journal.session.simulated()},
                       {"state", state},
                       {"trials", journal.trials.size()},
                       {"minutes_left", minutes_left(journal, plan)},
                       {"late_trials", trials_with_late_frames(journal) + count_of(journal.spoiled)},
                       {"unsynced", journal.ever_unsynced()},
                       {"level", design.has_levels() ? key_label(design.tracked) : ""},
                       {"marks_misses", design.has_levels() && scores_answers(design)},
                       {"warnings", Json::array_of(live_warnings(journal, state))},
                       {"charts", design.has_levels() ? track_charts(journal) : vote_charts(journal)},
                       {"latest", latest_trials(journal)}});
}

}  // namespace limen
