#pragma once

#include <map>

#include "tables/table.h"

namespace limen {

/// A purpose that a column can have, and the headings that indicate that purpose.
struct ColumnRole {
  /// The role's name, as it is spelt in --columns.
  std::string name;
  /// The role's headings, as canonical names. The first of them that the table has is used.
  std::vector<std::string> headings;
  /// Other programs' headings, as squeezed names, in lists from the most trusted to the least. A name also matches
  /// after a dot, as in PsychoPy's "trials.intensity". Two columns that match in one list, and differ, are refused.
  std::vector<std::vector<std::string>> foreign;
};

/// Every heading of these roles, for finding the header.
std::vector<std::string> headings_of(const std::vector<ColumnRole>& roles);

/// Notes and warnings on how a table was read, for the report.
struct TableAccount {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Assigns a role to each column of a table, and reports the columns that get no role.
class ColumnRoles {
 public:
  /// Starts with the roles that the user assigned. `table` and `roles` must outlive this object.
  ColumnRoles(const Table& table, const std::vector<ColumnRole>& roles, const TableOptions& options);

  /// The columns that the user gave this role.
  std::vector<std::size_t> given(const std::string& role) const;
  /// The columns that the user gave this role, or else the column whose heading names the role. The result may be
  /// empty.
  std::vector<std::size_t> find_all(const std::string& role);
  Column find(const std::string& role);
  std::size_t require(const std::string& role);
  void assign(std::size_t column, const std::string& role) { assigned_[column] = role; }
  void release(std::size_t column) { assigned_.erase(column); }
  /// The columns that have no role, are not empty, and are not named by --by.
  std::vector<std::size_t> left_over() const;
  bool is_grouping(std::size_t column) const;
  /// Whether the user filters rows by this column, with --where.
  bool is_filtered(std::size_t column) const;

  [[noreturn]] void refuse_without(const std::string& role) const;
  /// Lists the columns of each role, as in: level: "x"; correct: "y"; not used: "z".
  std::string summary() const;
  /// Adds a warning that names the unused columns whose values vary among rows with the same key, because such rows are
  /// pooled.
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

/// Whether a heading names something that changes from trial to trial but does not define a condition, such as a time,
/// a count or a key.
bool is_trial_detail(std::string_view heading);

/// The labels of columns, with the middle of a long list left out.
std::string list_of_columns(const Table& table, const std::vector<std::size_t>& columns);

/// An option's value, quoted for a shell if necessary.
std::string shell_word(const std::string& text);

}  // namespace limen
