#include "tables/layouts/vote_table.h"

#include <algorithm>

#include "core/system/platform.h"
#include "core/text.h"
#include "tables/layouts/vote_matrix.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

using Rows = VoteLayout::Rows;

/// VQEG's mark for a missing value.
constexpr double kVqegMissing = -9999;

bool read_flag(const Table& table, std::size_t row, Column column) {
  if (!column || table.text(row, *column) == "0" || is_missing_cell(table.text(row, *column))) return false;
  const std::string word = lowercase(table.text(row, *column));
  if (word == "true" || word == "yes") return true;
  if (word == "false" || word == "no") return false;
  if (!table.is_number(row, *column) || (table.number(row, *column) != 0 && table.number(row, *column) != 1)) {
    refuse_at(table.place(row, *column),
              "expected 1 or 0, true or false, yes or no; found \"{}\". If the column names each stimulus's source, "
              "add --columns {}.",
              shortened(word, 40), shell_word("source=" + table.handle(*column)));
  }
  return table.number(row, *column) == 1;
}

bool is_unprocessed(std::string_view hrc) {
  const std::string name = squeezed_name(hrc);
  const bool is_zero = contains(name, "0") && name.find_first_of("123456789") == std::string::npos;
  return contains({"reference", "ref", "original"}, name) || (is_zero && contains({"", "hrc"}, name_stem(name)));
}

template <typename Test>
Table without_rows(const Table& table, Test is_left_out, std::string_view why, TableAccount& account) {
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (!is_left_out(row)) kept.push_back(row);
  }
  if (kept.size() == table.row_count()) return table;
  account.notes.push_back(
      fmt::format("{}: left out {} {}.", table.file(), counted(table.row_count() - kept.size(), "row"), why));
  return table.with_rows(std::move(kept));
}

/// A bare matrix may hold one block of rows for each repetition, as sureal's does. Between blocks stands a line with a
/// comma alone, or a row of -1. Returns the rows in a block, and takes the rows of -1 out.
std::size_t split_repetitions(Table& table, TableAccount& account) {
  std::vector<std::size_t> blocks{0};
  std::vector<std::uint32_t> kept;
  bool is_plainly_marked = false;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    std::size_t marks = 0;
    while (marks < table.column_count() && same_value("-1", table.text(row, marks))) ++marks;
    const bool is_divider = marks == table.column_count() && marks > 2;
    const auto gap = table.gap_above(row);
    if ((is_divider || gap) && blocks.back() > 0) blocks.push_back(0);
    is_plainly_marked = is_plainly_marked || (gap && row > 0 && gap->width < table.column_count());
    if (is_divider) continue;
    ++blocks.back();
    kept.push_back(row);
  }
  if (blocks.size() == 1) return table.row_count();
  if (std::count(blocks.begin(), blocks.end(), blocks[0]) != std::ssize(blocks)) {
    if (!is_plainly_marked) return table.row_count();
    refuse_at({table.file()},
              "lines with a comma alone divide this matrix into repetitions, but not all have the first one's {}. "
              "Write NA for a missing vote.",
              counted(blocks[0], "row"));
  }
  (is_plainly_marked ? account.notes : account.warnings)
      .push_back(fmt::format("{}: the {} blocks of rows were read as repetitions of the same stimuli.", table.file(),
                             blocks.size()));
  table = table.with_rows(std::move(kept));
  return blocks[0];
}

class VoteReader {
 public:
  /// Rows that no column names are numbered, starting again after `period`.
  VoteReader(const Table& table, const VoteLayout& layout, std::size_t period)
      : table_(table), layout_(layout), period_(period) {}

