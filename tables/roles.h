#pragma once

#include <map>

#include "tables/table.h"

namespace limen {

/// What a column can be for, and the headings that say so.
struct ColumnRole {
  /// As --columns spells it.
  std::string name;
  /// Canonical names. The first that the table has is taken.
  std::vector<std::string> headings;
  /// Other programs' headings, squeezed, in lists of falling trust. Each also matches after a dot, as in PsychoPy's
  /// "trials.intensity". Two columns that match in one list, and differ, are refused.
  std::vector<std::vector<std::string>> foreign;
};

/// Every heading of these roles, for finding the header.
std::vector<std::string> headings_of(const std::vector<ColumnRole>& roles);

/// How a table was read, for the report.
struct TableAccount {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Gives each column of a table its role, and accounts for those that get none.
class ColumnRoles {
 public:
  /// Takes the roles that the user gave. The table and the roles must outlive this.
  ColumnRoles(const Table& table, const std::vector<ColumnRole>& roles, const TableOptions& options);

  /// The columns that the user gave this role.
  std::vector<std::size_t> given(const std::string& role) const;
  /// The columns that the user gave this role, or else the one that its heading names, or none.
  std::vector<std::size_t> find_all(const std::string& role);
  Column find(const std::string& role);
  std::size_t require(const std::string& role);
  void assign(std::size_t column, const std::string& role) { assigned_[column] = role; }
  void release(std::size_t column) { assigned_.erase(column); }
  /// The columns that have no role, are not empty, and are not named by --by.
  std::vector<std::size_t> left_over() const;
  bool is_grouping(std::size_t column) const;
  /// Whether the user keeps rows by this column.
  bool is_filtered(std::size_t column) const;

  [[noreturn]] void refuse_without(const std::string& role) const;
  /// "level: "x"; correct: "y"; not used: "z"".
  std::string summary() const;
  /// A warning that names the columns left over that vary among rows with one key, which are pooled.
  void warn_of_pooling(const std::vector<int>& keys, std::string_view what, TableAccount& account) const;

 private:
  const ColumnRole& role_named(const std::string& name) const;
  Column only_one_of(std::vector<std::size_t> candidates, const std::string& role) const;

  const Table& table_;
  const std::vector<ColumnRole>& roles_;
  std::vector<std::size_t> grouping_;
  std::map<std::string, std::vector<std::size_t>> given_;
  std::map<std::size_t, std::string> assigned_;
  std::vector<std::size_t> filtered_;
};

/// Whether a heading is of what changes from trial to trial without making a condition: a time, a count, a key.
bool is_trial_detail(std::string_view heading);

/// The labels of columns, with the middle of a long list left out.
std::string list_of_columns(const Table& table, const std::vector<std::size_t>& columns);

/// An option's value as a shell needs it.
std::string shell_word(const std::string& text);

}  // namespace limen
