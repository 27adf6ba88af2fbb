#include "tables/layouts/counts_table.h"

#include <algorithm>
#include <map>
#include <optional>

#include "core/limits.h"
#include "core/text.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

const std::vector<ColumnRole>& count_roles() {
  static const std::vector<ColumnRole> roles{
      {"level",
       {"level", "intensity"},
       {{"intensity", "intensities"},
        {"level", "levels", "stimlevel", "stimlevels", "stimuluslevel", "stimintensity", "stimulusintensity"},
        {"contrast", "coherence", "x"}}},
      {"correct",
       {"correct", "n_correct", "ncorrect"},
       {{"corr", "correct", "iscorrect", "numcorrect", "ncorr", "numpos", "nyes", "hits", "success", "successes"},
        {"response", "responses"}}},
      {"trials", {"trials", "n_trials", "ntrials", "total"}, {{"ntotal", "numtrials", "totaltrials", "outofnum", "n"}}},
      {"incorrect", {}, {{"incorrect", "nincorrect", "numincorrect", "wrong", "nwrong"}}},
      {"proportion",
       {},
       {{"proportion", "proportioncorrect", "propcorrect", "pcorrect", "pc", "percentcorrect", "fractioncorrect"}}},
      {"condition", {"condition"}, {{"label", "cond", "conditionname"}}},
      {"observer",
       {"observer"},
       {{"participant", "subject", "subj", "participantid", "subjectid", "subjid", "observerid"}}},
      {"protocol", {"protocol"}, {}},
      {"catch", {"catch"}, {}}};
  return roles;
}

std::optional<double> read_correct(const Table& table, std::size_t row, std::size_t column) {
  if (table.is_marked_missing(row, column)) return std::nullopt;
  const std::string word = lowercase(table.text(row, column));
  if (word == "true" || word == "yes") return 1;
  if (word == "false" || word == "no") return 0;
  if (!table.is_number(row, column) && !is_missing_number(table.text(row, column))) {
    refuse_at(table.place(row, column),
              "\"{}\" is not a number. If another column says whether the answer was correct, name it with --columns "
              "correct=HEADING.",
              shortened(table.text(row, column), 40));
  }
  return table.optional_number(row, column);
}

struct ColumnRange {
  double high = 0;
  bool has_fractions = false;
};

ColumnRange range_of(const Table& table, std::size_t column) {
  ColumnRange range;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double value = table.is_marked_missing(row, column) ? 0 : loose_number(table.text(row, column)).value_or(0);
    range = {std::max(range.high, value), range.has_fractions || value != std::floor(value)};
  }
  return range;
}

struct CountColumns {
  std::size_t level = 0;
  /// The column of counts correct, or of proportions if `whole` is present.
  std::size_t correct = 0;
  /// The value that means all correct: 1 or 100.
  double whole = kMissing;
  Column trials;
  Column incorrect;
  Column is_catch;
  std::vector<std::size_t> names;
};

/// psignifit's matrix is level, correct and trials. Its first versions took a proportion in the middle.
CountColumns bare_columns(const Table& table, ColumnRoles& roles) {
  CountColumns columns{.level = 0, .correct = 1};
  const ColumnRange middle = range_of(table, 1);
  if (table.column_count() == 3) columns.trials = 2;
  if (columns.trials && middle.has_fractions && middle.high <= 1) columns.whole = 1;
  roles.assign(0, "level");
  roles.assign(1, present(columns.whole) ? "proportion" : "correct");
  if (columns.trials) roles.assign(2, "trials");
  return columns;
}

void find_answer_columns(const Table& table, ColumnRoles& roles, CountColumns& columns) {
  Column answers = roles.given("proportion").empty() ? roles.find("correct") : Column();
  const bool is_proportion = !answers;
  if (is_proportion) answers = roles.find("proportion");
  if (!answers) roles.refuse_without("correct");
  columns.correct = *answers;
  const bool at_most_one = range_of(table, columns.correct).high <= 1;
  columns.trials = roles.find("trials");
  if (is_proportion) {
    const std::string_view heading = table.heading(columns.correct);
    columns.whole = at_most_one && !contains(heading, "%") && !contains(lowercase(heading), "percent") ? 1 : 100;
    if (!columns.trials) roles.refuse_without("trials");
  } else if (!columns.trials) {
    columns.incorrect = roles.find("incorrect");
  } else if (at_most_one && roles.given("trials").empty() && range_of(table, *columns.trials).high > 1 &&
             (table.row_count() > 5 || distinct_values(table, *columns.trials) > 2) &&
             distinct_values(table, *columns.trials, 2) > 1) {
    const std::string handle = table.handle(*columns.trials);
    refuse_at(
        table.header_place(),
        "each row seems to be one trial, so {} may number the trials and not count them. Say which with --columns "
        "{} or --columns {}.",
        table.label(*columns.trials), shell_word("ignore=" + handle), shell_word("trials=" + handle));
  }
}

CountColumns find_count_columns(const Table& table, ColumnRoles& roles, const TableOptions& options) {
  if (!table.has_header() && options.columns.empty() && (table.column_count() == 2 || table.column_count() == 3))
    return bare_columns(table, roles);
  CountColumns columns{.level = roles.require("level")};
  find_answer_columns(table, roles, columns);
  columns.is_catch = roles.find("catch");
  for (const std::string role : {"protocol", "observer", "condition"}) {
    for (const std::size_t column : roles.find_all(role)) {
      if (role != "condition" && roles.is_grouping(column)) {
        roles.release(column);
      } else if (role == "condition" || distinct_values(table, column, 2) > 1) {
        columns.names.push_back(column);
      }
    }
  }
  return columns;
}

