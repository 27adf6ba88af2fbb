#include <map>
#include <set>

#include "analysis/analysis.h"
#include "reports/writers/result_json.h"
#include "tests/analysis/made_journals.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

std::string gabor_study(std::string_view stimulus, std::string_view task, std::string_view procedure,
                        std::string_view more = "") {
  return fmt::format(R"({{"stimulus": {{"type": "gabor", "size_deg": 1{}}}, "task": {}, "procedure": {}{}}})", stimulus,
                     task, procedure, more);
}

PatchTrial staged(const Plan& plan, const Trial& trial, std::optional<std::uint64_t> seed = 1) {
  return std::get<PatchTrial>(plan.paradigm().stage(trial, {seed}));
}

/// The largest contrast in the green channel.
double peak_contrast(const Movie& movie) {
  double peak = 0;
  for (std::size_t i = 0; i < movie.size().area(); ++i)
    peak = std::max(peak, std::abs(movie.steady->samples()[3 * i + 1] / movie.steady->at(0, 0, 1) - 1.0));
  return peak;
}

TEST(Tasks, AlternativesLieClockwiseOnACircleByTheTangent) {
  const Plan plan =
      plan_for(gabor_study(R"(, "position.y_deg": 2)",
                           R"({"type": "nafc", "alternatives": 6, "eccentricity_deg": 20, "first_deg": 90})", "{}",
                           R"(, "viewing": {"distance_screen_heights": 1})"),
               nominal_profile({1600, 1200}));
  const PatchTrial trial = staged(plan, {.target = 4, .level = 0.2});
  ASSERT_EQ(trial.appearances.size(), 6);
  for (int i = 0; i < 6; ++i) {
    const Appearance& patch = trial.appearances[i];
    EXPECT_EQ(patch.name, std::string(1, "ABCDEF"[i]));
    // The eye is 1200 pixels from the screen.
    EXPECT_NEAR(patch.area.centre_x(), 1200 * std::tan(radians(20)) * std::sin(radians(60 * i)), 1);
    EXPECT_NEAR(-patch.area.centre_y(),
                1200 * (std::tan(radians(20)) * std::cos(radians(60 * i)) + std::tan(radians(2))), 1);
    EXPECT_EQ(peak_contrast(trial.movies[patch.movie]) > 0.1, i == 4);
  }
  EXPECT_EQ(key_line(plan.protocol().method().task.choices).substr(0, 43),
            "Up, 1 or A: top      2 or B: 2 o'clock     ");
}

TEST(Tasks, AComparisonsStandardKeepsItsOwnValueWhileTheLevelMoves) {
  const Plan plan = plan_for(gabor_study(
      R"(, "contrast": 0.3, "frequency_cpd": 0)",
      R"({"type": "comparison", "presentation": "time", "standard": {"size_deg": 2}})", R"({"type": "up_down"})"));
  const PatchTrial trial = staged(plan, {.target = 1, .level = 0.1});
  EXPECT_NEAR(peak_contrast(trial.movies[trial.appearances[0].movie]), 0.3, 0.001);
  EXPECT_NEAR(peak_contrast(trial.movies[trial.appearances[1].movie]), 0.1, 0.001);
  EXPECT_EQ(trial.appearances[0].area.centre_x(), trial.appearances[1].area.centre_x());
  EXPECT_NEAR(trial.appearances[0].area.width, 2 * trial.appearances[1].area.width, 1);
  EXPECT_EQ(trial.test_interval, 1);
  EXPECT_EQ(plan.design()->conditions[0].standard, 0.3);
  EXPECT_EQ(plan.design()->procedure["n_down"], 1);
}

TEST(Tasks, ADiscriminationsLevelIsTheDifferenceFromTheStandard) {
  for (const double sign : {1, -1}) {
    const Plan plan = plan_for(
        gabor_study(R"(, "frequency_cpd": 0)", R"({"type": "2ifc", "standard": {"contrast": 0.3}})",
                    fmt::format(R"({{"type": "constant", "scale": "linear", "levels": {}, "trials_per_level": 800}})",
                                Json::array({0.01 * sign, 0.02 * sign, 0.03 * sign, 0.05 * sign, 0.1 * sign}).dump())));
    const PatchTrial trial = staged(plan, {.target = 1, .level = 0.1 * sign});
    EXPECT_NEAR(peak_contrast(trial.movies[trial.appearances[0].movie]), 0.3, 0.001);
    EXPECT_NEAR(peak_contrast(trial.movies[trial.appearances[1].movie]), 0.3 + 0.1 * sign, 0.001);
    const Report report =
        analyse({simulated_run(
                    plan, fmt::format(R"({{"type": "psychometric", "threshold": {}, "slope": 2}})", 0.03 * sign), 1)},
                {});
    EXPECT_NEAR(report_json(report)["thresholds"].items().at(0)["threshold"].number(), 0.03 * sign, 0.003);
    EXPECT_THAT(methods_of(report),
                AllOf(HasSubstr("The standard's contrast was 0.3, and the test's was that plus the level."),
                      HasSubstr("The contrast difference was varied")));
  }
}

