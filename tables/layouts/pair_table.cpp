#include "tables/layouts/pair_table.h"

#include <algorithm>

#include "core/text.h"
#include "tables/layouts/vote_layout.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

const std::vector<ColumnRole>& pair_roles() {
  const auto side = [](const std::string& letter, const std::string& digit, const std::string& place,
                       const std::string& order) {
    ColumnRole role{letter, {letter}, {{place, order}}};
    for (const char* noun :
         {"condition", "cond", "stimulus", "stim", "item", "image", "video", "player", "method", "model"})
      role.foreign[0].insert(role.foreign[0].end(), {noun + letter, noun + digit, noun + place, place + noun});
    return role;
  };
  static const std::vector<ColumnRole> roles{
      *std::ranges::find(vote_roles(), "observer", &ColumnRole::name),
      {"scene", {"scene", "source", "content"}, {{"src", "sceneid", "scenename", "contentid", "sourceid", "srcid"}}},
      side("a", "1", "left", "first"),
      side("b", "2", "right", "second"),
      {"a_chosen", {"a_chosen"}, {{"isaselected", "aselected", "apreferred", "leftchosen", "firstchosen"}}},
      {"b_chosen", {"b_chosen"}, {{"isbselected", "bselected", "bpreferred", "rightchosen", "secondchosen"}}},
      {"a_wins", {"a_wins"}, {{"win1", "wins1", "winsa"}}},
      {"b_wins", {"b_wins"}, {{"win2", "wins2", "winsb"}}},
      {"winner", {"winner", "chosen", "preferred"}, {{"choice", "selected", "better"}}},
      {"loser", {"loser"}, {{"worse", "rejected"}}},
      {"count", {"count"}, {{"freq", "wins"}}}};
  return roles;
}

double count_in(const Table& table, std::size_t row, std::size_t column) {
  constexpr double kMostWins = 1e9;
  const double count = table.answer(row, column).value_or(0);
  if (count < 0 || count > kMostWins) refuse_at(table.place(row, column), "{} cannot be a number of choices.", count);
  return count;
}

[[noreturn]] void refuse_self(const Place& place, std::string_view name) {
  refuse_at(place, "\"{}\" is compared with itself, which says nothing of its quality. Mend this row, or take it out.",
            name);
}

struct PairLayout {
  std::vector<std::size_t> observer;
  std::vector<std::size_t> scene;
  std::size_t a = 0;
  std::size_t b = 0;
  /// One of the following columns says who won. If there is none, `a` always did.
  Column a_chosen;
  Column b_chosen;
  Column a_wins;
  Column b_wins;
  Column winner;
  Column count;
};

PairLayout find_layout(const Table& table, ColumnRoles& roles) {
  PairLayout layout{roles.find_all("observer"), roles.find_all("scene")};
  layout.count = roles.find("count");
  if (const Column loser = roles.find("loser")) {
    layout.a = roles.require("winner");
    layout.b = *loser;
    return layout;
  }
  layout.a = roles.require("a");
  layout.b = roles.require("b");
  for (const auto& [role, column] : {std::pair{"a_chosen", &layout.a_chosen},
                                     {"b_chosen", &layout.b_chosen},
                                     {"a_wins", &layout.a_wins},
                                     {"winner", &layout.winner}}) {
    if (!roles.given(role).empty()) *column = roles.find(role);
  }
  const auto is_settled = [&] { return layout.a_chosen || layout.b_chosen || layout.a_wins || layout.winner; };
  if (!is_settled()) layout.a_chosen = roles.find("a_chosen");
  if (!is_settled()) layout.b_chosen = roles.find("b_chosen");
  if (!is_settled()) layout.a_wins = roles.find("a_wins");
  if (!is_settled()) layout.winner = roles.find("winner");
  if (layout.a_wins) layout.b_wins = roles.require("b_wins");
  if (!is_settled()) {
    refuse_at(table.header_place(),
              "no column is named \"a_chosen\". If a 1 means that {} was chosen, add --columns a_chosen=HEADING; if it "
              "means {}, b_chosen=HEADING; and if a column names the choice, winner=HEADING. {}",
              table.label(layout.a), table.label(layout.b), table.list_of_headings());
  }
  return layout;
}

/// 1, 0, or a half for a tie.
std::optional<double> share_in(const Table& table, std::size_t row, std::size_t column) {
  const std::string word = lowercase(table.text(row, column));
  if (table.is_marked_missing(row, column) || is_missing_number(word)) return std::nullopt;
  if (contains({"true", "yes", "false", "no"}, word)) return word == "true" || word == "yes" ? 1 : 0;
  const double share = table.is_number(row, column) ? table.number(row, column) : kMissing;
  if (share != 0 && share != 1 && share != 0.5)
    refuse_at(table.place(row, column), "expected 1 or 0, true or false, or 0.5 for a tie; found \"{}\".",
              shortened(word, 40));
  return share;
}

std::optional<double> share_of_a(const Table& table, std::size_t row, const PairLayout& layout) {
  if (layout.a_chosen) return share_in(table, row, *layout.a_chosen);
  if (layout.b_chosen) {
    const std::optional<double> share = share_in(table, row, *layout.b_chosen);
    return share ? std::optional(1 - *share) : std::nullopt;
  }
  if (!layout.winner) return 1;
  const std::string_view name = table.text(row, *layout.winner);
  if (name == table.text(row, layout.a)) return 1;
  if (name == table.text(row, layout.b)) return 0;
  if (is_missing_cell(name) || table.is_marked_missing(row, *layout.winner)) return std::nullopt;
  for (const std::size_t side : {layout.a, layout.b}) {
    if (canonical_name(name) == canonical_name(table.heading(side))) return side == layout.a ? 1 : 0;
  }
  if (lowercase(name) == "tie") return 0.5;
  refuse_at(table.place(row, *layout.winner), R"("{}" is neither of this row's stimuli, "{}" and "{}".)", name,
            table.text(row, layout.a), table.text(row, layout.b));
}

