#include "analysis/study/study_records.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/system/files.h"
#include "core/text.h"
#include "procedures/latin_square.h"
#include "reports/labels.h"

namespace limen {
namespace {

/// Each observer's latest record, in the order of Study::observers().
std::vector<Json> latest_records(const Study& study) {
  const NameIndex observers = study.observers();
  std::vector<Json> records(observers.size(), Json::object());
  std::vector<const Journal*> in_time = study.journals;
  std::ranges::stable_sort(in_time, {}, [](const Journal* journal) { return journal->session.started_utc; });
  for (const Journal* journal : in_time)
    records[observers.find(observer_id(*journal))].merge(journal->session.observer_record);
  return records;
}

/// A sentence that sums up one field of the records. It is empty for free text, which cannot be summed up.
std::string field_summary(const std::string& name, const Json& field, const std::vector<Json>& records) {
  std::vector<double> numbers;
  std::map<std::string, int> choices;
  int missing = 0;
  for (const Json& record : records) {
    if (record[name].is_number()) numbers.push_back(record[name].number());
    if (record[name].is_text() && field["type"] == "choice") ++choices[record[name].text()];
    missing += static_cast<int>(record[name].is_null());
  }
  std::vector<std::string> parts;
  if (!numbers.empty()) {
    const auto [least, most] = std::ranges::minmax(numbers);
    parts.push_back((least == most ? readable(least) : fmt::format("{} to {}", readable(least), readable(most))) +
                    (field["unit"].is_text() ? " " + field["unit"].text() : ""));
    if (least < most) parts.push_back("median " + readable(median(numbers)));
  }
  for (const auto& [choice, count] : choices) parts.push_back(fmt::format("{} for {}", choice, count));
  if (parts.empty()) return "";
  if (missing > 0) parts.push_back(fmt::format("not recorded for {}", missing));
  return fmt::format("{}: {}. ", key_label(name), join(parts, ", "));
}

void add_screen_columns(const ScreenRecord& screen, ResultRow row) {
  if (screen.clock.empty()) return;
  row.set(kDesktopColumn, screen.desktop)
      .set({"monitor", "Monitor", "", "The monitor's connector."}, screen.monitor["connector"])
      .set(kRefreshColumn, screen.refresh_hz)
      .set(kClockColumn, screen.clock);
}

/// Declares the column of a field of the observers' records, from the protocol's declaration of that field.
ResultColumn record_column(const std::string& key, const Json& field) {
  std::string definition =
      field["description"].is_text() ? field["description"].text() : fmt::format("The observer's {}.", key_words(key));
  if (field["choices"].is_array()) definition += fmt::format(" One of: {}.", join(field["choices"].texts(), "; "));
  const std::string unit = field["unit"].is_text() ? field["unit"].text() : "";
  return key_unit(key).empty() ? ResultColumn(key, key_label(key), unit, definition)
                               : ResultColumn::setting(key, unit, definition);
}

ResultTable empty_record_table() {
  return ResultTable("observer_records", "The observers' records", "The values given when their runs were started.");
}

}  // namespace

ResultTable run_table(const Study& study) {
  ResultTable table{"runs", "Runs",
                    "One row for each journal. shown_again counts the trials that were set aside for late frames, and "
                    "cut_short the showings that were interrupted before an answer."};
  for (const Journal* journal : study.journals) {
    const SessionRecord& session = journal->session;
    const ResultRow row = table.add_row();
    row.set(kObserverColumn, observer_id(*journal))
        .set(kJournalColumn, file_name_of(journal->path))
        .set({"started_utc", "Started", "UTC", "When the run started."}, session.started_utc)
        .set({"seed", "Seed", "", "The random seed of the run."}, std::to_string(session.seed))
        .set(kTrialsColumn, journal->trials.size())
        .set({"finished", "Finished", "", "Whether the run reached its end."}, journal->finished)
        .set({"late_trials", "Trials with late frames", "", "The number of trials with late or dropped frames."},
             trials_with_late_frames(*journal))
        .set({"shown_again", "Shown again", "", "The number of trials that were shown again because of late frames."},
             journal->spoiled.size())
        .set({"unsynced", "Without vsync", "", "Whether the run had no vsync."}, journal->ever_unsynced())
        .set({"display", "Display", "", "The name of the display profile."}, session.display["name"])
        .set({"cut_short", "Cut short", "", "The number of presentations that were interrupted before an answer."},
             showings_cut_short(*journal));
    if (session.order_row >= 0) {
      row.set({"order_row", "Row of the Latin square", "",
               "The row of the balanced Latin square that ordered the blocks, from 0."},
              session.order_row);
    }
    add_screen_columns(session.screen, row);
  }
  return table;
}

Json observer_fields_of(const Study& study) {
  Json fields = Json::object();
  for (const Journal* journal : study.journals) fields.merge(journal->design().observer_fields);
  return fields;
}

ResultTable listed_observers(const Study& study) {
  ResultTable table = empty_record_table();
  const NameIndex observers = study.observers();
  for (const std::string& observer : observers.names()) table.add_row().set(kObserverColumn, observer);
  const Json fields = observer_fields_of(study);
  table.add_own_columns(latest_records(study), [&](const std::string& key) { return record_column(key, fields[key]); });
  return table;
}

ResultTable observer_record_table(const Study& study) {
  const auto has_record = [](const Journal* journal) { return journal->session.observer_record.size() > 0; };
  return std::ranges::any_of(study.journals, has_record) ? listed_observers(study) : empty_record_table();
}

ResultTable amendment_table(const std::vector<AppliedAmendment>& amendments) {
  ResultTable table{"amendments", "Exclusions and corrected ids",
                    "They are applied to every result here. The journals themselves are unchanged."};
  for (const AppliedAmendment& applied : amendments) {
    const Amendment& amendment = applied.amendment;
    const char* exclusion = amendment.journal.empty() ? "observer excluded" : "run excluded";
    table.add_row()
        .set(kObserverColumn, applied.observer)
        .set({"change", "Change", "",
              "What was done: an observer or a run was excluded, or an id corrected. Excluded runs are in no other "
              "table."},
             amendment.excludes() ? exclusion : "id corrected")
        .set({"correct_id", "Correct id", "", "The id under which the runs stand in the other tables."},
             ResultValue::when(!amendment.excludes(), amendment.correct_id))
        .set({"reason", "Reason", "", "The experimenter's reason."}, amendment.reason)
        .set(kJournalsColumn, join(applied.journals, ", "));
  }
  return table;
}

std::string record_sentences(const Study& study, const std::vector<AppliedAmendment>& amendments) {
  std::string text;
  const std::vector<Json> records = latest_records(study);
  const Json fields = observer_fields_of(study);
  for (const std::string& name : fields.keys()) text += field_summary(name, fields[name], records);
  std::set<std::string> designs;
  for (const Journal* journal : study.journals) designs.insert(journal->design().id);
  for (const bool whole_observer : {true, false}) {
    std::vector<std::string> reasons;
    std::size_t count = 0;
    for (const AppliedAmendment& applied : amendments) {
      const bool is_ours =
          applied.design_ids.empty() ||
          std::ranges::any_of(applied.design_ids, [&](const std::string& id) { return designs.contains(id); });
      if (!is_ours || !applied.amendment.excludes() || applied.amendment.journal.empty() != whole_observer) continue;
      ++count;
      add_once(reasons, applied.amendment.reason);
    }
    if (count == 0) continue;
    text += fmt::format("{} {} excluded ({}). ", counted(count, whole_observer ? "further observer" : "further run"),
                        count == 1 ? "was" : "were", join(reasons, "; "));
  }
  return text;
}

std::string balance_warning(const Study& study) {
  if (study.design.order != "counterbalanced") return "";
  std::vector<std::set<std::string_view>> finished(latin_square_rows(count_of(study.design.conditions)));
  for (const Journal* journal : study.journals) {
    if (journal->finished && journal->session.order_row >= 0)
      finished[journal->session.order_row % finished.size()].insert(observer_id(*journal));
  }
  std::size_t most = 0;
  for (const auto& observers : finished) most = std::max(most, observers.size());
  std::size_t needed = 0;
  for (const auto& observers : finished) needed += most - observers.size();
  if (needed == 0) return "";
  return fmt::format("The order of blocks is not yet balanced: the {} orders of the Latin square need {} to finish.",
                     finished.size(), counted(needed, "more observer"));
}

}  // namespace limen