TEST(Tasks, AnAnswerIsOnTheKeyThatItsNameSuggestsAndATableCanMoveIt) {
  const auto keys_of = [](const Plan& plan) { return key_line(plan.protocol().method().task.choices); };
  EXPECT_EQ(keys_of(plan_for(gabor_study("", R"({"type": "identification", "parameter": "frequency_cpd",
    "answers": ["4", "h", "fine"], "values": [4, 1, 8]})",
                                         "{}"))),
            "4: 4      H: h      3: fine");
  const Folder folder;
  const Json path = folder.put("conditions.csv", "name,task.keys.A,task.keys.B\nswapped,2,A\n");
  const std::string table = R"(, "conditions": )" + path.dump();
  EXPECT_EQ(keys_of(plan_for(gabor_study("", R"({"type": "2ifc"})", "{}", table))), "2: the first      A: the second");
}

TEST(Tasks, AnObserverWhoSeesNothingIsRightAtTheChanceRateAndTargetsAreEven) {
  for (
      const auto& [task, count] : std::vector<std::pair<std::string, int>>{
          {R"({"type": "nafc", "alternatives": 5})", 5},
          {R"({"type": "nifc", "alternatives": 4})", 4},
          {R"({"type": "oddity"})", 3},
          {R"({"type": "identification", "parameter": "axis", "answers": ["grey", "red", "blue"], "values": ["a", "cr1", "cr2"]})",
           3}}) {
    const Plan plan =
        plan_for(gabor_study("", task, R"({"type": "constant", "levels": [0.001, 0.002], "trials_per_level": 3000})"));
    EXPECT_EQ(plan.design()->guess, 1.0 / count);
    std::map<std::string, double> targets;
    double correct = 0;
    for (const TrialRecord& trial : simulated_run(plan, R"({"type": "psychometric", "threshold": 1})", 4).trials) {
      ++targets[trial.target];
      correct += static_cast<int>(trial.correct);
      EXPECT_EQ(trial.correct, trial.response == trial.target);
    }
    EXPECT_NEAR(correct / 6000, 1.0 / count, 0.02) << task;
    EXPECT_EQ(count_of(targets), count);
    for (const auto& target : targets) EXPECT_NEAR(target.second / 6000, 1.0 / count, 0.02) << task;
  }
}

