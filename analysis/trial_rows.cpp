#include "analysis/trial_rows.h"

#include <algorithm>
#include <map>
#include <optional>

#include "analysis/kinds.h"
#include "core/system/files.h"

namespace limen {
namespace {

/// Of the columns that few studies need, those for which some trial has a value.
std::vector<TrialColumn> rare_columns(const std::vector<Journal>& journals) {
  std::vector<TrialColumn> columns{
      {"asked_level", [](const TrialRecord& t) { return Json(t.asked_level); }},
      {"adaptor_s", [](const TrialRecord& t) { return Json(t.adaptor_s); }},
      {"onset_s", [](const TrialRecord& t) { return t.timing.onsets_s.empty() ? Json() : Json(t.timing.onsets_s[0]); }},
      {"response_clock",
       [](const TrialRecord& t) { return t.timing.response_clock.empty() ? Json() : Json(t.timing.response_clock); }},
      {"loading_s", [](const TrialRecord& t) { return Json(t.timing.loading_s); }},
      {"interruptions", [](const TrialRecord& t) { return t.interruptions > 0 ? Json(t.interruptions) : Json(); }}};
  std::erase_if(columns, [&](const TrialColumn& column) {
    return std::all_of(journals.begin(), journals.end(), [&](const Journal& journal) {
      return std::all_of(journal.trials.begin(), journal.trials.end(),
                         [&](const TrialRecord& trial) { return column.value(trial).is_null(); });
    });
  });
  return columns;
}

}  // namespace

void for_each_trial_row(const std::vector<Journal>& journals,
                        const std::function<void(const std::vector<std::string>&)>& take_headings,
                        const std::function<void(std::vector<Json>&)>& take_row) {
  const std::vector<Study> studies = group_into_studies(journals, false);
  std::vector<const AnalysisKind*> kinds;
  kinds.reserve(studies.size());
  for (const Study& study : studies) kinds.push_back(&analysis_of(study.design));
  NameIndex header;
  for (const char* name : {"observer", "index", "condition", "repeat", "target"}) header.add(name);
  for (const AnalysisKind& kind : analysis_kinds()) {
    if (std::find(kinds.begin(), kinds.end(), &kind) == kinds.end()) continue;
    for (const TrialColumn& column : kind.trial_columns) header.add(column.name);
  }
  const int leading = header.size();
  for (const char* name : {"response_time_s", "duration_s", "late_frames", "protocol", "simulated", "journal"})
    header.add(name);
  const std::vector<TrialColumn> rare = rare_columns(journals);
  for (const TrialColumn& column : rare) header.add(column.name);
  NameIndex own;
  for (const Study& study : studies) {
    for (const ConditionRecord& condition : study.design.conditions) {
      for (const std::string& key : condition.info.keys()) own.add(key);
    }
  }
  std::vector<std::string> headings = header.names();
  for (const std::string& key : own.names()) headings.push_back(header.find(key) >= 0 ? "own_" + key : key);

  take_headings(headings);
  for (std::size_t i = 0; i < studies.size(); ++i) {
    const Study& study = studies[i];
    for (const Journal* journal : study.journals) {
      std::map<std::string, Json> info;
      for (const ConditionRecord& condition : journal->session.design->conditions)
        info[condition.name] = condition.info;
      const std::string file = file_name_of(journal->path);
      const auto add_row = [&](const TrialRecord& t) {
        std::vector<Json> row{observer_id(*journal), t.index, t.condition, t.repeat, t.target};
        row.resize(leading);
        for (const TrialColumn& column : kinds[i]->trial_columns) row[header.find(column.name)] = column.value(t);
        row.insert(row.end(), {t.timing.response_time_s, t.timing.duration_s, t.timing.late_frames, study.label,
                               study.simulated(), file});
        for (const TrialColumn& column : rare) row.push_back(column.value(t));
        for (const std::string& key : own.names()) row.push_back(info[t.condition][key]);
        take_row(row);
      };
      for (const TrialRecord& trial : journal->trials) for_each_vote(trial, add_row);
    }
  }
}

std::string trials_csv(const std::vector<Journal>& journals) {
  std::optional<CsvWriter> csv;
  for_each_trial_row(
      journals, [&](const std::vector<std::string>& headings) { csv.emplace(headings); },
      [&](const std::vector<Json>& row) { csv->add_row(row); });
  return std::move(*csv).finish();
}

}  // namespace limen
