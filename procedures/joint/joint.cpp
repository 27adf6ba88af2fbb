#include "procedures/joint.h"

#include <algorithm>

#include "core/limits.h"
#include "procedures/joint/joint_run.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

TrackRecipe prepare_levels(const Settings& settings, const TrackContext& context) {
  if (context.finds_a_match) {
    refuse_at(settings.place().child("type"),
              "joint finds thresholds, and this task has no right answer. For a match, use quest_plus or up_down.");
  }
  const LevelRange range = LevelRange::from(settings, context.higher_is_easier);
  std::vector<double> levels = range.inside(context.rungs);
  if (!context.higher_is_easier) std::reverse(levels.begin(), levels.end());
  if (levels.empty()) levels = range.evenly_spaced(settings.integer("level_count"));
  return {range, settings.integer("trials"), true, levels};
}

std::vector<JointPlan::Quantity> quantities_of(const std::vector<TrackedCondition>& conditions,
                                               const Settings& settings) {
  const bool has_baselines =
      std::any_of(conditions.begin(), conditions.end(), [](const auto& c) { return c.baseline >= 0; });
  const std::string goal = settings.has("goal") ? settings.text("goal") : (has_baselines ? "elevations" : "thresholds");
  if (goal == "elevations" && !has_baselines)
    refuse_at(settings.place("goal"),
              "no condition has a baseline, so there are no elevations. Give them a \"baseline\".");
  if (goal == "parameters") {
    if (settings.has("precision"))
      refuse_at(settings.place("precision"),
                "this is the precision of elevations or thresholds. Make one of those the goal.");
    return {};
  }
  std::vector<JointPlan::Quantity> quantities;
  for (int i = 0; i < count_of(conditions); ++i) {
    const bool is_baseline =
        std::any_of(conditions.begin(), conditions.end(), [&](const auto& c) { return c.baseline == i; });
    if (goal == "thresholds") {
      quantities.push_back({i});
    } else if (conditions[i].baseline >= 0 || !is_baseline) {
      quantities.push_back({i, conditions[i].baseline});
    }
  }
  return quantities;
}

BeliefMaker belief_for(const JointPlan& plan, const Settings& settings) {
  std::optional<CurveLayout> layout;
  if (settings.has("smooth_over")) {
    std::vector<Json> keys;
    keys.reserve(plan.conditions.size());
    for (const TrackedCondition& condition : plan.conditions) keys.push_back(condition.keys);
    layout.emplace(keys, settings.value("smooth_over").texts(), settings.place("smooth_over"));
  }
  if (!settings.has("form")) {
    if (settings.has("form_grid")) refuse_at(settings.place("form_grid"), "this has no effect without \"form\".");
    return normal_belief(plan.conditions, plan.scale, layout ? &*layout : nullptr,
                         plan.wanted_sd > 0 ? plan.wanted_sd : kInfinity);
  }
  if (!layout || layout->keys().size() != 1)
    refuse_at(settings.place("form"),
              "a form is a function of one key. Name it, as in \"smooth_over\": [\"frequency_cpd\"].");
  if (settings.has("precision")) {
    refuse_at(settings.place("precision"),
              "a form's grid is too coarse to judge a precision by. Give \"trials\" alone, or leave \"form\" out.");
  }
  return form_belief(plan.conditions, *layout, form_named(settings.text("form")));
}

/// The median over a few simulated observers, with the assumed slope and every threshold in mid-range.
int trials_to_precision(const std::shared_ptr<const JointPlan>& plan) {
  std::vector<double> lengths;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Random random(0, "typical trials", seed);
    int trials = 0;
    for (const auto run = start_joint_run(plan, {.seed = seed}); !run->finished(); ++trials) {
      const Trial trial = run->next({});
      const TrackedCondition& condition = plan->conditions[trial.condition];
      const auto [bottom, top] = plan->scale.span_of(condition.recipe->range.limits());
      const auto [lower, upper] = assumed_asymptotes(condition);
      const double z = condition.settings->number("slope") * (plan->scale.position(trial.level) - (bottom + top) / 2);
      run->record({.level = trial.level,
                   .correct = random.chance(std::lerp(lower, upper, Sigmoid::at(Family::kWeibull, z).f)),
                   .is_catch = trial.is_catch});
    }
    lengths.push_back(trials);
  }
  return nearest_int(median(lengths));
}