TEST(Tasks, ConditionsOverrideTheTaskAndTheProcedure) {
  const Plan plan = plan_for(gabor_study("", R"({"type": "nafc"})", R"({"type": "pest", "fixed_trials": 20})", R"(,
    "conditions": [{"name": "few", "task.alternatives": 2, "procedure": {"start": 0.05}}, {"name": "many", "task": {"alternatives": 8}, "procedure.fixed_trials": 30}],
    "vary": {"task.duration_s": [0.2, 2]})"));
  const Design& design = *plan.design();
  ASSERT_THAT(names_of(design.conditions), ElementsAre("few, task.duration_s=0.2", "few, task.duration_s=2",
                                                       "many, task.duration_s=0.2", "many, task.duration_s=2"));
  EXPECT_EQ(design.guess_of(1), 0.5);
  EXPECT_EQ(design.guess_of(2), 0.125);
  EXPECT_EQ(design.task_of(2)["ramp_s"], 0.05);
  EXPECT_EQ(design.task_of(3)["ramp_s"], 0.25);
  EXPECT_EQ(staged(plan, {.condition = 1, .level = 0.1}).timeline.end(), 120);
  std::map<std::string, std::vector<double>> levels;
  for (const TrialRecord& trial : simulated_run(plan, R"({"type": "psychometric", "threshold": 0.03})", 2).trials)
    levels[trial.condition].push_back(trial.level);
  EXPECT_EQ(levels["few, task.duration_s=2"].front(), 0.05);
  EXPECT_EQ(levels["few, task.duration_s=2"].size(), 20);
  EXPECT_EQ(levels["many, task.duration_s=2"].size(), 30);
}

TEST(Tasks, ATrackedDurationIsLoggedAsItWasShownAndIsRecovered) {
  const Plan plan = plan_for(gabor_study(
      R"(, "contrast": 0.1)", R"({"type": "2ifc"})",
      R"({"type": "quest_plus", "track": "task.duration_s", "min_level": 0.005, "max_level": 0.5, "trials": 3000})"));
  const Journal journal =
      simulated_run(plan, R"({"type": "psychometric", "threshold": 0.06, "slope": 2, "lapse": 0.01})", 1);
  for (const TrialRecord& trial : journal.trials) {
    const double asked = present(trial.asked_level) ? trial.asked_level : trial.level;
    ASSERT_NEAR(60 * trial.level, std::max(1.0, std::round(60 * asked)), 1e-9);
  }
  EXPECT_NEAR(report_json(analyse({journal}, {}))["thresholds"].items().at(0)["threshold"].number(), 0.06, 0.003);
  EXPECT_EQ(staged(plan, {.level = 7.0 / 60}).timeline.last_stimulus().end, 7 + 30 + 7);
}

TEST(Tasks, MatchesAndSettingsAreRecoveredOnASignedScale) {
  const std::string range = R"("track": "orientation_deg", "scale": "linear", "min_level": -20, "max_level": 20)";
  const std::string model = R"({"type": "matcher", "pse": -6, "sd": 2})";
  for (const char* procedure : {R"("type": "quest_plus", "trials": 800)",
                                R"("type": "up_down", "steps": [4, 2], "min_reversals": 500, "max_trials": 2000)"}) {
    const Plan plan = plan_for(
        gabor_study(R"(, "contrast": 0.3)", R"({"type": "comparison"})", fmt::format("{{{}, {}}}", procedure, range)));
    const Json match = report_json(analyse({simulated_run(plan, model, 3)}, {}))["matches"].items().at(0);
    EXPECT_NEAR(match["pse"].number(), -6, 0.3) << procedure;
    EXPECT_NEAR(match["jnd"].number(), 0.6745 * 2, 0.25) << procedure;
  }
  const Plan plan = plan_for(gabor_study(R"(, "contrast": 0.3)", R"({"standard": {"orientation_deg": 0}, "step": 0.5})",
                                         fmt::format(R"({{"type": "adjustment", "trials": 400, {}}})", range)));
  const Journal journal = simulated_run(plan, model, 3);
  EXPECT_NEAR(journal.tracks.at(0).estimate, -6, 0.3);
  for (std::size_t i = 1; i < journal.trials.size(); ++i)
    ASSERT_LT(journal.trials[i].level * journal.trials[i - 1].level, -44);
}

TEST(Tasks, NoiseIsFreshInEachPatchTrialAndShowingAndComesAgainFromTheSeed) {
  const auto study = [](const char* refresh) {
    return plan_for(fmt::format(
        R"({{"stimulus": {{"type": "layers", "size_deg": 1, "layers": {{"signal": {{"type": "gabor", "in": "test"}},
      "noise": {{"type": "noise", "contrast": 0.1, "refresh": "{}"}}}}}}, "task": {{"type": "nifc"}}}})",
        refresh));
  };
  const auto noises = [](const Plan& plan) {
    std::set<float> different;
    for (const Trial& trial : {Trial{.level = 0.1}, Trial{.index = 1, .level = 0.1},
                               Trial{.attempt = {1, 1}, .level = 0.1}, Trial{.level = 0.1}}) {
      const PatchTrial shown = staged(plan, trial);
      EXPECT_EQ(shown.hash, plan.paradigm().stimulus_hash(trial, 1));
      for (const int foil : {1, 2}) different.insert(shown.movies[shown.appearances[foil].movie].steady->at(30, 30, 1));
    }
    return different.size();
  };
  EXPECT_EQ(noises(study("never")), 1);
  EXPECT_EQ(noises(study("trial")), 3);
  EXPECT_EQ(noises(study("patch")), 6);
}

