#include "simulation/power.h"

#include <algorithm>
#include <mutex>

#include "analysis/ratings/rating_report.h"
#include "analysis/thresholds/elevations.h"
#include "core/limits.h"
#include "core/log.h"
#include "core/parallel.h"
#include "session/trial_loop.h"

namespace limen {
namespace {

/// A condition set against another. Its size is a ratio of thresholds, or a difference of scores.
struct Effect {
  int condition;
  int against;
};

/// What one simulated study found with one number of observers.
struct Findings {
  /// By condition: the first observer's own, and over all observers.
  std::vector<Interval> own;
  std::vector<Interval> pooled;
  std::vector<Interval> effects;
  double trials_each = 0;
};

/// A threshold is set against its baseline, or the first condition if none has one. A score is set against the best of
/// its source, or the best of all if it is alone in it.
std::vector<Effect> effects_of(const Design& design, const Model& model) {
  std::vector<Effect> effects;
  const int count = count_of(design.conditions);
  const bool has_baselines = std::any_of(design.conditions.begin(), design.conditions.end(),
                                         [](const auto& c) { return !c.baseline.empty(); });
  const double sign = design.procedure_type() == "dscqs" ? -1 : 1;
  for (int i = 0; i < count; ++i) {
    int against = has_baselines ? design.find_condition(design.conditions[i].baseline) : 0;
    if (design.is_rating()) {
      const auto same_source = [&](const ConditionRecord& c) { return c.source == design.conditions[i].source; };
      const bool alone = std::count_if(design.conditions.begin(), design.conditions.end(), same_source) == 1;
      against = -1;
      for (int j = 0; j < count; ++j) {
        if ((alone || same_source(design.conditions[j])) &&
            (against < 0 || sign * model.truth(j) > sign * model.truth(against)))
          against = j;
      }
    }
    if (against >= 0 && against != i) effects.push_back({i, against});
  }
  return effects;
}

Findings threshold_findings(ThresholdResults results, int observers, const std::vector<Effect>& effects) {
  Findings found;
  for (int condition = 0; condition < count_of(results.cells); ++condition) {
    results.cells[condition].resize(observers);
    found.own.push_back(results.cells[condition][0].threshold);
    found.pooled.push_back(pooled_threshold(results, condition).overall);
  }
  for (const Effect& effect : effects)
    found.effects.push_back(pooled_ratio(results, effect.condition, effect.against).overall);
  return found;
}

Findings rating_findings(Study study, int observers, const std::vector<Effect>& effects) {
  study.journals.resize(observers);
  const RatingStudy rated(study, {.student = true});
  Findings found;
  for (const StimulusScores& stimulus : rated.scores.stimuli) found.pooled.push_back(stimulus.screened.interval());
  std::vector<std::vector<double>> means(found.pooled.size(), std::vector<double>(observers));
  for (const CastVote& vote : rated.votes.votes)
    means[vote.stimulus][vote.observer] += vote.score / study.design.repeats;
  for (const Effect& effect : effects) {
    std::vector<double> differences;
    for (int observer = 0; observer < observers; ++observer) {
      if (!rated.scores.observers[observer].rejected)
        differences.push_back(means[effect.condition][observer] - means[effect.against][observer]);
    }
    found.effects.push_back(mean_interval(differences));
  }
  return found;
}

/// One study, analysed for each number of observers: the smaller panels are the first few of the largest.
std::vector<Findings> simulate_study(const Plan& plan, const Model& model, const std::shared_ptr<const Design>& design,
                                     const PowerRequest& request, const std::vector<Effect>& effects,
                                     std::uint64_t seed) {
  std::vector<Journal> journals(*std::max_element(request.observers.begin(), request.observers.end()));
  Study study{"", *design, {}};
  for (std::size_t i = 0; i < journals.size(); ++i) {
    const Journal start{
        .session = {.observer = std::to_string(i), .seed = Random(seed, "observers", i).seed(), .design = design}};
    journals[i] = start;
    MemorySink sink(journals[i]);
    run_trials(plan, start, *model.observer(start.session.seed), sink);
    study.journals.push_back(&journals[i]);
  }
  const ThresholdResults thresholds = design->is_rating() ? ThresholdResults() : estimate_thresholds(study, {});
  std::vector<Findings> findings;
  for (const int observers : request.observers) {
    findings.push_back(design->is_rating() ? rating_findings(study, observers, effects)
                                           : threshold_findings(thresholds, observers, effects));
    for (int i = 0; i < observers; ++i) findings.back().trials_each += 1.0 * count_of(journals[i].trials) / observers;
  }
  return findings;
}

/// How a set of estimates stands to the truth. Ratios are compared in percent, and scores in their own unit.
Json accuracy(const std::vector<Interval>& estimates, double truth, bool as_ratio) {
  const auto distance = [&](double a, double b) { return as_ratio ? std::log(a / b) : a - b; };
  const auto shown = [&](double d) { return as_ratio ? 100 * std::expm1(d) : d; };
  std::vector<double> errors;
  std::vector<double> squares;
  std::vector<double> widths;
  double covered = 0;
  for (const Interval& estimate : estimates) {
    if (!present(distance(estimate.value, truth))) continue;
    errors.push_back(distance(estimate.value, truth));
    squares.push_back(square(errors.back()));
    if (estimate.bounded()) widths.push_back(std::abs(distance(estimate.high, estimate.low)));
    covered += static_cast<int>(estimate.covers(truth));
  }
  const auto missing = std::count_if(estimates.begin(), estimates.end(),
                                     [](const Interval& estimate) { return !present(estimate.value); });
  return Json::object({{"truth", truth},
                       {"bias", shown(mean(errors))},
                       {"rms_error", shown(std::sqrt(mean(squares)))},
                       {"interval_width", shown(median(widths))},
                       {"coverage", covered / count_of(widths)},
                       {"no_estimate", static_cast<double>(missing) / count_of(estimates)}});
}

class PowerTables {
 public:
  PowerTables(const Plan& plan, const Model& model, std::vector<Effect> effects)
      : plan_(plan), design_(*plan.design()), model_(model), effects_(std::move(effects)), panels_(effects_.size()) {
    const std::string units =
        design_.is_rating()
            ? "Bias, error and the median width of the 95% interval are in score units. "
            : "Bias, error and the median width of the 95% interval (its top over its bottom) are in percent. ";
    power_.caption =
        "Simulated. power is the chance that the 95% interval excludes no effect, on the right side; where the model "
        "has no effect, it is the "
        "false-positive rate. " +
        units + "Trials and minutes are for one observer.";
    pooled_.caption = "Simulated. Over all observers. " + units + "coverage is how often the interval holds the truth.";
    own_.caption =
        "Simulated. One observer's threshold, against the population's; so observer_sd counts as error here. " + units;
  }

