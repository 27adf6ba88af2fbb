#include "analysis/analysis.h"
#include "reports/writers/result_json.h"
#include "simulation/power.h"
#include "tests/analysis/made_journals.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr const char* kPlanted =
    R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.01, "conditions": {"masked": {"threshold": 0.052}}})";

TEST(Thresholds, APlantedElevationIsRecoveredByBothProceduresWhichAreCompared) {
  std::vector<Journal> journals =
      panel_of(plan_for(grating_protocol("{}", R"({"type": "pest"})", R"("repeats": 4)")), kPlanted, 20);
  for (Journal& journal :
       panel_of(plan_for(grating_protocol("{}", R"({"type": "limits"})", R"("repeats": 2)")), kPlanted, 20, 100))
    journals.push_back(std::move(journal));
  const Json report = report_json(analyse(journals, {}));
  for (const char* procedure : {"pest", "limits"})
    EXPECT_NEAR(row_with(report["elevations"], "procedure", procedure)["elevation"].number() / 1.3, 1, 0.05)
        << procedure;
  EXPECT_NEAR(report["mean_thresholds"].items()[0]["threshold"].number() / 0.04, 1, 0.05);
  int covered = 0;
  for (const Json& row : rows_of(report, "thresholds")) {
    const double low = row["ci_low"].number();
    const double high = row["ci_high"].number();
    // A few hundred trials fix a threshold to some percent, on either side: not exactly, and not to a factor of 1.5.
    for (const double reach : {row["threshold"].number() / low, high / row["threshold"].number()})
      EXPECT_THAT(reach, AllOf(testing::Gt(1.02), testing::Lt(1.5))) << row.dump();
    const double planted = row["condition"] == "masked" ? 0.052 : 0.04;
    covered += static_cast<int>(row["procedure"] == "pest" && low < planted && planted < high);
  }
  EXPECT_GE(covered, 34);  // Of 40. True 95% intervals fall short of this once in 300 panels.
  EXPECT_NEAR(row_with(report["procedure_comparison"], "condition", "masked")["threshold_ratio"].number(), 1, 0.1);
  EXPECT_THAT(report["warnings"].dump(), AllOf(HasSubstr("not pooled"), HasSubstr("simulated")));
}

TEST(Thresholds, EveryProcedureAndTaskFindsTheThreshold) {
  for (const NamedDesign& design : every_design()) {
    const Plan plan = plan_for(design.protocol);
    if (!plan.design()->has_levels()) continue;
    EXPECT_NEAR(
        report_json(analyse(panel_of(plan, design.model, 60), {}))["mean_thresholds"].items()[0]["threshold"].number() /
            0.04,
        1, 0.12)
        << design.name;
  }
  const Plan bits =
      plan_for(R"({"stimulus": {"type": "media", "reference": {"type": "pink_noise", "width": 32, "height": 32}},
                                 "procedure": {"track": "chroma_bits", "scale": "linear", "min_level": 2, "max_level": 12, "fixed_trials": 100}})");
  EXPECT_NEAR(report_json(analyse(panel_of(bits, R"({"type": "psychometric", "threshold": 6, "slope": 8})", 20),
                                  {}))["mean_thresholds"]
                  .items()[0]["threshold"]
                  .number(),
              6, 0.2);
}

TEST(Thresholds, TracksAtALimitAreFlaggedAndGiveNoThreshold) {
  const Plan plan = plan_for(grating_protocol("{}", "{}"));
  for (const char* model : {R"({"type": "script", "correct": [1]})", R"({"type": "script", "correct": [0]})"}) {
    const Json report = report_json(analyse(panel_of(plan, model, 1), {}));
    EXPECT_TRUE(report["thresholds"].items()[0]["threshold"].is_null());
    EXPECT_THAT(report["thresholds"].items()[0]["flags"].text(),
                AllOf(HasSubstr("hit the limit"), HasSubstr("no threshold")));
    EXPECT_THAT(report["warnings"].dump(),
                HasSubstr(contains(model, "[1]") ? "Every answer was correct: test lower levels"
                                                 : "Every answer was wrong: test higher levels"));
    EXPECT_TRUE(report["elevations"].items()[0]["elevation"].is_null());
  }
}

TEST(Thresholds, OneBeyondTheRangeHasABoundAndStillCountsInTheMean) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "pest"})"));
  const Json report =
      report_json(analyse(panel_of(plan, R"({"type": "psychometric", "threshold": 0.1, "condition_sd": 0.5,
                                                "conditions": {"masked": {"threshold": 0.28}}})",
                                   150),
                          {}));
  const Json& pooled = report["elevations"].items().at(0);
  EXPECT_EQ(pooled["observers"], 150);
  EXPECT_GT(pooled["censored"].number(), 30);
  // Dropping the censored ones would give about 2.3.
  EXPECT_NEAR(pooled["elevation"].number() / 2.8, 1, 0.1);
  const Json& own = row_with(report["thresholds"], "censored", "above");
  EXPECT_TRUE(own["threshold"].is_null() && own["ci_high"].is_null());
  EXPECT_THAT(own["ci_low"].number(), AllOf(testing::Gt(0.1), testing::Lt(0.6)));
  EXPECT_THAT(report["warnings"].dump(), HasSubstr("above max_level: test higher levels"));
}

