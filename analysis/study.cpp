#include "analysis/study.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace limen {

NameIndex Study::observers() const {
  NameIndex names;
  for (const Journal* journal : journals) names.add(journal->session.observer);
  return names;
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
    const std::string kind =
        fmt::format("{} {} {} {}", design.procedure_type(), design.tracked, design.guess, design.higher_is_easier);
    const int number = keys.add(fmt::format("{} {} {}", kind, journal.session.simulated(), pool ? "" : design.id));
    if (number == count_of(studies)) studies.push_back({design.title, design, {}});
    Study& study = studies[number];
    study.journals.push_back(&journal);
    NameIndex known = study.conditions();
    for (const ConditionRecord& condition : design.conditions) {
      if (known.add(condition.name) == count_of(study.design.conditions)) study.design.conditions.push_back(condition);
    }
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