  void add(int repeats, int observers, bool first_panel, const std::vector<const Findings*>& studies) {
    const auto gather = [&](std::vector<Interval> Findings::*which, std::size_t i) {
      std::vector<Interval> estimates;
      estimates.reserve(studies.size());
      for (const Findings* study : studies) estimates.push_back((study->*which)[i]);
      return estimates;
    };
    const bool as_ratio = !design_.is_rating();
    double trials = 0;
    for (const Findings* study : studies) trials += study->trials_each / count_of(studies);
    const Json cost = Json::object(
        {{"trials", trials}, {"minutes", plan_.expected_minutes(repeats) * trials / plan_.expected_trials(repeats)}});
    for (int i = 0; i < count_of(design_.conditions); ++i) {
      const Json key = Json::object({{"condition", design_.conditions[i].name}, {"repeats", repeats}});
      pooled_.rows.push(Json(key)
                            .set("observers", observers)
                            .merge(accuracy(gather(&Findings::pooled, i), model_.truth(i), as_ratio))
                            .merge(cost));
      if (as_ratio && first_panel)
        own_.rows.push(Json(key).merge(accuracy(gather(&Findings::own, i), model_.truth(i), true)));
    }
    for (std::size_t i = 0; i < effects_.size(); ++i) {
      const auto [condition, against] = effects_[i];
      const double none = as_ratio ? 1 : 0;
      const double truth =
          as_ratio ? model_.truth(condition) / model_.truth(against) : model_.truth(condition) - model_.truth(against);
      const std::vector<Interval> estimates = gather(&Findings::effects, i);
      const auto finds = [&](const Interval& e) {
        return (e.low > none && !(truth < none)) || (e.high < none && !(truth > none));
      };
      const Interval power = proportion_interval(
          static_cast<double>(std::count_if(estimates.begin(), estimates.end(), finds)), count_of(estimates));
      power_.rows.push(Json::object({{"condition", design_.conditions[condition].name},
                                     {"against", design_.conditions[against].name},
                                     {"repeats", repeats},
                                     {"observers", observers},
                                     {"power", power.value}})
                           .merge(accuracy(estimates, truth, as_ratio))
                           .merge(cost));
      Panel& panel = panels_[i];
      if (panel.curves.empty())
        panel = {design_.conditions[condition].name,
                 {"Observers"},
                 {"Chance of finding the effect", false, -0.03, 1.03},
                 {},
                 0.8};
      if (first_panel)
        panel.curves.push_back(
            {fmt::format("repeats: {}", repeats), Curve::Style::kLinePoints, count_of(panel.curves), {}});
      panel.curves.back().points.push_back({1.0 * observers, power});
    }
  }

