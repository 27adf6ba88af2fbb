#include "publishing/psych_ds.h"

#include <algorithm>
#include <optional>

#include "analysis/study/conditions.h"
#include "analysis/study/study_records.h"
#include "analysis/trial_rows.h"
#include "core/system/files.h"
#include "core/text.h"
#include "core/version.h"
#include "publishing/dictionary.h"
#include "publishing/redaction.h"

namespace limen {
namespace {

/// The byte-order mark that suits Excel would be read as part of the first column's name.
std::string unmarked(std::string csv) {
  if (csv.starts_with("\xEF\xBB\xBF")) csv.erase(0, 3);
  return csv;
}

ResultTable described_conditions(const Study& study) {
  const ResultTable factors = condition_table(study.design);
  ResultTable table{"conditions"};
  for (std::size_t i = 0; i < factors.rows.size(); ++i) {
    const ConditionRecord& condition = study.design.conditions[i];
    Json row = factors.rows.items()[i];
    table.rows.push(study.design.has_levels()
                        ? row.set("baseline", condition.baseline)
                        : row.set("source", condition.source).set("is_reference", condition.is_reference));
  }
  add_condition_info(table, study.design);
  return table;
}

/// Those of a slider that is read throughout a clip.
ResultTable slider_readings(const Study& study) {
  ResultTable table{"readings"};
  for (const Journal* journal : study.journals) {
    for (const SampleRecord& sample : journal->samples) {
      if (sample.version >= 0 || sample.index >= count_of(journal->trials)) continue;
      table.rows.push(Json::object({{"observer", observer_id(*journal)},
                                    {"journal", file_name_of(journal->path)},
                                    {"index", sample.index},
                                    {"condition", journal->trials[sample.index].condition},
                                    {"attempt", sample.attempt},
                                    {"time_s", sample.time_s},
                                    {"frame", sample.frame},
                                    {"value", sample.value}}));
    }
  }
  return table;
}

class DataSet {
 public:
  explicit DataSet(const JournalCollection& collection)
      : journals_(collection.journals), studies_(group_into_studies(journals_, false)), redact_(journals_) {
    add_trials();
    add_table("observers", "One row for each observer.", joined(listed_observers), define_observer_column);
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
  using Define = Definition (*)(const std::string& column, const std::vector<Study>& studies);

  ResultTable joined(ResultTable (*table_of)(const Study&)) const {
    Report report;
    for (const Study& study : studies_) {
      report.sections.push_back({.tables = {table_of(study)},
                                 .tags = Json::object({{"protocol", study.label}, {"simulated", study.simulated()}})});
    }
    return report.tables().front();
  }

  void add_trials() {
    std::vector<std::string> headings;
    std::optional<CsvWriter> csv;
    for_each_trial_row(
        journals_, [&](const std::vector<std::string>& given) { csv.emplace(headings = given); },
        [&](std::vector<Json>& row) {
          for (Json& cell : row) cell = redact_(cell);
          csv->add_row(row);
        });
    add_data("trials", "One row for each trial; where a trial rated several versions, one for each.",
             std::move(*csv).finish(), headings, define_column);
  }

  void add_table(const std::string& name, const std::string& summary, ResultTable table,
                 Define define = define_column) {
    table = table.without({});
    if (table.empty()) return;
    table.rows = redact_(table.rows);
    add_data(name, summary, table.to_csv(), table.rows.items()[0].keys(), define);
  }

  void add_data(const std::string& name, const std::string& summary, std::string csv,
                const std::vector<std::string>& columns, Define define) {
    const std::string file = fmt::format("data/description-{}_data.csv", name);
    files_.emplace_back(file, unmarked(std::move(csv)));
    contents_ += fmt::format("| `{}` | {} |\n", file, summary);
    for (const std::string& column : columns) {
      const Definition definition = define(column, studies_);
      dictionary_.rows.push(redact_(Json::object(
          {{"file", file}, {"name", column}, {"description", definition.description}, {"unit", definition.unit}})));
    }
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
    for (const Json& entry : dictionary_.rows.items()) {
      const std::string& description = entry["description"].text();
      const int number = names.add(entry["name"].text());
      if (number == count_of(variables)) {
        variables.push_back(
            Json::object({{"@type", "PropertyValue"}, {"name", entry["name"]}, {"description", description}}));
        if (!entry["unit"].text().empty()) variables.back().set("unitText", entry["unit"]);
      } else if (const std::string before = variables[number]["description"].text(); !contains(before, description)) {
        variables[number].set("description", fmt::format("{} In {}: {}", before, entry["file"].text(), description));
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
    files_.emplace_back("documentation/data_dictionary.csv", dictionary_.to_csv());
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
  ResultTable dictionary_;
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
