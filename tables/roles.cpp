#include "tables/roles.h"

#include <algorithm>

#include "core/parameter.h"
#include "core/text.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

std::string after_last_dot(std::string_view heading) { return squeezed_name(heading.substr(heading.rfind('.') + 1)); }

bool has(const std::vector<std::size_t>& columns, std::size_t column) {
  return std::find(columns.begin(), columns.end(), column) != columns.end();
}

/// Whether the first column has the same value as the second in every row where the second has a value.
bool covers(const Table& table, std::size_t first, std::size_t second) {
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view cell = table.text(row, second);
    if (!is_missing_number(cell) && !same_value(cell, table.text(row, first))) return false;
  }
  return true;
}

}  // namespace

std::vector<std::string> headings_of(const std::vector<ColumnRole>& roles) {
  std::vector<std::string> all;
  for (const ColumnRole& role : roles) {
    all.insert(all.end(), role.headings.begin(), role.headings.end());
    for (const std::vector<std::string>& names : role.foreign) {
      // A single letter is as likely to be a name in the first row of data.
      std::copy_if(names.begin(), names.end(), std::back_inserter(all), [](const auto& n) { return n.size() > 1; });
    }
  }
  return all;
}

ColumnRoles::ColumnRoles(const Table& table, const std::vector<ColumnRole>& roles, const TableOptions& options)
    : table_(table), roles_(roles), grouping_(grouping_columns(table, options)) {
  std::vector<std::string> names = names_of(roles);
  names.emplace_back("ignore");
  for (const auto& [role, heading] : options.columns) {
    if (!contains(names, role)) refuse("--columns: \"{}\" is not a role. The roles are {}.", role, join(names, ", "));
    // "first:last" is a range of columns, unless that text is itself a heading.
    const std::size_t colon = contains(table.header(), heading) ? std::string::npos : heading.find(':');
    const std::size_t first = table.column_headed(heading.substr(0, colon), "--columns");
    const std::size_t last = table.column_headed(heading.substr(colon + 1), "--columns");
    if (last < first) refuse("--columns: in \"{}\", the first column stands after the last.", heading);
    for (std::size_t column = first; column <= last; ++column) {
      const bool names_too = role == "stimulus" || (assigned_.contains(column) && assigned_[column] == "stimulus");
      if (!assigned_.emplace(column, role).second && !names_too)
        refuse("--columns: {} cannot be both {} and {}.", table.label(column), assigned_[column], role);
      given_[role].push_back(column);
    }
  }
  for (const auto& filter : options.where) filtered_.push_back(table.column_headed(filter.heading, "--where"));
}

const ColumnRole& ColumnRoles::role_named(const std::string& name) const {
  return *std::find_if(roles_.begin(), roles_.end(), [&](const ColumnRole& role) { return role.name == name; });
}

std::vector<std::size_t> ColumnRoles::given(const std::string& role) const {
  return given_.contains(role) ? given_.at(role) : std::vector<std::size_t>();
}

Column ColumnRoles::only_one_of(std::vector<std::size_t> candidates, const std::string& role) const {
  if (candidates.size() > 1) {
    for (const std::size_t least_values : {1, 2}) {
      const auto says_less = [&](std::size_t c) { return distinct_values(table_, c, least_values) < least_values; };
      if (!std::all_of(candidates.begin(), candidates.end(), says_less)) std::erase_if(candidates, says_less);
    }
  }
  for (std::size_t i = 0; i < std::min<std::size_t>(candidates.size(), 20); ++i) {
    const auto is_covered = [&](std::size_t other) {
      return other == candidates[i] || covers(table_, candidates[i], other);
    };
    if (std::all_of(candidates.begin(), candidates.end(), is_covered)) return candidates[i];
  }
  if (candidates.empty()) return std::nullopt;
  refuse_at(table_.header_place(), "several columns could be the {}: {}. Choose one, as in --columns {}.", role,
            list_of_columns(table_, candidates), shell_word(role + "=" + table_.handle(candidates[0])));
}

std::vector<std::size_t> ColumnRoles::find_all(const std::string& role) {
  if (given_.contains(role)) return given_[role];
  const auto choose = [&](auto matches) {
    std::vector<std::size_t> candidates;
    for (std::size_t column = 0; column < table_.header().size(); ++column) {
      const bool is_free = !assigned_.contains(column) || assigned_[column] == role;
      if (is_free && matches(table_.heading(column))) candidates.push_back(column);
    }
    return only_one_of(std::move(candidates), role);
  };
  Column found;
  for (const std::string& name : role_named(role).headings) {
    if (!found) found = choose([&](std::string_view heading) { return canonical_name(heading) == name; });
  }
  for (const std::vector<std::string>& names : role_named(role).foreign) {
    if (found) break;
    found = choose([&](std::string_view heading) {
      return contains(names, squeezed_name(heading)) || contains(names, after_last_dot(heading));
    });
  }
  if (!found) return {};
  assign(*found, role);
  return {*found};
}

