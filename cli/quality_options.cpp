#include "cli/quality_options.h"

#include "cli/options.h"
#include "core/text.h"
#include "tables/layouts/metric_values.h"

namespace limen {

Parameters scaling_options() {
  return {
      Parameter::choice("scaling", "thurstone", {"thurstone", "bradley-terry"},
                        "The scaling model for paired comparisons: Thurstone Case V or Bradley-Terry."),
      Parameter::choice("prior", "jeffreys", {"jeffreys", "pwcmp", "none"},
                        "The prior that keeps a score difference finite when all answers for a pair agree. jeffreys "
                        "applies only if there is such a pair, and pwcmp is the prior of the pwcmp toolbox."),
      Parameter::integer("resamples", ScalingOptions().resamples, "",
                         "The number of bootstrap resamples of the observers, for the confidence intervals of paired "
                         "comparisons. With 0, the intervals come from the likelihood.")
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
  return {
      Parameter::text(
          "against", {},
          "The column or protocol key to plot quality against. By default, it is one whose name suggests a bit rate."),
      Parameter::text("curves", {},
                      "The columns, separated by commas, whose values each get their own curve. By default, a column "
                      "named codec or encoder is used."),
      Parameter::text(
          "anchor", {},
          "The anchor curve, against which bit-rate savings are measured. By default, it is the first curve.")};
}

FactorOptions factor_options_from(const Settings& options) {
  FactorOptions factors{optional_text(options, "against"), {}, optional_text(options, "anchor")};
  if (!options.has("curves")) return factors;
  for (const std::string& heading : split(options.text("curves"), ',')) factors.curves.emplace_back(trim(heading));
  return factors;
}

Parameter skip_unrated_option() {
  return Parameter::boolean(
      "skip-unrated", false,
      "Skip the metric values of stimuli that have no votes. Without this option, such stimuli are an error.");
}

Parameters metric_options() {
  return {Parameter::texts("metrics", {},
                           "A table of objective metrics, or a folder of VMAF logs, to evaluate against the subjective "
                           "scores. This option can be repeated."),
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
