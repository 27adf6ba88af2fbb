#include "journal/records.h"

#include <algorithm>

namespace limen {

int Design::find_condition(std::string_view name) const {
  const auto found = std::find_if(conditions.begin(), conditions.end(), [&](const auto& c) { return c.name == name; });
  return found == conditions.end() ? -1 : static_cast<int>(found - conditions.begin());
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

std::vector<TrialRecord> one_for_each_vote(const TrialRecord& trial) {
  std::vector<TrialRecord> votes(std::max<std::size_t>(1, trial.marks.size()), trial);
  for (int i = 0; i < count_of(trial.marks); ++i) {
    votes[i].condition = trial.shown[i];
    votes[i].target = letter_of(i);
    votes[i].score = trial.marks[i];
  }
  return votes;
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

}  // namespace limen
