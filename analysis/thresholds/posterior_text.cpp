#include "analysis/thresholds/posterior_text.h"

#include <map>

#include "core/text.h"
#include "procedures/joint/threshold_priors.h"

namespace limen {
namespace {

/// What proportion correct the thresholds stand for.
std::string percent_correct_sentence(const Design& design, const ThresholdOptions& options) {
  NameIndex points;
  const double lapse = options.lapse.value_or(0);
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const double guess = design.guess_of(condition);
    const double percent = 100 * (guess + (1 - guess - lapse) * options.f);
    points.add(guess > 0 ? fmt::format("{:.1f}% correct at a guess rate of {}", percent, significant(guess))
                         : fmt::format("{:.1f}% seen, before guessing", percent));
  }
  return fmt::format("A threshold stands for {}{}.", join(points.names(), "; or "),
                     options.lapse ? "" : ", or a little less for an observer who lapses");
}

std::string rate_sentences(const Design& design, const StudyPosterior& posterior, const ThresholdOptions& options) {
  const Priors& priors = options.priors;
  std::string text = options.lapse ? fmt::format("The lapse rate was fixed at {}. ", *options.lapse)
                                   : fmt::format(
                                         "Each observer had one lapse rate, of at most {}, whose prior was normal "
                                         "in log odds (median {}, sd {}, and half that between observers). ",
                                         kMostLapse, priors.lapse, priors.lapse_sd);
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const CellModel& model = posterior.model(condition);
    if (present(model.guess)) continue;
    return text + fmt::format(
                      "The guess rate was estimated in each condition, with the help of {0}, from a prior that was "
                      "normal in log odds (median {1}, sd {2}, and half that between observers); its sd between "
                      "conditions had a half-normal prior of scale {2}. ",
                      model.wrong_choices > 0 ? "the wrong choices" : "the catch trials", priors.guess,
                      priors.guess_sd);
  }
  return text;
}

std::string threshold_prior_sentences(const StudyPosterior& posterior, const Priors& priors, int observers) {
  const std::string_view unit =
      posterior.scale().is_signed() ? "Thresholds, in fifths of the range," : "Log thresholds";
  const std::string alike = fmt::format(
      "{0} were the sum of a vague common value, a term for the observer (sd {1}), one for the condition (whose sd had "
      "a "
      "half-normal prior of scale {1}) and one of their own (sd at least {2}). ",
      unit, priors.threshold_sd, priors.threshold_own_sd);
  std::string text = alike;
  if (const Curves* curves = posterior.curves()) {
    text = fmt::format("Each observer was analysed alone, with thresholds taken to follow {}. ", curves->description());
    if (observers > 1 && !curves->is_needed())
      text += "Means over observers came from a second model, with no curve. " + alike;
  }
  return text +
         fmt::format(
             "Each threshold had a chance of {} of departing from what the others suggested{}, with an sd of {:.2f}. ",
             Departures().share,
             posterior.curves() != nullptr ? fmt::format(" ({} from a curve)", Departures::from(true).share) : "",
             Departures().sd);
}

std::string observers_text(const std::vector<std::string>& names) {
  return fmt::format("{} ({})", counted(names.size(), "observer"), shortened(join(names, ", "), 80));
}

/// A warning if a condition's slope differs much from its baseline's. Otherwise the text is empty.
std::string unequal_slopes_warning(const Design& design, const Cells& cells) {
  constexpr double kNotableRatio = 1.5;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const int baseline = design.find_condition(design.conditions[condition].baseline);
    std::vector<double> log_ratios;
    for (int observer = 0; baseline >= 0 && observer < cells.observers.size(); ++observer) {
      const Cell& own = cells.at[condition][observer];
      const Cell& other = cells.at[baseline][observer];
      if (own.function && other.function && own.function->on_log_level)
        log_ratios.push_back(std::log(own.function->slope / other.function->slope));
    }
    if (!(std::abs(mean(log_ratios)) > std::log(kNotableRatio))) continue;
    return fmt::format(
        "The slope in the condition \"{}\" is about {} times its baseline's. Its elevation then depends on "
        "--threshold-f, "
        "and its interval may be too narrow if most trials were far from that point of the function.",
        design.conditions[condition].name, significant(std::exp(mean(log_ratios)), 2));
  }
  return "";
}

}  // namespace