TEST(Tasks, WhatDoesNotFitIsRefusedWithWhatWould) {
  const std::string tilt =
      R"({"type": "up_down", "track": "orientation_deg", "scale": "linear", "min_level": 0, "max_level": 45})";
  const std::string mask = R"("stimulus": {"type": "grating", "size_deg": 1, "contrast": 0.5})";
  const std::string signs = R"({"type": "identification", "parameter": "orientation_deg", "signs": [1, -1]})";
  const std::string strong = R"(, "contrast": 0.2)";
  for (
      const auto& [protocol, expected] : std::vector<std::pair<std::string, std::string>>{
          {gabor_study(strong, "{}", tilt), R"("type": "identification", "parameter": "orientation_deg")"},
          {gabor_study(R"(, "contrast": 0.2, "pedestal.contrast": 0.1)", "{}", tilt), "has no bearing on the answer"},
          {gabor_study(R"(, "contrast": 0.2, "masker.contrast": 0.1)", "{}", tilt), "no refusal"},
          {gabor_study(strong, R"({"standard": {"orientation_deg": 0}})", tilt), "no refusal"},
          {gabor_study(strong, R"({"standard": {"orientation_deg": 10}})", replace_all(tilt, ": 0,", ": -5,")),
           "easy at both ends"},
          {gabor_study(strong, R"({"standard": {"orientation_deg": 10}})",
                       replace_all(tilt, "45}", R"(45, "easier": "lower"})")),
           "always easier"},
          {gabor_study(strong, R"({"standard": {"orientation_deg": 0}})", replace_all(tilt, "45", "120")), "within 90"},
          {gabor_study(strong, signs, replace_all(tilt, "45", "60")), "within 45"},
          {gabor_study(R"(, "contrast": 0.2, "orientation_deg": 90)", signs, tilt), R"(either side of its "centre")"},
          {gabor_study(strong, R"({"standard": {"orientation_deg": 0, "frequency_cpd": 7}})", tilt),
           "task.standard.frequency_cpd: in condition"},
          {gabor_study(strong, R"({"standard": {"frequency_cpd": 7}})", tilt), "the standard turns with the test"},
          {gabor_study("", R"({"type": "identification", "parameter": "drift_hz", "values": [2, -2]})", "{}",
                       R"(, "vary": {"drift_hz": [1, 8]})"),
           R"(can set "task.values")"},
          {R"({"stimulus": {"type": "dots"}, "task": {"type": "identification", "parameter": "seed", "values": [1, 2]}, "procedure": {"max_level": 1}})",
           "drawn afresh"},
          {gabor_study("", R"({"type": "oddity", "presentation": "time", "eccentricity_deg": 2})", "{}"),
           "every patch in one place"},
          {gabor_study("", R"({"type": "comparison", "interval_gap_s": 1})", "{}"), "its patches together"},
          {gabor_study("", R"({"type": "oddity", "interval_gap_s": 1, "eccentricity_deg": 2})", "{}",
                       R"(, "vary": {"task.presentation": ["time", "space"]})"),
           "no refusal"},
          {R"({"stimulus": {"type": "landolt_c"}, "task": {"type": "2ifc"}, "procedure": {"min_level": 2, "max_level": 10}})",
           R"(Use "task": {"type": "identification")"},
          {R"({"stimulus": {"type": "dots"}, "task": {"type": "2ifc"}, "procedure": {"track": "direction_deg", "min_level": 1, "max_level": 90}})",
           "has no bearing"},
          {gabor_study("", R"({"type": "identification", "parameter": "orientation_deg", "values": [0, 180]})", "{}"),
           "orientation_deg does not tell them apart"},
          {gabor_study("", R"({"type": "identification", "parameter": "drift_hz", "values": [2, 2]})", "{}"),
           "does not tell them apart"},
          {gabor_study("", R"({"type": "identification", "parameter": "orientation_deg", "signs": [1, -1]})", "{}"),
           R"(Set "track": "orientation_deg")"},
          {gabor_study(strong, R"({"type": "identification", "parameter": "orientation_deg", "values": [1, -1]})",
                       tilt),
           R"("signs" in place of "values")"},
          {gabor_study("", R"({"type": "identification", "parameter": "orientation", "values": [1, -1]})", "{}"),
           R"(Did you mean "orientation_deg"?)"},
          {gabor_study("",
                       R"({"type": "identification", "parameter": "position.x_deg", "values": [-1, 1], "mask": {)" +
                           mask + "}}",
                       "{}"),
           "give the answer away"},
          {gabor_study("", R"({"type": "adjustment"})", "{}"), R"("type": "adjustment" in both)"},
          {gabor_study("", R"({"type": "2afc"})", R"({"type": "adjustment"})"), R"("type": "adjustment" in both)"},
          {gabor_study("", R"({"type": "nafc"})", R"({"type": "limits"})"), R"(Use the task "pair" or "yes_no")"},
          {gabor_study("", R"({"type": "comparison"})", R"({"track": "task.duration_s"})"),
           "cannot be compared or adjusted"},
          {gabor_study("", R"({"type": "comparison", "feedback": true})", "{}"), "no answer is right or wrong"},
          {gabor_study("", R"({"type": "comparison", "standard": {"contrast": 3}})", "{}"),
           "task.standard.contrast: 3 leaves this display's gamut"},
          {gabor_study("", R"({"type": "nafc", "alternatives": 12, "eccentricity_deg": 1})", "{}"), "overlap"},
          {gabor_study("", R"({"type": "nafc", "eccentricity_deg": 5})", "{}"), "do not fit on the screen"},
          {gabor_study("", R"({"duration_s": 0.1, "mask": {"delay_s": 0.05, )" + mask + "}}", "{}"),
           "in one place at one time"},
          {gabor_study("", R"({"duration_s": 0.1, "mask": {)" + mask + "}}",
                       R"({"track": "task.mask.delay_s", "scale": "linear", "min_level": -0.3, "max_level": 0.3})"),
           "in one place at one time"},
          {gabor_study("", R"({"duration_s": null, "mask": {)" + mask + "}}", "{}"), "cannot be followed by a mask"},
          {gabor_study("", "{}", R"({"track": "task.mask.delay_s"})"), "no effect without task.mask.stimulus"},
          {gabor_study("", R"({"cue.delay_s": 0.2})", "{}"),
           "task.cue.delay_s: this has no effect without task.cue.stimulus"},
          {gabor_study("", R"({"mask.stimulus": {"type": "grating", "size_deg": 1, "contrast": 2}})", "{}"),
           "task.mask.stimulus.contrast: 2 leaves this display's gamut"},
          {gabor_study("", R"({"adaptor": {)" + mask + "}}", "{}",
                       R"(, "vary": {"task.adaptor.stimulus.contrast": [0, 0.5]})"),
           R"(Set "order": "blocked")"},
          {gabor_study("", "{}", "{}", R"(, "vary": {"task.type": ["2ifc"]})"),
           "vary.task.type: this holds for the whole run"},
          {gabor_study("", "{}", "{}", R"(, "conditions": [{"procedure": {"scale": "db"}}])"),
           "conditions[0].procedure.scale: this holds for the whole run"},
          {gabor_study("", "{}", "{}", R"(, "conditions": [{"task.duration": 1}])"), R"(Did you mean "duration_s"?)"},
          {gabor_study("", "{}", R"({"track": "task.duration_s"})", R"(, "vary": {"task.duration_s": [1]})"),
           "the procedure moves this"},
          {gabor_study("", R"({"keys": {"C": ["1"]}})", "{}"), "no answer \"C\". Its answers are A, B"},
      }) {
    EXPECT_THAT(refusal([&, &text = protocol] { plan_for(text); }), HasSubstr(expected)) << protocol;
  }
}

