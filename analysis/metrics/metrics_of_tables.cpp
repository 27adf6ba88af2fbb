#include "analysis/metrics/metrics_of_tables.h"

#include <algorithm>

#include "analysis/quality/metric_report.h"
#include "analysis/ratings/score_set.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tables/layouts/mean_scores.h"
#include "tables/layouts/vote_layout.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

using Groups = std::vector<std::pair<Json, MetricResults>>;

bool gives_role(const TableOptions& options, std::initializer_list<std::string_view> roles) {
  return std::ranges::any_of(options.columns, [&](const auto& given) { return contains(roles, given.role); });
}

/// A wide table of votes may have a column of means too. Its votes say more.
bool holds_means(const Table& table, const MetricsRequest& request, const TableOptions& options, bool has_metrics) {
  constexpr std::size_t kNarrow = 4;
  if (gives_role(options, {"mos"})) return true;
  if (gives_role(options, {"observer", "score", "votes"}) || !request.reading.layout.empty()) return false;
  ColumnRoles roles(table, metric_roles(), {});
  if (!roles.find("mos") || ColumnRoles(table, vote_roles(), {}).find("observer")) return false;
  return has_metrics || roles.find("ci95") || roles.find("sd") || table.column_count() <= kNarrow;
}

void add_judged(Groups& groups, const Json& tags, const ScoreSet& scores, MetricValues& values) {
  if (const std::vector<Metric> metrics = values.match(scores); !metrics.empty())
    groups.emplace_back(tags, metric_results(scores, metrics));
}

Groups judge_means(const Table& table, const MetricsRequest& request, const TableOptions& options, MetricValues* given,
                   TableAccount& account) {
  Groups groups;
  for (const RowGroup& group : groups_by(table, options)) {
    ColumnRoles roles(group.rows, metric_roles(), options);
    const std::size_t names = roles.find("stimulus").value_or(0);
    roles.assign(names, "stimulus");
    ScoreSet scores = read_mean_scores(group.rows, roles, names, request.observers, account);
    scores.higher_is_better = !request.scoring.differences;
    MetricValues own;
    if (given == nullptr) own.add_table(group.rows, roles, names, roles.find("source"), account);
    if (groups.empty())
      account.notes.push_back(fmt::format("{} was read with a mean score in each row. Its columns are {}.",
                                          table.title(), roles.summary()));
    add_judged(groups, group.tags, scores, given != nullptr ? *given : own);
    own.account_for_rows(request.skip_unrated, account);
  }
  return groups;
}

Groups judge_pairs(const Table& table, std::size_t outcome, const TableOptions& options, TableAccount& account) {
  Groups groups;
  for (const auto& [tags, rows] : groups_by(table, options)) {
    std::vector<int> outcomes;
    for (std::size_t row = 0; row < rows.row_count(); ++row) {
      const double value = rows.number(row, outcome);
      if (value != 0 && std::abs(value) != 1)
        refuse_at(rows.place(row, outcome), "expected 1 (the first is better), -1 (the second is) or 0.");
      outcomes.push_back(nearest_int(value));
    }
    ColumnRoles roles(rows, metric_roles(), options);
    roles.assign(outcome, "outcome");
    std::vector<Metric> differences;
    for (const std::size_t column : metric_columns(rows, roles)) {
      differences.push_back({rows.handle(column), {}});
      for (std::size_t row = 0; row < rows.row_count(); ++row)
        differences.back().values.push_back(rows.optional_number(row, column).value_or(kMissing));
    }
    if (groups.empty())
      account.notes.push_back(
          fmt::format("{} was read with a pair in each row. Its columns are {}.", table.title(), roles.summary()));
    groups.emplace_back(tags, MetricResults{pair_area_section(outcomes, differences)});
  }
  return groups;
}

Groups judge_votes(const Table& whole, const MetricsRequest& request, const TableOptions& options, MetricValues& values,
                   TableAccount& account) {
  VoteTableOptions reading = request.reading;
  reading.table = options;
  reading.scale.differences = request.scoring.differences;
  Groups groups;
  for (const auto& [tags, votes] : read_votes(whole, reading, account)) {
    const Scores scores = compute_scores(votes, request.scoring);
    for (int i = 0; i < votes.observers.size(); ++i) {
      if (scores.observers[i].rejected)
        account.notes.push_back(
            fmt::format("The observer \"{}\" was left out by {}.", votes.observers[i], scores.observers[i].reason));
    }
    add_judged(groups, tags, score_set_of(votes, scores, request.scoring), values);
  }
  return groups;
}

}  // namespace

Report metrics_report(const MetricsRequest& request) {
  const std::string& path = request.scores_path;
  const bool has_metrics =
      request.metric_paths.empty() ||
      (request.metric_paths.size() == 1 && absolute_path(request.metric_paths[0]) == absolute_path(path));
  const TableOptions options = has_metrics ? request.reading.table : without_metric_roles(request.reading.table);
  std::vector<std::string> headings = vote_headings();
  for (std::string& heading : headings_of(metric_roles())) headings.push_back(std::move(heading));
  const Table whole = Table::read(path, headings, options);
  TableAccount account;
  MetricValues values;
  for (std::size_t i = 0; i < request.metric_paths.size() && !has_metrics; ++i)
    values.read(request.metric_paths[i], request.reading.table, account);

  Groups groups;
  const Column outcome = has_metrics ? whole.find_column({"outcome"}) : Column();
  if (outcome || holds_means(whole, request, options, has_metrics)) {
    const Table table = rows_where(whole, options, account.notes);
    groups = outcome ? judge_pairs(table, *outcome, options, account)
                     : judge_means(table, request, options, has_metrics ? nullptr : &values, account);
  } else if (has_metrics) {
    refuse_at(whole.header_place(),
              "with no second file, this table needs a column \"mos\" beside its metrics. Name it with --columns "
              "mos=HEADING, or give the metrics as a second file.");
  } else {
    groups = judge_votes(whole, request, options, values, account);
  }
  values.account_for_rows(request.skip_unrated || !options.where.empty(), account);
  if (groups.empty()) refuse_at({path}, "no stimulus has both a score and a metric's value.");
  Report report{"Metrics against " + file_name_of(path), std::move(account.warnings), std::move(account.notes)};
  for (auto& [tags, results] : groups) {
    report.warnings.insert(report.warnings.end(), results.unjudged.begin(), results.unjudged.end());
    report.add_group({std::move(results.section)}, tags, describe_tags(tags));
  }
  return report;
}

}  // namespace limen