ThresholdMethod posterior_method(const Study& study, const Cells& cells, const StudyPosterior& posterior,
                                 const ThresholdOptions& options) {
  const Priors& priors = options.priors;
  const std::string percent = percent_correct_sentence(study.design, options);
  std::string sentences = fmt::format(
      "Thresholds (F = {}) are posterior modes, with central 95% credible intervals, from one Bayesian model of all "
      "trials with a {} function, computed by quadrature and expectation propagation (Minka 2001). {} The slope, as a "
      "Weibull exponent, had a log-normal prior (median {}, sd {}); its logarithm differed between observers with an "
      "sd "
      "of {}, and between conditions with an sd that had a half-normal prior of scale {}. ",
      options.f, replace_all(name_of(posterior.model(0).family), "weibull", "Weibull"), percent, priors.slope,
      priors.slope_sd_on(posterior.scale()), priors.slope_observer_sd, priors.slope_condition_sd);
  sentences += rate_sentences(study.design, posterior, options) +
               threshold_prior_sentences(posterior, priors, cells.observers.size());
  if (cells.observers.size() > 1) {
    sentences += fmt::format(
        "Observers were a normal random effect, whose sd had a half-normal prior of scale {}. Their variances had a "
        "common factor with Jeffreys's prior, so a mean over observers has Student's t as its posterior. ",
        priors.threshold_sd);
  }
  return {.caption = fmt::format("The posterior mode at F = {}, with its 95% credible interval; a censored threshold "
                                 "has only one end of that. ml_threshold is a maximum-likelihood fit to these trials "
                                 "alone, track_estimate is the mean of the tracks' own estimates, and p_correct is the "
                                 "proportion correct at the threshold.",
                                 options.f),
          .sentences = sentences,
          .criterion = " " + percent,
          .fitted = true};
}

std::vector<std::string> posterior_warnings(const Design& design, const Cells& cells, const StudyPosterior& posterior,
                                            const Priors& priors) {
  constexpr std::size_t kMostWarnings = 8;
  std::vector<std::string> warnings;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    std::map<std::pair<int, bool>, std::vector<std::string>> by_cause;
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const int side = posterior.of(observer).censoring(condition, observer);
      if (side != 0)
        by_cause[{side, censoring_side(cells.at[condition][observer].counts) == side}].push_back(
            cells.observers[observer]);
    }
    for (const auto& [cause, names] : by_cause) {
      const auto [side, all_alike] = cause;
      const bool higher = (side > 0) == design.higher_is_easier;
      const std::string what =
          all_alike ? fmt::format("Every answer was {}", side > 0 ? "wrong" : "correct")
                    : fmt::format("The threshold lies {}", higher ? "above max_level" : "below min_level");
      warnings.push_back(fmt::format(
          "{}: test {} levels. This is so in the condition \"{}\" for {}. {}", what, higher ? "higher" : "lower",
          design.conditions[condition].name, observers_text(names),
          count_of(names) == cells.observers.size()
              ? "The threshold is censored, so only a bound is given."
              : "Such thresholds count in the means as censored, which assumes that observers spread normally."));
    }
  }
  if (warnings.size() > kMostWarnings) {
    warnings.resize(kMostWarnings);
    warnings.emplace_back("More thresholds are censored. The table of thresholds lists them.");
  }
  const double spread = std::hypot(priors.slope_sd_on(posterior.scale()), priors.slope_observer_sd);
  MixtureMoments slopes;
  for (int observer = 0; observer < cells.observers.size(); ++observer) {
    if (const double own = posterior.of(observer).mean_log_slope(observer); present(own)) slopes.add(1, own);
  }
  if (const double log_slope = slopes.normal().mean;
      slopes.weight() > 0 && std::abs(log_slope - std::log(priors.slope)) > kZ95 * spread) {
    warnings.push_back(
        fmt::format("The slopes are about {}, as Weibull exponents, which the prior (median {}) makes unlikely. Set "
                    "--prior-slope to "
                    "what is usual for this task, and see whether the results change.",
                    significant(std::exp(log_slope), 2), priors.slope));
  }
  if (std::string warning = unequal_slopes_warning(design, cells); !warning.empty())
    warnings.push_back(std::move(warning));
  if (!posterior.converged()) {
    warnings.emplace_back(
        "The posterior did not settle, so its values are rough. This can happen when the answers follow no "
        "psychometric "
        "function; look at the plots.");
  }
  return warnings;
}

}  // namespace limen