RunRecipe prepare_joint(const std::vector<TrackedCondition>& conditions) {
  const Settings& settings = *conditions.front().settings;
  if (count_of(conditions) > limits::kJointConditions) {
    refuse_at(settings.place().child("type"), "joint takes at most {} conditions, and this protocol has {}.",
              limits::kJointConditions, conditions.size());
  }
  for (const TrackedCondition& condition : conditions) {
    if (condition.settings->integer("trials") == settings.integer("trials")) continue;
    refuse_at(condition.settings->place("trials"),
              "this is an observer's total, so it must be the same in every condition.");
  }
  auto plan = std::make_shared<JointPlan>(JointPlan{.conditions = conditions,
                                                    .scale = ThresholdScale(whole_range(conditions).limits()),
                                                    .quantities = quantities_of(conditions, settings),
                                                    .trials = settings.integer("trials"),
                                                    .opening_trials = settings.integer("opening_trials"),
                                                    .randomise = settings.boolean("randomise")});
  if (plan->opening_trials >= plan->trials)
    refuse_at(settings.place("trials"), "{} leaves none after the {} opening trials.", plan->trials,
              plan->opening_trials);
  const double precision = settings.number_or("precision", 0);
  plan->wanted_sd = plan->scale.is_signed() ? precision / plan->scale.unit() : std::log1p(precision);
  plan->belief = belief_for(*plan, settings);
  return {precision > 0 ? trials_to_precision(plan) : plan->trials,
          [plan](const RunOptions& options) { return start_joint_run(plan, options); }};
}

std::string describe_joint(const Json& settings) {
  std::string text =
      "one Bayesian procedure for all conditions, which chose each trial's level, from {level_count}, for its "
      "expected information, and its condition ";
  text += settings["randomise"] == false ? "" : "at random, ";
  text += settings["goal"] == "parameters" ? "by that information. "
                                           : "by the expected gain in the precision of the results. ";
  text += "It assumed a slope of about {slope} and a lapse rate of {lapse}";
  if (!settings["smooth_over"].is_null())
    text += settings["form"].is_null() ? ", and thresholds that were smooth over {smooth_over}"
                                       : ", and the form {form} over {smooth_over}";
  text += ". A run opened with {opening_trials} easy trials, and stopped after {trials} trials in all";
  return text + (settings["precision"].is_null() ? ". " : ", or once every posterior sd was at most {precision}. ");
}

Parameters joint_parameters() {
  return {
      Parameter::integer("trials", 400, "",
                         "The total number of trials for one observer, over all conditions and including catch trials.")
          .within(1, limits::kTrackTrials),
      Parameter::number(
          "precision", {}, "",
          "Stop before `trials` when the posterior standard deviation of every result is at most this value. It is a "
          "proportion, such as 0.1 for 10%, or a level if the range has both positive and negative levels.")
          .above(0, 1e9),
      Parameter::choice("goal", {}, {"elevations", "thresholds", "parameters"},
                        "What the trials are chosen to estimate; parameters maximises the expected information alone, "
                        "as QUEST+ does. By default it is elevations (of threshold) if any condition has a baseline, "
                        "and otherwise thresholds."),
      Parameter::texts("smooth_over", {},
                       "One or two numeric keys over which the threshold is assumed to vary smoothly. The analysis "
                       "makes the same assumption."),
      Parameter::choice("form", {}, names_of(forms()),
                        "A parametric function for the threshold, over the single key in smooth_over."),
      Parameter::object(
          "form_grid",
          "The grid of values for any of the parameters of `form`, as in `{\"peak_gain\": [50, 100, 200]}`."),
      Parameter::integer(
          "level_count", 61, "",
          "The number of stimulus levels to choose from. They are evenly spaced on the procedure's scale.")
          .within(2, 500),
      Parameter::integer(
          "opening_trials", 6, "",
          "The number of easy trials at the start of the run. Errors in them do not affect the choice of later trials.")
          .within(0, 1000),
      Parameter::number("slope", 3, "",
                        "The expected slope of the psychometric function, as a Weibull exponent. Without `form`, the "
                        "slope is also estimated during the run.")
          .within(0.1, 1000),
      Parameter::number("lapse", 0.02, "", "The lapse rate that the procedure assumes.").within(0.001, 0.25),
      Parameter::number("guess", {}, "",
                        "The guess rate (the lower asymptote). By default it is 1/n in a forced choice among n "
                        "alternatives, and otherwise 0.05.")
          .within(0.001, 0.5),
      Parameter::boolean(
          "randomise", true,
          "Choose each trial's condition at random, with a higher probability for the more informative conditions. If "
          "false, the most informative condition always comes next, which an observer may learn to predict."),
  };
}

}  // namespace

ProcedureKind joint_kind() {
  return {{"joint",
           "One Bayesian adaptive procedure for all conditions, which shares information between them and chooses each "
           "trial's condition and level to make the study's results most precise. `repeats` does not apply.",
           LevelRange::parameters() + joint_parameters()},
          prepare_levels,
          {.describe = describe_joint,
           .prepare_run = prepare_joint,
           .whole_run_keys = {"precision", "goal", "smooth_over", "form", "form_grid", "opening_trials", "randomise"}}};
}

}  // namespace limen
