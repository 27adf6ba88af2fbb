#include "analysis/ratings/score_report.h"
#include "cli/options.h"

namespace limen {
namespace {

Outcome run_scores(const Settings& options) {
  ScoreOptions scoring = score_options_from(options);
  scoring.scale_top = options.number_or("scale-top", kMissing);
  scoring.differences = options.boolean("differences");
  return report_outcome(options, votes_report(options.text("VOTES"), scoring), optional_text(options, "out"),
                        {"stimuli", "observers"});
}

}  // namespace

Command scores_command() {
  return {
      "scores", "MOS, DMOS, screening and recovered scores for votes from any tool.",
      "limen scores votes.csv --out scores",
      Parameters{
          Parameter::text(
              "VOTES", {},
              "A long table (observer, stimulus, score), a wide one (a column for each observer), or a bare matrix.")
              .required()} +
          score_options() +
          Parameters{
              Parameter::number("scale-top", {}, "",
                                "What DMOS adds to test less reference. By default 5, 10 or 100, by the highest vote."),
              Parameter::boolean("differences", false,
                                 "The votes are reference less test, as DSCQS's are, so higher is worse."),
              Parameter::text("out", {}, "A folder for a report with plots.")},
      run_scores};
}

}  // namespace limen
