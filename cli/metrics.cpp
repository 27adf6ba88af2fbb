#include "analysis/metrics/metrics_of_tables.h"
#include "cli/options.h"
#include "cli/quality_options.h"
#include "cli/table_options.h"

namespace limen {
namespace {

Outcome run_metrics(const Settings& options) {
  MetricsRequest request{options.text("VOTES"),
                         options.has("METRICS") ? options.value("METRICS").texts() : std::vector<std::string>(),
                         vote_reading_from(options),
                         score_options_from(options),
                         options.number_or("observers", kMissing),
                         options.boolean("skip-unrated")};
  request.scoring.differences = options.boolean("differences");
  return report_outcome(options, metrics_report(request), optional_text(options, "out"), {"metrics"});
}

}  // namespace

Command metrics_command() {
  return {
      "metrics", "How well objective metrics predict people's scores, and which of them differ.",
      "limen metrics votes.csv metrics.csv --out metrics",
      Parameters{
          Parameter::text("VOTES", {}, "Votes, as scores takes them; or a table of mean scores (stimulus, mos, ci95).")
              .required(),
          Parameter::texts("METRICS", {},
                           "Tables with a row for each stimulus and a column for each metric, VMAF's logs, or folders "
                           "of logs. By default, the other columns of the mean scores."),
          Parameter::integer("observers", {}, "",
                             "How many votes are behind each mean score, where the table has no column n.")
              .within(2, 1e6),
          skip_unrated_option()} +
          score_options("none") + vote_reading_options() +
          Parameters{Parameter::text("out", {}, "A folder for a report with plots.")} +
          table_options("observer, stimulus, score, source, dummy, votes, mos, ci95, sd, n, metric, metric_stimulus"),
      run_metrics};
}

}  // namespace limen