TEST(Tasks, TheRefreshRateLimitsEveryPartAtEveryLevelAndLargeFlickerIsWarnedOf) {
  const auto at = [](double refresh_hz, const std::string& protocol) {
    Strings warnings;
    const std::string refused = refusal([&] { warnings = plan_for(protocol).paradigm().check_refresh(refresh_hz); });
    return refused + join(warnings, "");
  };
  const std::string fast = gabor_study(R"(, "drift_hz": -20, "flicker_hz": 10)", "{}", "{}");
  EXPECT_THAT(at(60.02, fast), HasSubstr("needs a refresh rate above 60 Hz"));
  EXPECT_EQ(at(75, fast), "no refusal");
  EXPECT_THAT(at(100, gabor_study("", "{}", R"({"track": "flicker_hz", "min_level": 1, "max_level": 55})")),
              HasSubstr("above 110 Hz"));
  EXPECT_THAT(
      at(60, gabor_study("", R"({"adaptor.stimulus": {"type": "grating", "size_deg": 1, "flicker_hz": 40}})", "{}")),
      HasSubstr("task.adaptor.stimulus.flicker_hz"));
  EXPECT_THAT(at(60, gabor_study("", "{}", R"({"track": "task.duration_s", "min_level": 0.002, "max_level": 0.02})")),
              HasSubstr("the same number of refreshes"));
  const std::string brief = gabor_study(R"(, "drift_hz": 4)", R"({"duration_s": 0.02})", "{}");
  EXPECT_THAT(at(60, brief), HasSubstr("cannot move"));
  EXPECT_EQ(at(100, brief), "no refusal");
  EXPECT_THAT(at(144, replace_all(brief, "0.02", "0.017")), HasSubstr("task.duration_s of 0.017 s comes to 0.0139 s"));
  // Neither end of this range is inside 3 to 30 Hz.
  EXPECT_THAT(
      at(144,
         R"({"viewing": {"mean_luminance_cd_m2": 50}, "stimulus": {"type": "grating", "size_deg": 8, "frequency_cpd": 0, "contrast": 0.8},
    "task": {"type": "2ifc"}, "procedure": {"track": "flicker_hz", "min_level": 1, "max_level": 60}})"),
      HasSubstr("epilepsy"));
}

}  // namespace
}  // namespace limen::test
