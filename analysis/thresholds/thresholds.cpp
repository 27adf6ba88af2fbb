#include "analysis/thresholds/thresholds.h"

#include "analysis/fits/profile_likelihood.h"
#include "analysis/method_traits.h"
#include "analysis/thresholds/threshold_report.h"
#include "analysis/tracks.h"
#include "core/text.h"

namespace limen {
namespace {

/// Without a floor, one stray "yes" to an invisible stimulus would rule the fit.
constexpr double kLeastGuess = 0.01;
constexpr double kMostFalseAlarms = 0.5;

void flag(Cell& cell, const char* text) { cell.flags.emplace_back(text); }

Family family_for(const LevelRange& range, const ThresholdOptions& options) {
  return options.family.value_or(range.min_level < 0 ? Family::kNormal : Family::kWeibull);
}

/// Fits the cells of one condition.
class ThresholdFitter {
 public:
  ThresholdFitter(const Design& design, int condition, const LevelRange& range, const ThresholdOptions& options)
      : range_(range), options_(options), staircase_(traits_of(design, condition).staircase) {
    form_.family = family_for(range, options);
    if (form_.family == Family::kWeibull && range_.min_level < 0)
      refuse("--function weibull: the levels are negative. Use normal or logistic.");
    form_.on_log_level = form_.family == Family::kWeibull || range_.axis.is_logarithmic();
    form_.guess = std::max(design.guess_of(condition), kLeastGuess);
    form_.lapse = options.lapse;
  }

  void fit(Cell& cell) const {
    if (cell.stuck) return flag(cell, "no threshold: every track ended at a limit");
    double correct = 0;
    for (const Count& count : cell.counts) correct += count.correct;
    if (correct == 0 || correct == cell.trials || cell.counts.size() < 2) {
      return flag(cell, cell.counts.size() < 2 ? "no threshold: only one level was shown"
                                               : "no threshold: every answer was the same");
    }
    const double low_u =
        form_.u(form_.on_log_level && range_.min_level <= 0 ? range_.max_level / 1000 : range_.min_level);
    const double high_u = form_.u(range_.max_level);
    // A usual slope: a Weibull exponent of 3.5, or the same rise from 25% to 75% in another family.
    const auto rise = [](Family family) { return Sigmoid::inverse(family, 0.75) - Sigmoid::inverse(family, 0.25); };
    const double usual = rise(form_.family) *
                         (form_.on_log_level ? 3.5 / rise(Family::kWeibull) : 10 / (high_u - low_u)) *
                         (range_.axis.higher_is_easier() ? 1 : -1);
    const double spread = form_.on_log_level ? 6 : 20;
    FitModel model{form_, options_.free_lapse, std::min(usual / spread, usual * spread),
                   std::max(usual / spread, usual * spread)};
    model.form.guess = std::max(form_.guess, std::min(cell.false_alarm_rate, kMostFalseAlarms));

    const Fit fitted = fit_psychometric(cell.counts, model);
    const double estimate_u = form_.u(fitted.function.threshold(options_.f));
    if (!(estimate_u >= low_u && estimate_u <= high_u))
      return flag(cell, "no threshold: the fit puts it outside the range of levels");
    const double margin = (high_u - low_u) / 4;
    cell.function = fitted.function;
    cell.estimate =
        profile_interval(cell.counts, model, fitted, options_.f, {low_u - margin, high_u + margin, usual, staircase_});
    if (std::abs(std::log(fitted.function.slope / usual)) > 0.999 * std::log(spread))
      flag(cell, "slope held at its bound");
    if (cell.estimate.low < range_.min_level || cell.estimate.high > range_.max_level)
      flag(cell, "the interval reaches past the range of levels");
  }

 private:
  LevelRange range_;
  ThresholdOptions options_;
  bool staircase_;
  PsychometricFunction form_;
};

Cells fitted_cells(const Study& study, const ThresholdOptions& options) {
  Cells cells(study);
  std::vector<ThresholdFitter> fitters;
  fitters.reserve(cells.ranges.size());
  for (int condition = 0; condition < count_of(cells.ranges); ++condition)
    fitters.emplace_back(study.design, condition, cells.ranges[condition], options);
  cells.for_each([&](int condition, int observer) { fitters[condition].fit(cells.at[condition][observer]); });
  return cells;
}

/// What proportion correct the thresholds stand for.
std::string percent_correct_sentence(const Design& design, const ThresholdOptions& options) {
  NameIndex points;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const bool measured = traits_of(design, condition).has_catch_trials;
    const double guess = std::max(design.guess_of(condition), kLeastGuess);
    const double lapse = options.free_lapse ? 0 : options.lapse;
    points.add(fmt::format("{:.1f}% correct at a guess rate of {}{}{}", 100 * (guess + (1 - guess - lapse) * options.f),
                           significant(guess), options.free_lapse ? " with no lapses" : "",
                           measured ? ", and more where the observer's false alarms raised the guess rate" : ""));
  }
  return fmt::format("A threshold stands for {}.", join(points.names(), "; or "));
}

Findings analyse_thresholds(const Study& study, const AnalysisOptions& all_options) {
  const ThresholdOptions& options = all_options.thresholds;
  const Cells cells = fitted_cells(study, options);
  NameIndex families;
  for (const LevelRange& range : cells.ranges)
    families.add(replace_all(name_of(family_for(range, options)), "weibull", "Weibull"));
  const std::string percent = percent_correct_sentence(study.design, options);
  return threshold_findings(
      study, cells,
      {.caption = fmt::format("A maximum-likelihood fit to all trials, at F = {}, with a 95% profile-likelihood "
                              "interval; track_estimate is the mean of the tracks' own estimates, and p_correct is the "
                              "fit's proportion correct at the threshold.",
                              options.f),
       .sentences = fmt::format("Thresholds (F = {}) came from a maximum-likelihood {} fit to all of an observer's "
                                "trials, with the lapse rate {}, and have 95% profile-likelihood intervals. {} ",
                                options.f, join(families.names(), " or "),
                                options.free_lapse ? "free" : fmt::format("fixed at {}", options.lapse), percent),
       .criterion = " " + percent,
       .fitted = true});
}

}  // namespace

AnalysisKind thresholds_analysis() {
  return {"thresholds",
          analyse_thresholds,
          threshold_headlines(),
          choice_columns(),
          threshold_terms,
          [](const Study& study, const std::vector<int>& panels, const PowerTerms& terms) {
            return threshold_estimates(fitted_cells(study, {}).estimates(), panels, terms);
          }};
}

}  // namespace limen