/// One row's count, or nothing when a value is missing.
std::optional<Count> read_count(const Table& table, std::size_t row, const CountColumns& columns) {
  const std::optional<double> level = table.optional_number(row, columns.level);
  std::optional<double> correct = read_correct(table, row, columns.correct);
  const Column rest = columns.trials ? columns.trials : columns.incorrect;
  std::optional<double> trials = rest ? table.optional_number(row, *rest) : 1;
  if (!level || !correct || !trials) return std::nullopt;
  if (*trials < 0 || *trials > 1e9 || *trials != std::floor(*trials))
    refuse_at(table.place(row, rest.value()), "{} is not a number of trials.", *trials);
  if (columns.incorrect) *trials += *correct;
  if (present(columns.whole)) {
    // A proportion may have been rounded to two decimals.
    const double count = *correct / columns.whole * *trials;
    if (std::abs(count - std::round(count)) > 0.00501 * *trials || count < 0 || count > *trials)
      refuse_at(table.place(row, columns.correct), "{} is not a share of the row's {} trials.", *correct, *trials);
    correct = std::round(count);
  }
  if (*correct < 0 || *correct > *trials || *correct != std::floor(*correct)) {
    refuse_at(table.place(row, columns.correct), "{} is not a whole number from 0 to the row's {}.{}", *correct,
              counted(static_cast<std::size_t>(std::max(0.0, *trials)), "trial"),
              rest ? " A proportion needs --columns proportion=HEADING."
                   : " Counts need a column named \"trials\", and a mark for no answer needs --missing.");
  }
  return Count{*level, *correct, *trials};
}

std::string name_in(const Table& table, std::size_t row, const CountColumns& columns) {
  std::vector<std::string> parts;
  parts.reserve(columns.names.size());
  for (const std::size_t column : columns.names) parts.emplace_back(table.text(row, column));
  if (contains(parts, "")) refuse_at(table.place(row), "this row has no condition or observer. Fill in every row.");
  return parts.empty() ? "all" : join(parts, " / ");
}

/// A column that only restates the level, as its logarithm does, pools nothing.
void set_aside_restated_levels(const Table& table, std::size_t level, ColumnRoles& roles) {
  const std::vector<std::size_t> left_over = roles.left_over();
  const std::vector<int> levels = left_over.empty() ? std::vector<int>() : row_keys(table, {level});
  for (const std::size_t column : left_over) {
    if (distinct_values(table, column, 3) > 2 && follows_keys(table, column, levels) &&
        distinct_values(table, column) == distinct_values(table, level)) {
      roles.assign(column, "not used, and fixed by the level");
    }
  }
}

}  // namespace

std::vector<std::string> count_headings() { return headings_of(count_roles()); }

std::vector<ConditionCounts> read_counts(const Table& whole, const TableOptions& options, TableAccount& account) {
  const Table table = rows_where(whole, options, account.notes);
  ColumnRoles roles(table, count_roles(), options);
  const CountColumns columns = find_count_columns(table, roles, options);
  const std::vector<int> groups = row_keys(table, grouping_columns(table, options));

  std::map<std::pair<int, std::string>, int> numbers;
  std::vector<ConditionCounts> conditions;
  std::vector<int> keys(table.row_count(), -1);
  std::size_t incomplete = 0;
  std::size_t catch_trials = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const bool is_catch = columns.is_catch && read_correct(table, row, *columns.is_catch) == 1;
    const std::optional<Count> count = is_catch ? std::nullopt : read_count(table, row, columns);
    if (!count) {
      ++(is_catch ? catch_trials : incomplete);
      continue;
    }
    const auto [entry, is_new] = numbers.try_emplace({groups[row], name_in(table, row, columns)}, count_of(conditions));
    if (is_new) conditions.push_back({read_label(entry->first.second), {}, tags_of(table, row, options)});
    if (conditions.size() > limits::kConditions)
      refuse_at(table.place(row), "more than the limit of {} conditions.", limits::kConditions);
    keys[row] = entry->second;
    conditions[keys[row]].counts.push_back(*count);
  }
  if (conditions.empty()) refuse_at({table.file()}, "no row has all of its values.");
  if (incomplete > 0) {
    account.notes.push_back(
        fmt::format("{}: left out {} with a missing value.", table.file(), counted(incomplete, "row")));
  }
  if (catch_trials > 0)
    account.notes.push_back(fmt::format("{}: left out {}.", table.file(), counted(catch_trials, "catch trial")));
  set_aside_restated_levels(table, columns.level, roles);
  roles.warn_of_pooling(keys, "answers", account);
  account.notes.push_back(fmt::format("{} was read with {}a row for each {}. Its columns are {}.", table.title(),
                                      table.has_header() ? "" : "no header, and ",
                                      columns.trials || columns.incorrect ? "block of trials" : "trial",
                                      roles.summary()));
  for (ConditionCounts& condition : conditions) condition.counts = merged_by_level(std::move(condition.counts));
  return conditions;
}

}  // namespace limen
