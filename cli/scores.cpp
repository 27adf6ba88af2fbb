#include "analysis/ratings/score_report.h"
#include "cli/options.h"
#include "cli/table_options.h"
#include "core/text.h"

namespace limen {
namespace {

VoteScale scale_from(const Settings& options) {
  if (!options.has("scale")) return {};
  const std::vector<std::string> ends = split(options.text("scale"), ':');
  const auto end = [&](std::size_t i) {
    return ends.size() == 2 ? parse_number(trim(ends[i])).value_or(kMissing) : kMissing;
  };
  if (!(end(0) < end(1)))
    refuse("--scale: \"{}\" is not the lowest and the highest vote, such as 1:5.", options.text("scale"));
  return {end(0), end(1)};
}

Outcome run_scores(const Settings& options) {
  ScoreOptions scoring = score_options_from(options);
  scoring.scale_top = options.number_or("scale-top", kMissing);
  scoring.differences = options.boolean("differences");
  const VoteTableOptions reading{table_options_from(options), optional_text(options, "layout"), scale_from(options)};
  return report_outcome(options, votes_report(options.text("VOTES"), scoring, reading), optional_text(options, "out"),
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
              Parameter::text("scale", {}, "The lowest and the highest vote, as 1:5. A vote outside them is refused."),
              Parameter::choice("layout", {}, {"long", "wide", "transposed"},
                                "Whether a row is a vote, a stimulus or an observer, where that is in doubt."),
              Parameter::number("scale-top", {}, "",
                                "DMOS is test minus reference, plus this value. By default the top of --scale, or else "
                                "5, 10 or 100, by the highest vote."),
              Parameter::boolean("differences", false,
                                 "The votes are reference less test, as DSCQS's are, so higher is worse."),
              Parameter::text("out", {}, "A folder for a report with plots.")} +
          table_options("observer, stimulus, score, source, reference, hrc, dummy, votes"),
      run_scores};
}

}  // namespace limen
