#include "cli/quality_options.h"

#include "analysis/metrics/metric_values.h"
#include "cli/options.h"
#include "core/text.h"

namespace limen {

Parameters scaling_options() {
  return {
      Parameter::choice("scaling", "thurstone", {"thurstone", "bradley-terry"},
                        "The model of paired comparisons: Thurstone's case V, or Bradley and Terry's."),
      Parameter::choice("prior", "jeffreys", {"jeffreys", "pwcmp", "none"},
                        "What keeps a unanimous pair's distance finite. jeffreys acts only where there is such a pair; "
                        "pwcmp is that toolbox's prior."),
      Parameter::integer(
          "resamples", ScalingOptions().resamples, "",
          "Resamples of the observers, for the intervals of paired comparisons. With 0 they come from the likelihood.")
          .within(0, 100'000)};
}

ScalingOptions scaling_options_from(const Settings& options) {
  constexpr int kFewestResamples = 20;
  const std::string& prior = options.text("prior");
  const int resamples = options.integer("resamples");
  if (resamples > 0 && resamples < kFewestResamples) refuse("--resamples: give 0, or {} at least.", kFewestResamples);
  return {{options.text("scaling") == "thurstone" ? ChoiceModel::kThurstone : ChoiceModel::kBradleyTerry,
           prior == "none" ? PairPrior::kNone : (prior == "pwcmp" ? PairPrior::kPwcmp : PairPrior::kJeffreys)},
          resamples};
}

Parameters factor_options() {
  return {Parameter::text("against", {},
                          "Plot quality against this column or key. By default, one that is named like a bit rate."),
          Parameter::text(
              "curves", {},
              "Draw a curve for each value of these columns, with commas between. By default, of one named codec."),
          Parameter::text("anchor", {}, "The curve that savings of bit rate are measured from. By default the first.")};
}

FactorOptions factor_options_from(const Settings& options) {
  FactorOptions factors{optional_text(options, "against"), {}, optional_text(options, "anchor")};
  if (!options.has("curves")) return factors;
  for (const std::string& heading : split(options.text("curves"), ',')) factors.curves.emplace_back(trim(heading));
  return factors;
}

Parameter skip_unrated_option() {
  return Parameter::boolean("skip-unrated", false,
                            "Leave out the metrics of stimuli that have no votes, which are otherwise refused.");
}

Parameters metric_options() {
  return {Parameter::texts("metrics", {},
                           "A table of objective metrics, or a folder of VMAF's logs, to be judged against the scores. "
                           "It may be repeated."),
          skip_unrated_option()};
}

GivenMetrics::GivenMetrics(const Settings& options, const TableOptions& reading)
    : skips_unrated_(options.boolean("skip-unrated")) {
  if (!options.has("metrics")) return;
  values_ = std::make_shared<MetricValues>();
  for (const std::string& path : options.value("metrics").texts()) values_->read(path, reading, account_);
}

void GivenMetrics::account_in(Report& report) {
  if (!values_) return;
  values_->account_for_rows(skips_unrated_, account_);
  report.notes.insert(report.notes.end(), account_.notes.begin(), account_.notes.end());
  report.warnings.insert(report.warnings.end(), account_.warnings.begin(), account_.warnings.end());
}

}  // namespace limen
