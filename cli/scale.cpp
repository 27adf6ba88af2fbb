#include "analysis/pairs/scale_of_table.h"
#include "cli/options.h"
#include "cli/quality_options.h"
#include "cli/table_options.h"
#include "tables/layouts/metric_values.h"

namespace limen {
namespace {

Outcome run_scale(const Settings& options) {
  const TableOptions reading = table_options_from(options);
  ScalingOptions scaling = scaling_options_from(options);
  scaling.seed = options.seed("seed");
  GivenMetrics metrics(options, reading);
  Report report = pairs_report(options.text("PAIRS"), without_metric_roles(reading), scaling,
                               optional_text(options, "reference"), {{}, metrics.values()});
  metrics.account_in(report);
  return report_outcome(options, std::move(report), optional_text(options, "out"),
                        {"scores", "pooled_scores", "metrics", "observers"});
}

}  // namespace

Command scale_command() {
  return {"scale",
          "Scale paired comparisons from any tool into just-objectionable differences (JOD), with confidence intervals "
          "and a check for outlying observers.",
          "limen scale pairs.csv --out scale",
          Parameters{Parameter::text("PAIRS", {},
                                     "A table of trials (observer, scene, a, b, a_chosen), a table of counts (winner, "
                                     "loser, count), or a matrix of wins.")
                         .required()} +
              scaling_options() +
              Parameters{Parameter::text("reference", {},
                                         "The name of a reference stimulus that is in every scene. Scores are then "
                                         "also given relative to it."),
                         seed_option(1, "The random seed for the bootstrap."),
                         Parameter::text("out", {}, "The folder for a report with plots.")} +
              metric_options() +
              table_options("observer, scene, a, b, a_chosen, b_chosen, a_wins, b_wins, winner, loser, count, metric, "
                            "metric_stimulus"),
          run_scale};
}

}  // namespace limen
