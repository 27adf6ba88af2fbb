#include "publishing/psych_ds.h"

#include <algorithm>

#include "analysis/study/conditions.h"
#include "analysis/study/study_records.h"
#include "core/formats/csv_writer.h"
#include "core/system/files.h"
#include "core/text.h"
#include "core/version.h"
#include "publishing/redaction.h"
#include "publishing/trials_csv.h"
#include "reports/writers/csv.h"

namespace limen {
namespace {

/// The byte-order mark that suits Excel would be read as part of the first column's name.
std::string unmarked(std::string csv) {
  if (csv.starts_with("\xEF\xBB\xBF")) csv.erase(0, 3);
  return csv;
}

ResultTable described_conditions(const Study& study) {
  ResultTable table = condition_table(study.design);
  for (int i = 0; i < table.size(); ++i) {
    const ConditionRecord& condition = study.design.conditions[i];
    if (study.design.has_levels()) {
      table.row(i).set(kBaselineColumn, condition.baseline);
    } else {
      table.row(i)
          .set(kSourceColumn, condition.source)
          .set({"is_reference", "Is reference", "", "Whether the condition is an undegraded reference."},
               condition.is_reference);
    }
  }
  add_condition_info(table, study.design);
  return table;
}

/// The readings of a slider that is read throughout a clip.
ResultTable slider_readings(const Study& study) {
  ResultTable table{"readings"};
  for (const Journal* journal : study.journals) {
    for (const SampleRecord& sample : journal->samples) {
      if (sample.version >= 0 || sample.index >= count_of(journal->trials)) continue;
      table.add_row()
          .set(kObserverColumn, observer_id(*journal))
          .set(kJournalColumn, file_name_of(journal->path))
          .set(kIndexColumn, sample.index)
          .set(kConditionColumn, journal->trials[sample.index].condition)
          .set({"attempt", "Attempt", "", "The presentation of the trial, from 0. Only the last was answered in full."},
               sample.attempt)
          .set({"time_s", "Time", "s", "The time of a slider reading, from the start of the clip."}, sample.time_s)
          .set({"frame", "Frame", "", "The video frame on the screen at the reading."}, sample.frame)
          .set({"value", "Value", "", "The position of the slider, from 0 to 100. Empty until it was touched."},
               sample.value);
    }
  }
  return table;
}

class DataSet {
 public:
  explicit DataSet(const JournalCollection& collection)
      : journals_(collection.journals), studies_(group_into_studies(journals_, false)), redact_(journals_) {
    add_trials();
    add_table("observers", "One row for each observer.", joined(listed_observers));
    add_table("conditions", "One row for each condition, with the settings in which they differ.",
              joined(described_conditions));
    add_table("runs", "One row for each run.", joined(run_table));
    add_table("readings", "One row for each reading of the slider.", joined(slider_readings));
    add_table("amendments", "Exclusions and corrected ids, with their reasons.",
              amendment_table(collection.amendments));
    add_materials("protocol", &SessionRecord::protocol);
    add_materials("display", &SessionRecord::display);
    add_descriptions();
  }

  const std::vector<std::pair<std::string, std::string>>& files() const { return files_; }

 private:
  /// A row of the data dictionary.
  struct Variable {
    std::string file;
    std::string name;
    std::string description;
    std::string unit;
  };

  ResultTable joined(ResultTable (*table_of)(const Study&)) const {
    ResultTable all;
    for (const Study& study : studies_)
      all.append(table_of(study), {{kProtocolColumn, study.label}, {kSimulatedColumn, study.simulated()}});
    return all;
  }

  void add_trials() {
    TrialsCsv trials = trials_csv(journals_, &redact_);
    std::vector<FlatTable::Column> columns;
    for (const ResultColumn& column : trials.columns) columns.push_back({column.key, &column});
    add_data("trials", "One row for each trial; where a trial rated several versions, one for each.",
             std::move(trials.text), columns);
  }

  void add_table(const std::string& name, const std::string& summary, const ResultTable& table) {
    if (table.empty()) return;
    FlatTable flat(table);
    flat.drop_empty_columns();
    for (FlatTable::Column& column : flat.columns) column.key = redact_(column.key);
    for (std::vector<Json>& row : flat.rows) {
      for (Json& cell : row) cell = redact_(cell);
    }
    add_data(name, summary, table_csv(flat), flat.columns);
  }

