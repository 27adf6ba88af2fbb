#include <optional>

#include "analysis/fits/fit_report.h"
#include "cli/options.h"

namespace limen {
namespace {

Outcome run_fit(const Settings& options) {
  if (options.has("proportion") && options.given("threshold-f"))
    refuse("give --proportion or --threshold-f, not both.");
  const std::optional<double> lapse = lapse_from(options);
  const Family family = family_named(options.text("function"));
  const FitOptions fit{{{family, family == Family::kWeibull, options.number("guess"), lapse.value_or(0)}, !lapse},
                       options.number("threshold-f"),
                       options.number_or("proportion", kMissing),
                       options.integer("bootstrap"),
                       options.seed("seed")};
  return report_outcome(options, fit_report(options.text("COUNTS"), fit), optional_text(options, "out"),
                        {"conditions"});
}

}  // namespace

Command fit_command() {
  return {"fit",
          "Fit psychometric functions to counts or trials from any tool.",
          "limen fit counts.csv --function weibull --guess 0.5 --lapse free --out fits",
          {Parameter::text("COUNTS", {},
                           "A table of condition, level, correct and trials; or without trials, one row a trial.")
               .required(),
           Parameter::choice("function", "weibull", {"weibull", "normal", "logistic"}, "The psychometric function."),
           Parameter::number("guess", {}, "", "The proportion correct by chance.").within(0, 0.75).required(),
           Parameter::text("lapse", "0.01", "The lapse rate, or \"free\"."),
           Parameter::number("threshold-f", 0.5, "", "The threshold is where F is this.").within(0.001, 0.999),
           Parameter::number("proportion", {}, "", "The threshold is where the proportion correct is this.")
               .within(0.001, 0.999),
           Parameter::integer("bootstrap", 2000, "", "Bootstrap samples; 0 for no interval.").within(0, 1'000'000),
           seed_option(1, "Decides the bootstrap's samples."),
           Parameter::text("out", {}, "A folder for a report with plots.")},
          run_fit};
}

}  // namespace limen
