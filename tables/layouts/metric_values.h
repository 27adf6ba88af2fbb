#pragma once

#include "core/name_index.h"
#include "tables/layouts/score_set.h"
#include "tables/roles.h"

namespace limen {

struct Metric {
  std::string name;
  /// The metric's value for each stimulus. Some may be missing.
  std::vector<double> values;
};

/// The values of objective metrics that a user brings, by the names of their stimuli.
class MetricValues {
 public:
  /// A table with a row for each stimulus, a log of VMAF's that is named after its stimulus, or a folder of such logs.
  /// `options` may give columns the roles "metric" and "metric_stimulus".
  void read(const std::string& path, const TableOptions& options, TableAccount& account);
  void add_table(const Table& table, ColumnRoles& roles, std::size_t names, Column sources, TableAccount& account);

  /// Each metric's values for these stimuli, which are found by name, or else by a file's name without its folder and
  /// extension. Empty when none is found.
  std::vector<Metric> match(const ScoreSet& scores);
  /// After every match(): refuses rows that met no scored stimulus, or with `skip` only tells of them. Also tells of
  /// the stimuli that met no row.
  void account_for_rows(bool skip, TableAccount& account) const;

 private:
  struct Row {
    std::string name;
    std::string source;
    Place place;
    /// The row's value for each metric. The list may be shorter than the list of metrics.
    std::vector<double> values;
    bool is_rated = false;
  };

  void set(const std::string& metric, double value);
  void read_log(const std::string& path);

  NameIndex metrics_;
  std::vector<Row> rows_;
  std::vector<std::string> without_row_;
  std::vector<std::string> rated_names_;
};

/// The roles of the columns of a table of metrics, or of mean scores.
const std::vector<ColumnRole>& metric_roles();
/// The columns that the user gave the role "metric", or else each numeric column that `roles` has left over.
std::vector<std::size_t> metric_columns(const Table& table, ColumnRoles& roles);
/// The options for the table of scores, where the metrics are in another table.
TableOptions without_metric_roles(TableOptions options);

}  // namespace limen