TEST(Thresholds, AnyTwoConditionsCanBeContrasted) {
  const Plan plan = plan_for(R"({"stimulus": {"type": "grating", "size_deg": 0.5}, "repeats": 3,
      "conditions": [{"name": "a vs b"}, {"name": "c", "frequency_cpd": 1}, {"name": "d", "frequency_cpd": 5}]})");
  const std::vector<Journal> journals = panel_of(
      plan,
      R"({"type": "psychometric", "threshold": 0.04, "observer_sd": 0.5, "conditions": {"c": {"threshold": 0.06}}})",
      8);
  const Json rows = report_json(
      analyse(journals, {.thresholds = {.contrasts = {"a vs b vs c", "c vs d", "d vs a vs b"}}}))["contrasts"];
  EXPECT_NEAR(row_with(rows, "condition", "a vs b")["ratio"].number(), 1 / 1.5, 0.06);
  EXPECT_LT(row_with(rows, "condition", "a vs b")["p_masking"].number(), 0.001);
  EXPECT_GT(row_with(rows, "condition", "c")["p_masking"].number(), 0.999);
  EXPECT_NEAR(row_with(rows, "condition", "d")["p_masking"].number(), 0.5, 0.48);
  EXPECT_THAT(refusal([&] { analyse(journals, {.thresholds = {.contrasts = {"c vs e"}}}); }),
              HasSubstr(R"("a vs b", "c", "d")"));
}

TEST(Thresholds, NegativeLevelsHaveATrueCaption) {
  const Plan plan =
      plan_for(grating_protocol("{}", R"({"type": "pest", "scale": "linear", "min_level": -0.2, "max_level": -0.002,
      "initial_step": 0.02, "min_step": 0.0025, "max_step": 0.04, "fixed_trials": 100})"));
  const Json report = report_json(analyse(
      panel_of(plan, R"({"type": "psychometric", "threshold": -0.04, "conditions": {"masked": {"threshold": -0.06}}})",
               8),
      {}));
  EXPECT_NEAR(report["elevations"].items().at(0)["elevation"].number(), 1.5, 0.15);
  EXPECT_GT(report["elevations"].items().at(0)["p_masking"].number(), 0.99);
  EXPECT_THAT(report["captions"]["elevations"].text(), HasSubstr("above 1 is masking"));
}

TEST(Thresholds, ASignedScaleHasArithmeticMeansAndDifferences) {
  Design design = made_design(R"({"type": "2afc"})", R"({"type": "constant", "scale": "linear", "trials_per_level": 300,
      "levels": [-0.06, -0.04, -0.02, 0, 0.02, 0.04, 0.06, 0.08]})",
                              "contrast", 0.5);
  add_condition(design, "none");
  add_condition(design, "masked", R"({"masker.contrast": 0.1})").baseline = "none";
  std::vector<Journal> journals;
  for (const double threshold : {0.019, 0.026, 0.030, -0.017}) {
    journals.push_back(made_run(
        design, std::to_string(threshold), journals.size(), [&](int condition, TrialRecord& trial, Random& random) {
          answer_forced_choice(trial, {"A", "B"}, normal_cdf((trial.level - threshold - 0.02 * condition) / 0.015),
                               random);
        }));
  }
  const Json report = report_json(analyse(journals, {}));
  EXPECT_NEAR(report["mean_thresholds"].items().at(0)["threshold"].number(), 0.0145, 0.002);
  EXPECT_NEAR(report["elevations"].items().at(0)["difference"].number(), 0.02, 0.003);
  EXPECT_TRUE(report["elevations"].items().at(0).at("elevation").is_null());
  EXPECT_THAT(report["captions"]["elevations"].text(), AllOf(HasSubstr("above 0 is masking"), HasSubstr("Arithmetic")));
}

TEST(Thresholds, WrongSidesMeasureGuessingInAPairAndLimitsWarnOfIt) {
  const char* guesser = R"({"type": "psychometric", "threshold": 0.04, "guessing": 0.4})";
  const Json report = report_json(analyse(
      panel_of(plan_for(grating_protocol(R"({"type": "pair"})", R"({"fixed_trials": 150})")), guesser, 12), {}));
  EXPECT_NEAR(report["mean_thresholds"].items().at(0)["threshold"].number() / 0.04, 1, 0.05);
  EXPECT_NEAR(rms_of(report["thresholds"], "guess"), 0.2, 0.025);
  const Plan limits = plan_for(grating_protocol(R"({"type": "pair"})", R"({"type": "limits"})"));
  EXPECT_THAT(report_json(analyse(panel_of(limits, guesser, 2), {}))["warnings"].dump(), HasSubstr("often guessed"));
  EXPECT_THAT(report_json(analyse(panel_of(limits, kPlanted, 2), {}))["warnings"].dump(),
              Not(HasSubstr("often guessed")));
}

