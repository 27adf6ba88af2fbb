#include "analysis/ratings/votes.h"

#include <optional>

#include "core/numbers.h"
#include "core/platform.h"
#include "core/text.h"

namespace limen {
namespace {

using Column = std::optional<std::size_t>;
using Names = std::vector<std::string>;

Names observer_headings() { return {"observer", "subject", "participant", "rater", "viewer"}; }
Names stimulus_headings() { return {"stimulus", "condition", "pvs", "video", "clip", "name"}; }
Names score_headings() { return {"score", "vote", "rating"}; }

bool read_flag(const Table& table, std::size_t row, Column column) {
  if (!column || table.text(row, *column) == "0" || Table::is_missing(table.text(row, *column))) return false;
  const std::string word = lowercase(table.text(row, *column));
  if (word == "true" || word == "yes") return true;
  if (word == "false" || word == "no") return false;
  if (!table.is_number(row, *column) || (table.number(row, *column) != 0 && table.number(row, *column) != 1)) {
    refuse_at(table.place(row, *column), "expected 1 or 0, true or false, yes or no; found \"{}\".",
              shortened(word, 40));
  }
  return table.number(row, *column) == 1;
}

std::string_view read_name(const Table& table, std::size_t row, std::size_t column) {
  if (table.text(row, column).empty()) refuse_at(table.place(row, column), "this name is missing. Fill in every row.");
  return table.text(row, column);
}

/// The columns that say what a row's stimulus is.
struct StimulusColumns {
  Column name;
  Column source;
  Column reference;

  int add(const Table& table, std::size_t row, Votes& votes) const {
    const std::string_view own_source = source ? table.text(row, *source) : "";
    const bool is_reference = read_flag(table, row, reference);
    const int stimulus = name ? votes.add_stimulus(read_name(table, row, *name), own_source, is_reference)
                              : votes.add_stimulus(std::to_string(row + 1), own_source, is_reference);
    if ((source || reference) &&
        (votes.sources[stimulus] != own_source || votes.references[stimulus] != is_reference)) {
      refuse_at(table.place(row),
                "the stimulus \"{}\" has another source or reference flag on an earlier row. Give each stimulus a name "
                "of its own.",
                votes.stimuli[stimulus]);
    }
    return stimulus;
  }
};

void add_vote(const Table& table, std::size_t row, std::size_t column, int observer, int stimulus, Votes& votes) {
  const std::optional<double> score = table.optional_number(row, column);
  if (score && std::abs(*score) > 1e9) refuse_at(table.place(row, column), "{} is too large for a vote.", *score);
  if (score) votes.votes.push_back({observer, stimulus, *score});
}

void read_long(const Table& table, StimulusColumns columns, Votes& votes) {
  const std::size_t observer = table.column(observer_headings());
  const std::size_t score = table.column(score_headings());
  const Column dummy = table.find_column({"dummy"});
  columns.name = table.column(stimulus_headings());
  reserve_large(votes.votes, table.row_count());
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (read_flag(table, row, dummy)) continue;
    add_vote(table, row, score, votes.observers.add(read_name(table, row, observer)), columns.add(table, row, votes),
             votes);
  }
}

void read_wide(const Table& table, StimulusColumns columns, Votes& votes) {
  bool names_first = table.has_header() && table.header()[0].empty();
  for (std::size_t row = 0; row < table.row_count(); ++row)
    names_first = names_first || (!table.is_number(row, 0) && !Table::is_missing(table.text(row, 0)));
  if (!columns.name && names_first && table.has_header() && columns.source != 0U) columns.name = 0;

  std::vector<std::size_t> observer_columns;
  for (std::size_t column = 0; column < table.column_count(); ++column) {
    if (column == columns.name || column == columns.source || column == columns.reference) continue;
    const std::string name = table.has_header() ? table.header()[column] : std::to_string(column + 1);
    if (name.empty() || votes.observers.add(name) != count_of(observer_columns)) {
      refuse_at({table.file()}, "column {} needs an observer's name of its own in the header.", column + 1);
    }
    observer_columns.push_back(column);
  }
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const int stimulus = columns.add(table, row, votes);
    for (int observer = 0; observer < count_of(observer_columns); ++observer)
      add_vote(table, row, observer_columns[observer], observer, stimulus, votes);
  }
}

}  // namespace

int Votes::add_stimulus(std::string_view name, std::string_view source, bool is_reference) {
  const int number = stimuli.add(name);
  if (number == count_of(sources)) {
    sources.emplace_back(source);
    references.push_back(is_reference);
  }
  return number;
}

std::vector<std::string> vote_headings() {
  Names all{"source", "reference"};
  for (const Names& names : {observer_headings(), stimulus_headings(), score_headings()})
    all.insert(all.end(), names.begin(), names.end());
  return all;
}

Votes read_votes(Table table, std::vector<std::string>& notes) {
  // A wide table whose corner is empty and whose observers are numbers starts like a matrix, but has names below.
  if (!table.has_header() && table.row_count() > 1 && table.text(0, 0).empty() && !table.is_number(1, 0) &&
      !Table::is_missing(table.text(1, 0))) {
    table.promote_first_row();
  }
  const StimulusColumns columns{table.find_column(stimulus_headings()), table.find_column({"source"}),
                                table.find_column({"reference"})};
  Votes votes;
  if (table.find_column(observer_headings()) || table.find_column(score_headings())) {
    read_long(table, columns, votes);
  } else {
    read_wide(table, columns, votes);
    notes.push_back(fmt::format("{} was read with a row for each of {} stimuli and a column for each of {} observers.",
                                table.file(), votes.stimuli.size(), votes.observers.size()));
  }
  if (votes.votes.empty()) refuse_at({table.file()}, "the table holds no votes.");
  return votes;
}

}  // namespace limen