std::string joined_name(const Table& table, std::size_t row, const std::vector<std::size_t>& columns) {
  std::vector<std::string> parts;
  parts.reserve(columns.size());
  for (const std::size_t column : columns) parts.emplace_back(required_name(table, row, column));
  return join(parts, " / ");
}

Comparisons read_rows(const Table& table, const PairLayout& layout, TableAccount& account) {
  Comparisons all{.knows_sides = layout.a_chosen || layout.b_chosen || layout.winner};
  NameIndex scenes;
  int unanswered = 0;
  int ties = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view a = required_name(table, row, layout.a);
    const std::string_view b = required_name(table, row, layout.b);
    if (a == b) refuse_self(table.place(row), a);
    const std::optional<double> share = share_of_a(table, row, layout);
    unanswered += static_cast<int>(!share);
    ties += static_cast<int>(share == 0.5);
    const std::string scene_name = joined_name(table, row, layout.scene);
    const int number = scenes.add(scene_name);
    if (number == count_of(all.scenes)) all.scenes.push_back({scene_name});
    ComparedScene& scene = all.scenes[number];
    PairCount count{scene.stimuli.add(a), scene.stimuli.add(b)};
    if (!share) continue;
    const double times = layout.count ? count_in(table, row, *layout.count) : 1;
    count.a_wins = layout.a_wins ? count_in(table, row, *layout.a_wins) : times * *share;
    count.b_wins = layout.b_wins ? count_in(table, row, *layout.b_wins) : times * (1 - *share);
    if (count.trials() > 0)
      scene.comparisons.push_back(
          {layout.observer.empty() ? 0 : all.observers.add(joined_name(table, row, layout.observer)), count});
  }
  if (unanswered > 0)
    account.notes.push_back(fmt::format("{}: left out {} with no answer.", table.file(), counted(unanswered, "row")));
  if (ties > 0)
    account.notes.push_back(
        fmt::format("{}: {} counted as half a choice of each.", table.file(), counted(ties, "tie")));
  return all;
}

/// Whether a table is a matrix of wins: its rows are named as its columns are, or it has no names at all.
bool is_matrix(const Table& table) {
  const std::size_t rows = table.row_count();
  if (!table.has_header()) return table.column_count() == rows && table.is_number(0, rows - 1);
  for (std::size_t row = 0; row < rows && table.column_count() == rows + 1; ++row) {
    if (!contains(table.header(), table.text(row, 0))) return false;
  }
  return table.column_count() == rows + 1;
}

Comparisons read_matrix(const Table& table) {
  const std::size_t first = table.has_header() ? 1 : 0;
  ComparedScene scene;
  for (std::size_t column = first; column < table.column_count(); ++column) {
    if (scene.stimuli.add(table.handle(column)) != static_cast<int>(column - first))
      refuse_at(table.header_place(), "two columns are named {}.", table.label(column));
  }
  std::vector<bool> has_row(table.row_count());
  for (int row = 0; row < count_of(has_row); ++row) {
    const int winner = table.has_header() ? scene.stimuli.find(table.text(row, 0)) : row;
    if (winner < 0 || has_row[winner]) refuse_at(table.place(row, 0), "each column's stimulus must have one row.");
    has_row[winner] = true;
    for (int loser = 0; loser < scene.stimuli.size(); ++loser) {
      const double wins = count_in(table, row, first + loser);
      if (wins > 0 && winner == loser) refuse_self(table.place(row, first + loser), scene.stimuli[winner]);
      if (wins > 0) scene.comparisons.push_back({0, {winner, loser, wins, 0}});
    }
  }
  return {{}, {scene}};
}

}  // namespace

std::vector<std::string> pair_headings() { return headings_of(pair_roles()); }

std::vector<ComparisonGroup> read_comparisons(const Table& whole, const TableOptions& options, TableAccount& account) {
  const Table table = rows_where(whole, options, account.notes);
  if (options.columns.empty() && options.by.empty() && is_matrix(table)) {
    account.notes.push_back(fmt::format(
        "{} was read as a matrix of how often each row's stimulus was chosen over each column's.", table.title()));
    return {{Json::object(), read_matrix(table)}};
  }
  ColumnRoles roles(table, pair_roles(), options);
  const PairLayout layout = find_layout(table, roles);
  std::vector<ComparisonGroup> groups;
  for (const RowGroup& group : groups_by(table, options))
    groups.push_back({group.tags, read_rows(group.rows, layout, account)});
  // limen's own trials.csv has many columns about each trial, and none that would make another scale.
  if (!table.find_column({"journal"}) || !table.find_column({"sitting"})) {
    std::vector<std::size_t> columns = grouping_columns(table, options);
    columns.insert(columns.end(), layout.scene.begin(), layout.scene.end());
    columns.insert(columns.end(), {layout.a, layout.b});
    roles.warn_of_pooling(row_keys(table, columns), "comparisons of one pair", account);
  }
  account.notes.push_back(
      fmt::format("{} was read with a pair in each row. Its columns are {}.", table.title(), roles.summary()));
  return groups;
}

}  // namespace limen
