#include "journal/records.h"

#include <algorithm>

#include "core/text.h"

namespace limen {

int Design::find_condition(std::string_view name) const {
  const auto found = std::find_if(conditions.begin(), conditions.end(), [&](const auto& c) { return c.name == name; });
  return found == conditions.end() ? -1 : static_cast<int>(found - conditions.begin());
}

ConditionLabel Design::label_of(const std::string& name) const {
  const int condition = find_condition(name);
  return condition < 0 ? ConditionLabel::plain(name) : conditions[condition].label();
}

const Json& Design::task_of(int condition) const {
  return conditions[condition].task.is_null() ? task : conditions[condition].task;
}

const Json& Design::procedure_of(int condition) const {
  return conditions[condition].procedure.is_null() ? procedure : conditions[condition].procedure;
}

double Design::guess_of(int condition) const {
  return present(conditions[condition].guess) ? conditions[condition].guess : guess;
}

void for_each_vote(const TrialRecord& trial, const std::function<void(const TrialRecord&)>& visit) {
  if (trial.marks.empty()) return visit(trial);
  TrialRecord vote = trial;
  for (int i = 0; i < count_of(trial.marks); ++i) {
    vote.condition = trial.shown[i];
    vote.target = letter_of(i);
    vote.score = trial.marks[i];
    visit(vote);
  }
}

const ScreenRecord& Journal::screen_of_trial(int index) const {
  const ScreenRecord* screen = &session.screen;
  for (const auto& resume : resumes) {
    if (resume.first <= index) screen = &resume.second;
  }
  return *screen;
}

bool Journal::ever_unsynced() const {
  const auto unsynced = [](const auto& resume) { return !resume.second.synced; };
  return !session.simulated() && (!session.screen.synced || std::any_of(resumes.begin(), resumes.end(), unsynced));
}

std::string_view observer_id(const Journal& journal) {
  return journal.corrected_id.empty() ? trim(journal.session.observer) : journal.corrected_id;
}

int trials_with_late_frames(const Journal& journal) {
  return static_cast<int>(
      std::ranges::count_if(journal.trials, [](const auto& t) { return t.timing.had_late_frames(); }));
}

}  // namespace limen
