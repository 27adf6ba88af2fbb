#include "analysis/analysis.h"
#include "simulation/power.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr const char* kPlanted =
    R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.01, "conditions": {"masked": {"threshold": 0.052}}})";

std::vector<Journal> panel_of(const Plan& plan, std::string_view model, int observers, int first_seed = 0) {
  std::vector<Journal> journals(observers);
  for (int i = 0; i < observers; ++i) journals[i] = simulated_run(plan, model, first_seed + i, std::to_string(i));
  return journals;
}

TEST(Thresholds, APlantedElevationIsRecoveredByBothProceduresWhichAreCompared) {
  std::vector<Journal> journals =
      panel_of(plan_for(grating_protocol("{}", R"({"type": "pest"})", R"("repeats": 4)")), kPlanted, 20);
  for (Journal& journal :
       panel_of(plan_for(grating_protocol("{}", R"({"type": "limits"})", R"("repeats": 2)")), kPlanted, 20, 100))
    journals.push_back(std::move(journal));
  const Json report = analyse(journals, {}).to_json();
  for (const char* procedure : {"pest", "limits"})
    EXPECT_NEAR(row_with(report["elevations"], "procedure", procedure)["elevation"].number() / 1.3, 1, 0.05)
        << procedure;
  EXPECT_NEAR(report["mean_thresholds"].items()[0]["threshold"].number() / 0.04, 1, 0.05);
  int covered = 0;
  for (const Json& row : report["thresholds"].items()) {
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

TEST(Thresholds, IntervalsCoverTheTruthNeitherTooSeldomNorTooOften) {
  struct Coverage {
    double slope;
    double least;
    double most;
  };
  // 500 studies measure a coverage of 95% to within 2%. The slope's penalty is centred on 3.5, and away from there the
  // intervals are known to be off: docs/analysis.md has 91% at a slope of 2, and 98% at 6.
  for (const auto& [slope, least, most] : {Coverage{2, 0.90, 0.98}, {3.5, 0.92, 0.98}, {6, 0.92, 0.99}}) {
    for (const char* procedure : {R"({"type": "pest", "start": 0.16})", R"({"type": "quest_plus", "trials": 80})"}) {
      SCOPED_TRACE(fmt::format("{} at a slope of {}", procedure, slope));
      const Plan plan = plan_for(grating_protocol("{}", procedure));
      const Json model = json(kPlanted).set("slope", slope);
      const Json report = estimate_power(plan, *make_model(model, "", plan), {{1, 6}, {2}, 500, 1, 0, false}).to_json();
      for (const char* table : {"power", "single_observer"}) {
        ASSERT_EQ(report[table].size(), 2);
        for (const Json& row : report[table].items())
          EXPECT_THAT(row["coverage"].number(), AllOf(testing::Ge(least), testing::Le(most))) << row.dump();
      }
      // A panel's mean threshold has an interval that is wide on purpose. It must still miss at times, and be at most
      // half as wide again as the 3.92 errors that it needs.
      ASSERT_EQ(report["estimates"].size(), 4);
      for (const Json& row : report["estimates"].items()) {
        EXPECT_THAT(row["coverage"].number(), AllOf(testing::Ge(least), testing::Lt(1))) << row.dump();
        EXPECT_LT(row["interval_width"].number(), 1.5 * 3.92 * row["rms_error"].number()) << row.dump();
      }
    }
  }
}

TEST(Thresholds, EveryProcedureAndTaskFindsTheThreshold) {
  for (const NamedDesign& design : every_design()) {
    const Plan plan = plan_for(design.protocol);
    if (!plan.design()->has_levels()) continue;
    EXPECT_NEAR(
        analyse(panel_of(plan, design.model, 60), {}).to_json()["mean_thresholds"].items()[0]["threshold"].number() /
            0.04,
        1, 0.12)
        << design.name;
  }
  const Plan bits =
      plan_for(R"({"stimulus": {"type": "media", "reference": {"type": "pink_noise", "width": 32, "height": 32}},
                                 "procedure": {"track": "chroma_bits", "scale": "linear", "min_level": 2, "max_level": 12, "fixed_trials": 100}})");
  EXPECT_NEAR(analyse(panel_of(bits, R"({"type": "psychometric", "threshold": 6, "slope": 8})", 20), {})
                  .to_json()["mean_thresholds"]
                  .items()[0]["threshold"]
                  .number(),
              6, 0.2);
}

TEST(Thresholds, TracksAtALimitAreFlaggedAndGiveNoThreshold) {
  const Plan plan = plan_for(grating_protocol("{}", "{}"));
  for (const char* model : {R"({"type": "script", "correct": [1]})", R"({"type": "script", "correct": [0]})"}) {
    const Json report = analyse(panel_of(plan, model, 1), {}).to_json();
    EXPECT_TRUE(report["thresholds"].items()[0]["threshold"].is_null());
    EXPECT_THAT(report["thresholds"].items()[0]["flags"].text(),
                AllOf(HasSubstr("hit the limit"), HasSubstr("no threshold")));
    EXPECT_TRUE(report["elevations"].items()[0]["elevation"].is_null());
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
    const Json row = analyse(panel_of(plan, model, 30), {}).to_json()["additivity"].items().at(0);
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
  const Json row = analyse(journals, {}).to_json()["behaviour"].items()[0];
  EXPECT_EQ(row["side_bias"], true);
  EXPECT_EQ(row["median_response_time_s"], 0.75);
  EXPECT_LT(row["drift_z"].number(), -2);
}

TEST(Thresholds, DifferentProtocolsArePooledOnlyOnRequestAndTheMethodsAreWritten) {
  const std::vector<Journal> journals{
      simulated_run(plan_for(grating_protocol("{}", R"({"start": 0.1})")), kPlanted, 7, "a"),
      simulated_run(plan_for(grating_protocol("{}", R"({"start": 0.2})")), kPlanted, 8, "b")};
  EXPECT_EQ(analyse(journals, {}).to_json()["elevations"].size(), 2);
  const Report pooled = analyse(journals, {.pool = true});
  EXPECT_EQ(pooled.to_json()["elevations"].items().at(0)["observers"], 2);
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
      return estimate_power(plan, *make_model(json(design.model), "", plan), {{3, 16}, {1}, 60, 5, threads, false})
          .to_json()["power"];
    };
    const Json rows = power(1);
    EXPECT_EQ(rows.dump(), power(3).dump());
    const auto with = [&](int observers) { return row_with(rows, "observers", observers)["power"].number(); };
    EXPECT_GT(with(16), with(3) + 0.15);
  }
}

}  // namespace
}  // namespace limen::test