  Votes read() && {
    reserve_large(votes_.votes, table_.row_count() * layout_.scores.size());
    if (layout_.rows != Rows::kVotes) name_columns();
    for (std::size_t row = 0; row < table_.row_count(); ++row) {
      const int observer = layout_.rows == Rows::kStimuli ? 0 : votes_.observers.add(name(row, layout_.observer));
      const int stimulus = layout_.rows == Rows::kObservers ? 0 : add_stimulus(row);
      for (int i = 0; i < count_of(layout_.scores); ++i) {
        const std::optional<double> score = table_.answer(row, layout_.scores[i]);
        if (!score || (layout_.hrc && *score == kVqegMissing)) continue;
        if (std::abs(*score) > 1e9)
          refuse_at(table_.place(row, layout_.scores[i]), "{} is too large for a vote.", *score);
        votes_.votes.push_back(
            {layout_.rows == Rows::kStimuli ? i : observer, layout_.rows == Rows::kObservers ? i : stimulus, *score});
      }
    }
    return std::move(votes_);
  }

 private:
  void name_columns() {
    for (int i = 0; i < count_of(layout_.scores); ++i) {
      const std::size_t column = layout_.scores[i];
      const std::string heading = table_.has_header() ? table_.header()[column] : std::to_string(i + 1);
      const bool are_observers = layout_.rows == Rows::kStimuli;
      if (heading.empty() || (are_observers ? votes_.observers.add(heading) : votes_.add_stimulus(heading)) != i) {
        refuse_at(table_.header_place(),
                  "column {} needs {} name of its own in the header. If this row is data, add --header no.", column + 1,
                  are_observers ? "an observer's" : "a stimulus's");
      }
    }
  }

  /// Valid until the next call.
  std::string_view name(std::size_t row, const std::vector<std::size_t>& columns) {
    if (columns.empty()) return name_ = std::to_string(row % period_ + 1);
    const std::string_view first = required_name(table_, row, columns[0]);
    if (columns.size() == 1) return first;
    name_ = first;
    for (std::size_t i = 1; i < columns.size(); ++i) name_.append(" / ").append(table_.text(row, columns[i]));
    return name_;
  }

  int add_stimulus(std::size_t row) {
    const std::string_view source = layout_.source ? table_.text(row, *layout_.source) : "";
    const bool is_reference = layout_.reference
                                  ? read_flag(table_, row, layout_.reference)
                                  : layout_.source && layout_.hrc && is_unprocessed(table_.text(row, *layout_.hrc));
    const int stimulus = votes_.add_stimulus(name(row, layout_.stimulus), source, is_reference);
    if ((layout_.source || layout_.reference) &&
        (votes_.sources[stimulus] != source || votes_.references[stimulus] != is_reference)) {
      refuse_at(table_.place(row),
                "the stimulus \"{}\" has another source or reference flag on an earlier row. Give each stimulus a name "
                "of its own, or name it by two columns: --columns stimulus=HEADING,stimulus=HEADING.",
                votes_.stimuli[stimulus]);
    }
    if (!layout_.descriptions.empty() && stimulus == count_of(votes_.descriptions)) {
      Json& description = votes_.descriptions.emplace_back(Json::object());
      for (const std::size_t column : layout_.descriptions)
        description.set(table_.handle(column), table_.own_value(row, column));
    }
    return stimulus;
  }

  const Table& table_;
  const VoteLayout& layout_;
  std::size_t period_;
  std::string name_;
  Votes votes_;
};

void report_strays(const Table& table, const VoteLayout& layout, const StrayVotes& strays, TableAccount& account) {
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> cells;
  std::size_t count = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    for (const std::size_t column : layout.scores) {
      const std::optional<double> vote = table.answer(row, column);
      if (!vote || !strays.includes(*vote) || (layout.hrc && *vote == kVqegMissing) || ++count > kMostNamed) continue;
      cells.push_back(table.place(row, column).prefix() + std::string(table.text(row, column)));
    }
  }
  if (count > kMostNamed) cells.push_back(fmt::format("and {} more", count - kMostNamed));
  if (strays.refused) refuse_at({table.file()}, "{}:\n  {}", strays.cause, join(cells, "\n  "));
  account.warnings.push_back(
      fmt::format("{}: {}. These were counted: {}.", table.file(), strays.cause, join(cells, "; ")));
}