  std::vector<Section> sections() const {
    const Figure figure{"power", "Chance of finding each effect",
                        "With the simulation's own 95% intervals. The dashed line is 80%.", panels_,
                        "Simulated answers"};
    return {{.heading = "Effects", .tables = {power_}, .figures = {figure}},
            {.heading = "Estimates", .tables = {pooled_, own_}}};
  }

 private:
  const Plan& plan_;
  const Design& design_;
  const Model& model_;
  std::vector<Effect> effects_;
  std::vector<Panel> panels_;
  ResultTable power_{"power", "Effects"};
  ResultTable pooled_{"estimates", "Estimates by condition"};
  ResultTable own_{"single_observer", "One observer's estimates"};
};

}  // namespace

Report estimate_power(const Plan& plan, const Model& model, const PowerRequest& request) {
  const int most_repeats = *std::max_element(request.repeats.begin(), request.repeats.end());
  const double study_trials =
      plan.expected_trials(1) * most_repeats * *std::max_element(request.observers.begin(), request.observers.end());
  if (study_trials > limits::kTrials)
    refuse("one study would have about {:.0f} trials, past the limit of {}. Try fewer observers or repeats.",
           study_trials, limits::kTrials);
  const std::vector<Effect> effects = effects_of(*plan.design(), model);
  PowerTables tables(plan, model, effects);
  std::mutex progress_mutex;
  int done = 0;
  for (const int repeats : request.repeats) {
    auto design = std::make_shared<Design>(*plan.design());
    design->repeats = repeats;
    std::vector<std::vector<Findings>> studies(request.studies);
    parallel_for(
        request.studies,
        [&](int study) {
          studies[study] =
              simulate_study(plan, model, design, request, effects, Random(request.seed, "studies", study).seed());
          const std::scoped_lock lock(progress_mutex);
          if (request.show_progress)
            log_progress("Simulated studies", ++done, request.studies * count_of(request.repeats));
        },
        request.threads);
    for (std::size_t panel = 0; panel < request.observers.size(); ++panel) {
      std::vector<const Findings*> findings;
      findings.reserve(studies.size());
      for (const std::vector<Findings>& study : studies) findings.push_back(&study[panel]);
      tables.add(repeats, request.observers[panel], panel == 0, findings);
    }
  }
  Report report{"Power of: " + plan.design()->title, model.warnings(), plan.notes(), tables.sections()};
  report.warnings.insert(report.warnings.begin(),
                         fmt::format("Everything here is simulated: {} studies for each design, from the seed {}. It "
                                     "is only as true as the model.",
                                     request.studies, request.seed));
  return report;
}

}  // namespace limen