  void add_data(const std::string& name, const std::string& summary, std::string csv,
                const std::vector<FlatTable::Column>& columns) {
    const std::string file = fmt::format("data/description-{}_data.csv", name);
    files_.emplace_back(file, unmarked(std::move(csv)));
    contents_ += fmt::format("| `{}` | {} |\n", file, summary);
    for (const auto& [key, declared] : columns)
      dictionary_.push_back({file, redact_(key), redact_(declared->definition), redact_(declared->unit)});
  }

  std::string dictionary_csv() const {
    CsvWriter csv({"file", "name", "description", "unit"});
    for (const auto& [file, name, description, unit] : dictionary_) csv.add_row({file, name, description, unit});
    return std::move(csv).finish();
  }

  /// Each different one once.
  void add_materials(const std::string& name, Json SessionRecord::*part) {
    NameIndex texts;
    for (const Journal& journal : journals_) texts.add(redact_(Json(journal.session.*part).erase("$schema")).dump(1));
    for (int i = 0; i < texts.size(); ++i)
      files_.emplace_back(fmt::format("materials/{}{}.json", name, i == 0 ? "" : fmt::format("-{}", i + 1)),
                          texts[i] + "\n");
  }

  /// Each name once. One that means different things in different tables gets both descriptions.
  Json variables() const {
    NameIndex names;
    std::vector<Json> variables;
    for (const auto& [file, name, description, unit] : dictionary_) {
      const int number = names.add(name);
      if (number == count_of(variables)) {
        variables.push_back(Json::object({{"@type", "PropertyValue"}, {"name", name}, {"description", description}}));
        if (!unit.empty()) variables.back().set("unitText", unit);
      } else if (const std::string before = variables[number]["description"].text(); !contains(before, description)) {
        variables[number].set("description", fmt::format("{} In {}: {}", before, file, description));
      }
    }
    return Json::array_of(variables);
  }

  void add_descriptions() {
    std::vector<std::string> labels;
    std::string summary;
    for (const Study& study : studies_) {
      add_once(labels, redact_(study.design.title));
      summary +=
          redact_(fmt::format("{}: {} of {}, in {}, by the procedure {}. ", study.label,
                              study.simulated() ? "simulated answers" : "the answers",
                              counted(study.observers().size(), study.simulated() ? "simulated observer" : "observer"),
                              counted(study.design.conditions.size(), "condition"), study.design.procedure_type()));
    }
    summary += fmt::format("Exported by limen {}.", kVersion);
    const std::string title = join(labels, "; ");
    const Json description = Json::object({{"@context", "https://schema.org/"},
                                           {"@type", "Dataset"},
                                           {"name", title},
                                           {"description", summary},
                                           {"variableMeasured", variables()}});
    files_.emplace_back("dataset_description.json", description.dump(1) + "\n");
    files_.emplace_back("documentation/data_dictionary.csv", dictionary_csv());
    files_.emplace_back(
        "README.md",
        fmt::format(
            "# {}\n\n{}\n\n| File | Holds |\n|---|---|\n{}| `documentation/data_dictionary.csv` | The meaning and unit "
            "of each column. |\n"
            "| `materials/` | The protocols and display profiles, without the pictures and clips that they name. |\n\n"
            "An empty cell is a missing value. Text that a spreadsheet would take for a formula has an apostrophe "
            "before it.\n",
            escape_html(replace_all(title, "\n", " ")), escape_html(summary), contents_));
  }

  const std::vector<Journal>& journals_;
  std::vector<Study> studies_;
  PathRedactor redact_;
  std::vector<std::pair<std::string, std::string>> files_;
  std::vector<Variable> dictionary_;
  /// The README's rows.
  std::string contents_;
};

}  // namespace

std::vector<std::string> write_psych_ds(const JournalCollection& collection, const std::string& folder) {
  const DataSet data_set(collection);
  std::vector<std::string> names;
  for (const auto& [name, bytes] : data_set.files()) {
    write_file(join_path(folder, name), bytes);
    names.push_back(name);
  }
  return names;
}

}  // namespace limen