/// Drops the observers of a wide table who voted only in other groups.
void drop_absent_observers(Votes& votes) {
  std::vector<bool> voted(votes.observers.size());
  for (const CastVote& vote : votes.votes) voted[vote.observer] = true;
  NameIndex present_observers;
  std::vector<int> numbers(voted.size());
  for (int i = 0; i < votes.observers.size(); ++i) {
    if (voted[i]) numbers[i] = present_observers.add(votes.observers[i]);
  }
  for (CastVote& vote : votes.votes) vote.observer = numbers[vote.observer];
  votes.observers = std::move(present_observers);
}

std::string describe_rows(const VoteLayout& layout, const std::vector<VoteGroup>& groups) {
  const Votes& votes = groups[0].votes;
  const std::string stimuli = groups.size() > 1 ? "stimulus" : fmt::format("of {} stimuli", votes.stimuli.size());
  const std::string observers = groups.size() > 1 ? "observer" : fmt::format("of {} observers", votes.observers.size());
  if (layout.rows == Rows::kVotes) return "a row for each vote";
  const bool wide = layout.rows == Rows::kStimuli;
  return fmt::format("a row for each {} and a column for each {}", wide ? stimuli : observers,
                     wide ? observers : stimuli);
}

}  // namespace

std::vector<std::string> vote_headings() { return headings_of(vote_roles()); }

std::vector<VoteGroup> read_votes(const Table& whole, const VoteTableOptions& options, TableAccount& account) {
  Table table = rows_where(whole, options.table, account.notes);
  if (const Column question = table.find_column({"rating_type"})) {
    const auto is_registration = [&](std::size_t row) { return table.text(row, *question) == "user_registered"; };
    table = without_rows(table, is_registration, "in which AVRateNG registers a user", account);
  }
  const std::size_t period = table.has_header() ? table.row_count() : split_repetitions(table, account);
  ColumnRoles roles(table, vote_roles(), options.table);
  const VoteLayout layout = find_vote_layout(table, roles, options.layout, account);
  if (layout.dummy) {
    const auto is_dummy = [&](std::size_t row) { return read_flag(table, row, layout.dummy); };
    table = without_rows(table, is_dummy, "of dummy presentations", account);
  }
  if (layout.rows == Rows::kObservers && !layout.observer.empty()) {
    const auto is_summary = [&](std::size_t row) { return is_summary_name(table.text(row, layout.observer[0])); };
    table = without_rows(table, is_summary, "of means or other summaries", account);
  }

  std::vector<VoteGroup> groups;
  for (const RowGroup& group : groups_by(table, options.table)) {
    Votes votes = VoteReader(group.rows, layout, period).read();
    if (votes.votes.empty()) {
      refuse_at({table.file()}, "the table holds no votes{}.",
                group.tags.size() == 0 ? "" : " for " + describe_tags(group.tags));
    }
    if (const auto strays = find_stray_votes(votes, options.scale)) report_strays(group.rows, layout, *strays, account);
    if (group.tags.size() > 0) drop_absent_observers(votes);
    groups.push_back({group.tags, std::move(votes)});
  }
  if (layout.rows != Rows::kObservers && !layout.stimulus.empty() && !roles.left_over().empty()) {
    std::vector<std::size_t> columns = grouping_columns(table, options.table);
    columns.insert(columns.end(), layout.stimulus.begin(), layout.stimulus.end());
    roles.warn_of_pooling(row_keys(table, columns), "votes on one stimulus", account);
  }
  account.notes.push_back(fmt::format("{} was read with {}{}. Its columns are {}.", table.title(),
                                      table.has_header() ? "" : "no header, ", describe_rows(layout, groups),
                                      roles.summary()));
  if (layout.hrc) {
    account.notes.push_back(fmt::format("As in VQEG's tables, -9999 is a missing vote{}.",
                                        layout.source && !layout.reference
                                            ? ", and an HRC of 0 or \"reference\" is its source's hidden reference"
                                            : ""));
  }
  return groups;
}

}  // namespace limen