TEST(Thresholds, ProceduresAreComparedOnlyWhereAllElseIsAlike) {
  const Journal pest = simulated_run(plan_for(grating_protocol("{}", "{}")), kPlanted, 1);
  for (const auto& [task, more, cause] :
       {std::tuple("{}", R"("viewing": {"mean_luminance_cd_m2": 3})", "viewing.mean_luminance_cd_m2"),
        {R"({"type": "2ifc"})", "", "task.type"},
        {R"({"duration_s": 0.7})", "", "task.duration_s"},
        {"{}", R"("viewing": {"distance_screen_heights": 4})", "pixels per degree"}}) {
    const Json report = report_json(analyse(
        {pest, simulated_run(plan_for(grating_protocol(task, R"({"type": "up_down"})", more)), kPlanted, 2)}, {}));
    EXPECT_TRUE(report["procedure_comparison"].is_null()) << cause;
    EXPECT_THAT(report["notes"].dump(), HasSubstr(cause));
  }
}

TEST(Thresholds, TheJointEffectIsSetAgainstTheSumOfTheTwo) {
  const Plan plan = plan_for(
      R"({"stimulus": {"rms_contrast": 0.05, "size_deg": 0.5}, "vary": {"cr1.contrast": [0, 0.02], "cr2.contrast": [0, 0.1]}, "repeats": 4})");
  for (const double both : {0.064, 0.09}) {
    const std::string model = fmt::format(
        R"({{"type": "psychometric", "threshold": 0.04, "conditions": {{"cr1.contrast=0.02, cr2.contrast=0": {{"threshold": 0.056}},
      "cr1.contrast=0, cr2.contrast=0.1": {{"threshold": 0.048}}, "cr1.contrast=0.02, cr2.contrast=0.1": {{"threshold": {}}}}}}})",
        both);
    const Json row = report_json(analyse(panel_of(plan, model, 30), {}))["additivity"].items().at(0);
    EXPECT_NEAR(row["predicted"].number(), 1.6, 0.08);
    EXPECT_NEAR(row["excess"].number(), both / 0.04 - 1.6, 0.1);
    EXPECT_EQ(row["consistent_with_sum"].boolean(), both == 0.064);
  }
}

TEST(Thresholds, SideBiasResponseTimesAndDriftAreShown) {
  std::vector<Journal> journals =
      panel_of(plan_for(grating_protocol(
                   "{}", R"({"type": "constant", "levels": [0.02, 0.04, 0.08], "trials_per_level": 100})")),
               kPlanted, 1);
  for (TrialRecord& trial : journals[0].trials) {
    trial.timing.response_time_s = 0.75;
    if (trial.index < 450) continue;
    trial.response = "A";
    trial.correct = trial.target == "A";
  }
  const Json row = report_json(analyse(journals, {}))["behaviour"].items()[0];
  EXPECT_EQ(row["side_bias"], true);
  EXPECT_EQ(row["median_response_time_s"], 0.75);
  EXPECT_LT(row["drift_z"].number(), -2);
}

TEST(Thresholds, DifferentProtocolsArePooledOnlyOnRequestAndTheMethodsAreWritten) {
  const std::vector<Journal> journals{
      simulated_run(plan_for(grating_protocol("{}", R"({"start": 0.1})")), kPlanted, 7, "a"),
      simulated_run(plan_for(grating_protocol("{}", R"({"start": 0.2})")), kPlanted, 8, "b")};
  EXPECT_EQ(report_json(analyse(journals, {}))["elevations"].size(), 2);
  const Report pooled = analyse(journals, {.pool = true});
  EXPECT_EQ(report_json(pooled)["elevations"].items().at(0)["observers"], 2);
  EXPECT_THAT(pooled.sections.back().paragraphs.at(0),
              AllOf(HasSubstr("simulated"), HasSubstr("uncalibrated"), HasSubstr("62.83 pixels a degree"),
                    HasSubstr("PEST"), HasSubstr("step below 0.0625"), HasSubstr("seeds 7, 8"), Not(HasSubstr("{"))));
}

TEST(Power, DependsOnTheSeedAloneAndGrowsWithObservers) {
  for (const NamedDesign& design :
       {NamedDesign{"", grating_protocol("{}", "{}"), kPlanted},
        {"", every_design().back().protocol,
         R"({"type": "rater", "default_quality": 60, "quality": {"luma_bits=3, reference=pink_noise": 54}})"}}) {
    const Plan plan = plan_for(design.protocol);
    const auto power = [&](int threads) {
      return report_json(estimate_power(plan, *make_model(json(design.model), "", plan),
                                        {{3, 16}, {1}, 60, 5, threads, false}))["power"];
    };
    const Json rows = power(1);
    EXPECT_EQ(rows.dump(), power(3).dump());
    const auto with = [&](int observers) { return row_with(rows, "observers", observers)["power"].number(); };
    EXPECT_GT(with(16), with(3) + 0.15);
  }
}

}  // namespace
}  // namespace limen::test
