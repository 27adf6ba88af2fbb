#include <optional>

#include "analysis/fits/fit_report.h"
#include "cli/options.h"
#include "cli/table_options.h"
#include "core/text.h"

namespace limen {
namespace {

/// Sets the rule, and the rate if it is fixed.
void read_guess(const std::string& text, FitOptions& fit) {
  constexpr double kMostGuess = 0.75;
  if (text == "free" || text == "lapse") {
    if (!fit.posterior) refuse("--guess {}: only the posterior can estimate it. Add --posterior.", text);
    fit.guess = text == "free" ? GuessRule::kFree : GuessRule::kEqualToLapse;
    fit.model.form.guess = fit.model.form.lapse;
    return;
  }
  const std::optional<double> guess = parse_number(text);
  if (!guess || *guess < 0 || *guess > kMostGuess)
    refuse("--guess: \"{}\" is not \"free\", \"lapse\" or a rate from 0 to {}.", text, kMostGuess);
  fit.model.form.guess = *guess;
}

Outcome run_fit(const Settings& options) {
  if (options.has("proportion") && options.given("threshold-f"))
    refuse("give --proportion or --threshold-f, not both.");
  const std::optional<double> lapse = lapse_from(options);
  const Family family = family_named(options.text("function"));
  FitOptions fit{{{family, family == Family::kWeibull, 0, lapse.value_or(0)}, !lapse},
                 options.number("threshold-f"),
                 options.number_or("proportion", kMissing),
                 options.integer("bootstrap"),
                 options.seed("seed"),
                 options.boolean("posterior")};
  read_guess(options.text("guess"), fit);
  fit.overdispersion = !options.boolean("binomial");
  if (options.given("binomial") && !fit.posterior) refuse("--binomial has no effect without --posterior.");
  return report_outcome(options, fit_report(options.text("COUNTS"), fit, table_options_from(options)),
                        optional_text(options, "out"), {"conditions"});
}

}  // namespace

Command fit_command() {
  return {"fit", "Fit psychometric functions to counts or trials from any tool.",
          "limen fit counts.csv --function weibull --guess 0.5 --lapse free --out fits",
          Parameters{
              Parameter::text("COUNTS", {},
                              "A table of condition, level, correct and trials; or without trials, one row a trial.")
                  .required(),
              Parameter::choice("function", "weibull", {"weibull", "normal", "logistic"}, "The psychometric function."),
              Parameter::text("guess", {},
                              "The proportion correct by chance. With --posterior it may be \"free\", or \"lapse\" to "
                              "equal the lapse rate.")
                  .required(),
              Parameter::text("lapse", "0.01", "The lapse rate, or \"free\"."),
              Parameter::number("threshold-f", 0.5, "", "The threshold is where F is this.").within(0.001, 0.999),
              Parameter::number("proportion", {}, "", "The threshold is where the proportion correct is this.")
                  .within(0.001, 0.999),
              Parameter::boolean("posterior", false,
                                 "Use a Bayesian posterior with overdispersion, as psignifit does, in place of maximum "
                                 "likelihood and a bootstrap."),
              Parameter::boolean("binomial", false, "Leave overdispersion out of the posterior."),
              Parameter::integer("bootstrap", 2000, "", "Bootstrap samples; 0 for no interval.").within(0, 1'000'000),
              seed_option(1, "Decides the bootstrap's samples."),
              Parameter::text("out", {}, "A folder for a report with plots.")} +
              table_options("level, correct, trials, incorrect, proportion, condition, observer, protocol, catch"),
          run_fit};
}

}  // namespace limen
