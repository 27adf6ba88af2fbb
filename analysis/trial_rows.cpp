#include "analysis/trial_rows.h"

#include <algorithm>
#include <map>

#include "analysis/kinds.h"
#include "analysis/study/levels.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {
namespace {

/// The columns that few studies need. Each is included only if some trial has a value for it.
std::vector<TrialColumn> rare_columns(const std::vector<Journal>& journals) {
  std::vector<TrialColumn> columns{
      {{"asked_level", "Asked level", "", "The level that the procedure asked for, before rounding"},
       [](const TrialRecord& t) -> ResultValue { return t.asked_level; },
       true},
      {{"adaptor_s", "Adaptor", "s", "How long the adaptor was shown before the trial."},
       [](const TrialRecord& t) -> ResultValue { return t.adaptor_s; }},
      {{"onset_s", "Onset", "s", "The stimulus's onset on the computer's monotonic clock, whose zero is arbitrary."},
       [](const TrialRecord& t) -> ResultValue { return t.timing.onsets_s.empty() ? kMissing : t.timing.onsets_s[0]; }},
      {{"response_clock", "Response clock", "",
        "\"event\" if the answer has the timestamp of the system, and \"poll\" if it has the time at which it was "
        "read."},
       [](const TrialRecord& t) -> ResultValue { return ResultValue::unless_empty(t.timing.response_clock); }},
      {{"loading_s", "Loading", "s", "How long the observer waited for clips to load."},
       [](const TrialRecord& t) -> ResultValue { return t.timing.loading_s; }},
      {{"interruptions", "Interruptions", "",
        "The number of presentations of this trial that were interrupted before an answer."},
       [](const TrialRecord& t) -> ResultValue { return ResultValue::when(t.interruptions > 0, t.interruptions); }}};
  std::erase_if(columns, [&](const TrialColumn& column) {
    return std::all_of(journals.begin(), journals.end(), [&](const Journal& journal) {
      return std::all_of(journal.trials.begin(), journal.trials.end(),
                         [&](const TrialRecord& trial) { return column.value(trial).is_missing(); });
    });
  });
  return columns;
}

ResultColumn declared_for(const TrialColumn& column, const std::vector<Study>& studies) {
  ResultColumn declared = column.declared;
  if (!column.holds_level) return declared;
  std::vector<std::string> labels;
  std::vector<std::string> units;
  for (const Study& study : studies) {
    if (!study.design.has_levels()) continue;
    add_once(labels, level_label(study.design));
    add_once(units, study.design.unit);
  }
  declared.definition += fmt::format(": {}.", join(labels, "; or, by protocol, "));
  if (units.size() == 1) declared.unit = units[0];
  return declared;
}

}  // namespace

void for_each_trial_row(const std::vector<Journal>& journals,
                        const std::function<void(const std::vector<ResultColumn>&)>& take_columns,
                        const std::function<void(const std::vector<ResultValue>&)>& take_row) {
  const std::vector<Study> studies = group_into_studies(journals, false);
  std::vector<const AnalysisKind*> kinds;
  kinds.reserve(studies.size());
  for (const Study& study : studies) kinds.push_back(&analysis_of(study.design));
  NameIndex header;
  std::vector<ResultColumn> columns;
  const auto add = [&](const ResultColumn& column) {
    if (header.add(column.key) == count_of(columns)) columns.push_back(column);
  };
  for (const ResultColumn& column : {kObserverColumn, kIndexColumn, kConditionColumn, kRepeatColumn}) add(column);
  add({"target", "Target", "",
       "Where or when the test was shown (A, B and so on), or what was shown to be identified."});
  for (const AnalysisKind& kind : analysis_kinds()) {
    if (std::find(kinds.begin(), kinds.end(), &kind) == kinds.end()) continue;
    for (const TrialColumn& column : kind.trial_columns) add(declared_for(column, studies));
  }
  const int leading = header.size();
  add({"response_time_s", "Response time", "s",
       "The time to the answer, from the stimulus's first frame; for ratings, from when the scale appeared."});
  add({"duration_s", "Duration", "s", "The measured duration of the stimulus."});
  for (const ResultColumn& column : {kLateFramesColumn, kProtocolColumn, kSimulatedColumn, kJournalColumn}) add(column);
  const std::vector<TrialColumn> rare = rare_columns(journals);
  for (const TrialColumn& column : rare) add(declared_for(column, studies));
  NameIndex own;
  for (const Study& study : studies) {
    for (const ConditionRecord& condition : study.design.conditions) {
      for (const std::string& key : condition.info.keys()) own.add(key);
    }
  }
  for (const std::string& key : own.names())
    columns.push_back(header.find(key) >= 0 ? info_column(key).renamed_as_own() : info_column(key));
  take_columns(columns);
  for (std::size_t i = 0; i < studies.size(); ++i) {
    const Study& study = studies[i];
    for (const Journal* journal : study.journals) {
      std::map<std::string, Json> info;
      for (const ConditionRecord& condition : journal->session.design->conditions)
        info[condition.name] = condition.info;
      const std::string file = file_name_of(journal->path);
      const auto add_row = [&](const TrialRecord& t) {
        std::vector<ResultValue> row{observer_id(*journal), t.index, t.condition, t.repeat, t.target};
        row.resize(leading);
        for (const TrialColumn& column : kinds[i]->trial_columns)
          row[header.find(column.declared.key)] = column.value(t);
        row.insert(row.end(), {t.timing.response_time_s, t.timing.duration_s, t.timing.late_frames, study.label,
                               study.simulated(), file});
        for (const TrialColumn& column : rare) row.push_back(column.value(t));
        for (const std::string& key : own.names()) row.emplace_back(info[t.condition][key]);
        take_row(row);
      };
      for (const TrialRecord& trial : journal->trials) for_each_vote(trial, add_row);
    }
  }
}

}  // namespace limen