Column ColumnRoles::find(const std::string& role) {
  const std::vector<std::size_t> columns = find_all(role);
  if (columns.size() > 1) refuse("--columns: only one column can be the {}.", role);
  return columns.empty() ? Column() : columns[0];
}

std::size_t ColumnRoles::require(const std::string& role) {
  if (const Column column = find(role)) return *column;
  refuse_without(role);
}

void ColumnRoles::refuse_without(const std::string& role) const {
  refuse_at(table_.header_place(), "no column is named \"{0}\". Say which it is with --columns {0}={1}. {2}", role,
            table_.has_header() ? "HEADING" : "NUMBER", table_.list_of_headings());
}

std::vector<std::size_t> ColumnRoles::left_over() const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table_.column_count(); ++column) {
    if (assigned_.contains(column) || has(grouping_, column)) continue;
    if (!table_.heading(column).empty() || distinct_values(table_, column, 1) > 0) columns.push_back(column);
  }
  return columns;
}

bool ColumnRoles::is_grouping(std::size_t column) const { return has(grouping_, column); }
bool ColumnRoles::is_filtered(std::size_t column) const { return has(filtered_, column); }

std::string ColumnRoles::summary() const {
  std::vector<std::pair<std::string, std::vector<std::size_t>>> lists;
  for (const auto& assigned : assigned_) {
    const std::string role = assigned.second == "ignore" ? "ignored" : assigned.second;
    auto list = std::find_if(lists.begin(), lists.end(), [&](const auto& entry) { return entry.first == role; });
    if (list == lists.end()) list = lists.insert(list, {role, {}});
    list->second.push_back(assigned.first);
  }
  lists.emplace_back("grouped by", grouping_);
  lists.emplace_back("not used", left_over());
  std::vector<std::string> parts;
  for (const auto& [role, columns] : lists) {
    if (!columns.empty()) parts.push_back(role + ": " + list_of_columns(table_, columns));
  }
  return join(parts, "; ");
}

void ColumnRoles::warn_of_pooling(const std::vector<int>& keys, std::string_view what, TableAccount& account) const {
  constexpr std::size_t kMostGroups = 200;
  std::vector<std::size_t> pooled;
  for (const std::size_t column : left_over()) {
    if (is_trial_detail(table_.heading(column)) || follows_keys(table_, column, keys)) continue;
    const std::size_t values = distinct_values(table_, column, kMostGroups);
    const bool groups_rows =
        values < kMostGroups && values < table_.row_count() && (values <= 20 || 2 * values <= table_.row_count());
    if (values > 1 && (groups_rows || table_.row_count() <= 4)) pooled.push_back(column);
  }
  if (pooled.empty()) return;
  const std::string handle = table_.handle(pooled[0]);
  account.warnings.push_back(fmt::format(
      "{}: {} that differ in {} were pooled. To keep them apart, add --by {}. To pool them without this warning, add "
      "--columns {}.",
      table_.file(), what, list_of_columns(table_, pooled), shell_word(handle), shell_word("ignore=" + handle)));
}

bool is_trial_detail(std::string_view heading) {
  const std::string name = after_last_dot(heading);
  return name.empty() || name.starts_with("unnamed") || name.ends_with("timestamp") ||
         contains({"rt",     "reactiontime", "responsetime", "responsetimes", "durations",   "time",
                   "times",  "date",         "started",      "stopped",       "keys",        "key",
                   "thisn",  "thistrialn",   "thisrepn",     "thisindex",     "thisrow",     "t",
                   "trial",  "trialn",       "trialno",      "trialnum",      "trialnumber", "trialindex",
                   "index",  "id",           "order",        "repeat",        "repetition",  "rep",
                   "target", "corrans",      "response",     "reversal",      "lateframes",  "ran"},
                  name);
}

std::string list_of_columns(const Table& table, const std::vector<std::size_t>& columns) {
  constexpr std::size_t kMostListed = 40;
  const bool is_run = columns.size() > 4 && columns.back() - columns.front() + 1 == columns.size();
  if (is_run && (columns.size() > kMostListed ||
                 name_stem(table.heading(columns.front())) == name_stem(table.heading(columns.back())))) {
    return table.label(columns.front()) + " to " + table.label(columns.back());
  }
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < std::min(columns.size(), kMostListed); ++i) labels.push_back(table.label(columns[i]));
  return join(labels, ", ") +
         (columns.size() > kMostListed ? fmt::format(" and {} more", columns.size() - kMostListed) : "");
}

std::string shell_word(const std::string& text) {
  if (text.find_first_of(" \t\n\"'()[]{}<>|&;$`\\*?!#~") == std::string::npos) return text;
  return "'" + replace_all(text, "'", "'\\''") + "'";
}

}  // namespace limen
