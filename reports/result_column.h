#pragma once

#include <string>
#include <string_view>

namespace limen {

/// The key of a margin in CSV and JSON, after any prefix.
inline constexpr std::string_view kMarginKey = "ci95";

/// The declaration of a column of results. CSV, JSON, the report and the data dictionary are all written from it.
struct ResultColumn {
  /// How the writers treat the column.
  enum class Role {
    kValue,
    /// The column tells the rows apart, so a wide table repeats it in each of its parts.
    kRowName,
    /// A row name that holds an observer's id. A report may fold such a table away.
    kObserver,
    /// A row name that holds the row's condition or stimulus. A report gives each of its factors a column.
    kCondition,
    /// The column names what the rows are measured against. A report states it once if all rows agree.
    kBaseline,
    /// The key is a protocol's or a researcher's. The heading is made from it, with any unit that the key carries.
    kSetting,
    /// The values are too long for a terminal.
    kDetail,
  };

  ResultColumn(std::string_view its_key, std::string_view its_heading, std::string_view its_unit,
               std::string_view its_definition, Role its_role = Role::kValue);
  /// A column with the role kSetting.
  static ResultColumn setting(const std::string& key, std::string_view unit, std::string_view definition);

  /// A copy for a table with several estimates. In CSV and JSON, `prefix` comes before the keys of its interval.
  ResultColumn prefixed(std::string_view prefix) const;
  /// A copy whose key starts with "own_", for a researcher's column that has the key of one of limen's.
  ResultColumn renamed_as_own() const;
  std::string heading_with_unit() const;
  // The keys in CSV and JSON of an estimate's interval: its two ends, or its margin.
  std::string low_key() const { return interval_prefix + "ci_low"; }
  std::string high_key() const { return interval_prefix + "ci_high"; }
  std::string margin_key() const { return interval_prefix + std::string(kMarginKey); }
  /// A copy for the second interval of a mean over observers, which holds for those observers alone.
  ResultColumn within() const { return prefixed("within_"); }
  bool names_row() const { return role == Role::kRowName || role == Role::kObserver || role == Role::kCondition; }

  /// The column's name in CSV and JSON.
  std::string key;
  std::string heading;
  /// The unit is empty for a count, a proportion or text.
  std::string unit;
  /// The definition is one or more whole sentences.
  std::string definition;
  Role role;
  std::string interval_prefix;
};

}  // namespace limen
