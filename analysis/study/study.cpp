#include "analysis/study/study.h"

#include <algorithm>
#include <map>

#include "analysis/study/method_traits.h"
#include "core/error.h"
#include "core/text.h"

namespace limen {
namespace {

/// Adds the conditions of another protocol that are new to a study.
void add_conditions(Study& study, const Journal& journal) {
  const Design& design = journal.design();
  Design& joined = study.design;
  NameIndex known = study.conditions();
  for (int i = 0; i < count_of(design.conditions); ++i) {
    const ConditionRecord& condition = design.conditions[i];
    const int number = known.add(condition.name);
    if (number == count_of(joined.conditions)) {
      joined.conditions.push_back(condition);
      if (!(design.task_of(i) == joined.task)) joined.conditions.back().task = design.task_of(i);
    } else if (joined.guess_of(number) != design.guess_of(i) ||
               !(Json(joined.conditions[number].standard) == Json(condition.standard))) {
      refuse("--pool: the condition \"{}\" has another guess rate or standard in {} than in {}. Analyse them apart.",
             condition.name, journal.path, study.journals.front()->path);
    }
  }
}

}  // namespace

int showings_cut_short(const Journal& journal) {
  int count = 0;
  for (const TrialRecord& trial : journal.trials) count += std::min(trial.interruptions, 1'000'000'000 - count);
  return count;
}

NameIndex Study::observers() const {
  NameIndex names;
  for (const Journal* journal : journals) names.add(observer_id(*journal));
  return names;
}

std::vector<std::vector<const Journal*>> Study::repeated_observers() const {
  const NameIndex names = observers();
  std::vector<std::vector<const Journal*>> runs(names.size());
  for (const Journal* journal : journals) runs[names.find(observer_id(*journal))].push_back(journal);
  std::erase_if(runs, [](const auto& own) { return own.size() < 2; });
  return runs;
}

NameIndex Study::conditions() const {
  NameIndex names;
  for (const ConditionRecord& condition : design.conditions) names.add(condition.name);
  return names;
}

std::vector<Study> group_into_studies(const std::vector<Journal>& journals, bool pool) {
  std::vector<Study> studies;
  NameIndex keys;
  for (const Journal& journal : journals) {
    const Design& design = journal.design();
    const std::string kind = fmt::format("{} {} {} {} {}", traits_of(design, 0).analysis, design.procedure_type(),
                                         design.tracked, design.guess, design.higher_is_easier);
    const int number = keys.add(fmt::format("{} {} {}", kind, journal.session.simulated(), pool ? "" : design.id));
    if (number == count_of(studies)) studies.push_back({design.title, design, {}});
    Study& study = studies[number];
    study.journals.push_back(&journal);
    add_conditions(study, journal);
  }
  std::map<std::string, int> uses;
  for (Study& study : studies) {
    const auto same_title = [&](const Study& other) { return other.design.title == study.design.title; };
    if (std::count_if(studies.begin(), studies.end(), same_title) == 1) continue;
    study.label += fmt::format(" ({}{})", study.design.procedure_type(), study.simulated() ? ", simulated" : "");
    if (const int use = ++uses[study.label]; use > 1) study.label += fmt::format(", version {}", use);
  }
  return studies;
}

}  // namespace limen
