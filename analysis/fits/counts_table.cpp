#include "analysis/fits/counts_table.h"

#include <optional>

#include "core/limits.h"
#include "core/name_index.h"
#include "core/text.h"

namespace limen {
namespace {

std::optional<double> read_correct(const Table& table, std::size_t row, std::size_t column) {
  const std::string word = lowercase(table.text(row, column));
  if (word == "true" || word == "yes") return 1;
  if (word == "false" || word == "no") return 0;
  return table.optional_number(row, column);
}

bool has_several_values(const Table& table, std::size_t column) {
  for (std::size_t row = 1; row < table.row_count(); ++row) {
    if (table.text(row, column) != table.text(0, column)) return true;
  }
  return false;
}

}  // namespace

std::vector<std::string> count_headings() {
  return {"condition", "level", "intensity", "correct", "trials", "observer"};
}

std::vector<ConditionCounts> read_counts(const Table& table, std::vector<std::string>& notes) {
  const std::size_t level_column = table.column({"level", "intensity"});
  const std::size_t correct_column = table.column({"correct", "n_correct", "ncorrect"});
  const auto trials_column = table.find_column({"trials", "n_trials", "ntrials", "total"});
  const auto catch_column = table.find_column({"catch"});
  std::vector<std::size_t> name_columns;
  for (const char* heading : {"protocol", "observer", "condition"}) {
    const auto column = table.find_column({heading});
    if (column && (heading == std::string_view("condition") || has_several_values(table, *column)))
      name_columns.push_back(*column);
  }

  NameIndex names;
  std::vector<ConditionCounts> conditions;
  std::size_t incomplete = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (catch_column && read_correct(table, row, *catch_column) == 1) continue;
    const std::optional<double> level = table.optional_number(row, level_column);
    const std::optional<double> correct = read_correct(table, row, correct_column);
    const std::optional<double> trials = trials_column ? table.optional_number(row, *trials_column) : 1;
    if (!level || !correct || !trials) {
      ++incomplete;
      continue;
    }
    if (*trials < 0 || *trials > 1e9 || *trials != std::floor(*trials))
      refuse_at(table.place(row, trials_column.value()), "{} is not a number of trials.", *trials);
    if (*correct < 0 || *correct > *trials || *correct != std::floor(*correct)) {
      refuse_at(table.place(row, correct_column), "{} is not a whole number from 0 to the row's {}.{}", *correct,
                counted(static_cast<std::size_t>(*trials), "trial"),
                trials_column ? "" : " Counts need a column named \"trials\".");
    }
    std::vector<std::string> parts;
    parts.reserve(name_columns.size());
    for (const std::size_t column : name_columns) parts.emplace_back(table.text(row, column));
    if (contains(parts, "")) refuse_at(table.place(row), "this row has no condition or observer. Fill in every row.");
    const int number = names.add(parts.empty() ? "all" : join(parts, " / "));
    if (number == count_of(conditions)) conditions.push_back({names[number], {}});
    if (conditions.size() > limits::kConditions)
      refuse_at(table.place(row), "more than the limit of {} conditions.", limits::kConditions);
    conditions[number].counts.push_back({*level, *correct, *trials});
  }
  if (conditions.empty()) refuse_at({table.file()}, "no row has all of its values.");
  if (incomplete > 0)
    notes.push_back(fmt::format("{}: left out {} with a missing value.", table.file(), counted(incomplete, "row")));
  for (ConditionCounts& condition : conditions) condition.counts = merged_by_level(std::move(condition.counts));
  return conditions;
}

}  // namespace limen
