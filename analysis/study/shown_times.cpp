#include "analysis/study/shown_times.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/text.h"
#include "statistics/statistics.h"
#include "tasks/timeline.h"

namespace limen {
namespace {

std::vector<const ScreenRecord*> screens_of(const Study& study) {
  std::vector<const ScreenRecord*> screens;
  for (const Journal* journal : study.journals) {
    screens.push_back(&journal->session.screen);
    for (const auto& resume : journal->resumes) screens.push_back(&resume.second);
  }
  return screens;
}

/// The time that the protocol gives one stimulus of a trial; missing for a clip and for one that stays.
double asked_duration_s(const Design& design, const TrialRecord& trial) {
  if (design.tracked == "task.duration_s") return present(trial.asked_level) ? trial.asked_level : trial.level;
  const int condition = design.find_condition(trial.condition);
  if (condition < 0) return kMissing;
  if (design.has_levels()) return design.task_of(condition)["duration_s"].number_or_missing();
  if (!trial.response.empty() || !trial.marks.empty()) return kMissing;  // The observer could end it.
  const bool is_still = trial.timing.frames == count_of(trial.timing.onsets_s) && trial.timing.dropped_frames == 0;
  return is_still ? design.procedure_of(condition)["still_s"].number_or_missing() : kMissing;
}

std::string clock_in_words(const std::string& clock) {
  if (clock == "swap") return "the moments at which swaps returned";
  if (clock == "wl_surface.frame") return "the compositor's frame callbacks, for lack of presentation times";
  return fmt::format("the system's presentation times ({})", clock);
}

}  // namespace

std::vector<Json> values_as_shown(const Study& study, std::string_view key, const Json& asked) {
  const std::string_view rule = key == "still_s" ? "duration_s" : key;
  if (!asked.is_number() || !key.ends_with("_s") || !contains(names_of(trackable_task_keys()), std::string(rule)))
    return {asked};
  std::set<double> times_s;
  for (const ScreenRecord* screen : screens_of(study)) {
    const double shown_s = shown_time_s(rule, asked.number(), screen->refresh_hz);
    // Runs whose measured rates differ a little showed the same thing.
    const bool as_asked = std::abs(shown_s - asked.number()) <= 0.002 * std::abs(shown_s);
    times_s.insert(as_asked ? asked.number() : to_three_digits(shown_s));
  }
  return {times_s.begin(), times_s.end()};
}

ResultTable duration_table(const Study& study) {
  struct Showings {
    std::vector<double> asked_s;
    std::vector<double> shown_s;
  };
  const bool is_tracked = study.design.tracked == "task.duration_s";
  std::map<double, Showings> by_duration;
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials) {
      const TrialTiming& timing = trial.timing;
      for (std::size_t i = 0; i < std::min(timing.onsets_s.size(), timing.offsets_s.size()); ++i) {
        const double asked_s = asked_duration_s(journal->design(), trial);
        const double group_s = is_tracked ? std::stod(fmt::format("{:.2g}", trial.level)) : asked_s;
        Showings& showings = by_duration[present(group_s) ? group_s : kInfinity];
        if (present(asked_s)) showings.asked_s.push_back(asked_s);
        showings.shown_s.push_back(timing.offsets_s[i] - timing.onsets_s[i]);
      }
    }
  }
  ResultTable table{
      "durations", "Durations as shown",
      "From the flip that put a stimulus up to the one that took it down. Nothing was asked of a clip, or "
      "of a stimulus that stayed until the answer."};
  for (const auto& [group_s, showings] : by_duration) {
    table.add_row()
        .set({"asked_s", "Asked", "s", "The duration that the protocol asked for."}, median(showings.asked_s))
        .set({"showings", "Showings", "", "The number of times that a stimulus was shown."}, showings.shown_s.size())
        .set({"median_s", "Median", "s", "The median of the measured durations."}, median(showings.shown_s))
        .set({"shortest_s", "Shortest", "s", "The shortest measured duration."}, quantile(showings.shown_s, 0))
        .set({"longest_s", "Longest", "s", "The longest measured duration."}, quantile(showings.shown_s, 1));
  }
  return table;
}

std::string clock_sentences(const Study& study) {
  std::set<std::string> clocks;
  for (const ScreenRecord* screen : screens_of(study)) {
    if (screen->clock.empty()) continue;
    clocks.insert(clock_in_words(screen->clock));
  }
  if (clocks.empty()) return "";
  std::map<std::string, int> answers;
  double longest_wait_s = 0;
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials) {
      ++answers[trial.timing.response_clock];
      longest_wait_s = std::fmax(longest_wait_s, trial.timing.loading_s);
    }
  }
  std::string text = fmt::format("Onsets were taken from {}. ", join({clocks.begin(), clocks.end()}, " or "));
  if (answers["event"] > 0) text += counted(answers["event"], "answer") + " had the input event's own timestamp. ";
  if (answers["poll"] > 0)
    text += counted(answers["poll"], "answer") + " had the time of reading, which can be a refresh late. ";
  if (longest_wait_s >= 0.1)
    text += fmt::format("Trials were delayed by up to {:.2g} s while their clips were loaded. ", longest_wait_s);
  return text;
}

}  // namespace limen
