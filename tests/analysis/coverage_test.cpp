#include "tests/support/studies.h"

// How well the posterior does on simulated studies. 400 studies measure a coverage of 95% to within about 2%.

namespace limen::test {
namespace {

using ::testing::Ge;
using ::testing::Le;

Json observer_with(double slope, double masked_slope, double lapse, double elevation = 1.3) {
  const Json masked = Json::object({{"threshold", 0.04 * elevation}, {"slope", masked_slope}});
  return Json::object({{"type", "psychometric"},
                       {"threshold", 0.04},
                       {"slope", slope},
                       {"lapse", lapse},
                       {"conditions", Json::object({{"masked", masked}})}});
}

std::string conditions_protocol(int count, std::string_view procedure) {
  Json contrasts = Json::array();
  for (int i = 0; i < count; ++i) contrasts.push(0.01 * i);
  return fmt::format(
      R"({{"stimulus": {{"type": "grating", "size_deg": 0.5}}, "vary": {{"masker.contrast": {}}}, "procedure": {}}})",
      contrasts.dump(), procedure);
}

struct Measurement {
  const char* name;
  const char* task;
  const char* procedure;
};

void PrintTo(const Measurement& measurement, std::ostream* out) { *out << measurement.name; }

using Coverage = testing::TestWithParam<Measurement>;

TEST_P(Coverage, HoldsAcrossSlopesAndLapses) {
  const Plan plan = plan_for(grating_protocol(GetParam().task, GetParam().procedure));
  for (const auto& [slope, masked_slope, lapse] :
       {std::tuple(1.3, 1.3, 0.01), {2, 2, 0}, {6, 6, 0.05}, {3.5, 1.3, 0.02}}) {
    SCOPED_TRACE(fmt::format("slopes {} and {}, lapse {}", slope, masked_slope, lapse));
    const Json report = power_of(plan, observer_with(slope, masked_slope, lapse), {1, 6}, 300);
    // docs/thresholds.md gives the cases that fall short of 92%: they have slopes that differ by a factor of nearly 3.
    const double least = slope == masked_slope ? 0.89 : 0.83;
    for (const char* table : {"power", "estimates"}) {
      for (const Json& row : rows_of(report, table)) {
        EXPECT_GE(row["coverage"].number(), least) << row.dump();
        // An interval that always covers by being very wide would be no use.
        if (row["observers"] == 1) continue;
        EXPECT_LT(std::log1p(row["interval_width"].number() / 100),
                  2 * 3.92 * std::log1p(row["rms_error"].number() / 100))
            << row.dump();
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Procedures, Coverage,
    testing::Values(
        Measurement{"Pest", "{}", R"({"type": "pest"})"},
        Measurement{"Quest", "{}", R"({"type": "quest_plus", "trials": 80})"},
        Measurement{"UpDownAmongFour", R"({"type": "nafc", "alternatives": 4, "eccentricity_deg": 1})",
                    R"({"type": "up_down"})"},
        Measurement{"ConstantYesNo", R"({"type": "yes_no"})",
                    R"({"type": "constant", "levels": [0.01, 0.02, 0.03, 0.04, 0.06, 0.12], "trials_per_level": 12})"},
        Measurement{"Joint", "{}", R"({"type": "joint", "trials": 160})"}),
    [](const auto& named) { return named.param.name; });

TEST(Accuracy, SixConditionsOfEightyQuestTrialsHaveAnErrorOfAboutNinePercent) {
  Json model = json(R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.01})");
  Json conditions = Json::object();
  for (int i = 1; i < 6; ++i)
    conditions.set(fmt::format("masker.contrast={}", 0.01 * i), Json::object({{"threshold", 0.04 + 0.004 * i}}));
  const Plan plan = plan_for(conditions_protocol(6, R"({"type": "quest_plus", "trials": 80})"));
  // The information in the trials bounds it at 6.3%, and separate fits give 14%.
  EXPECT_THAT(rms_of(power_of(plan, model.set("conditions", conditions), {1}, 400)["single_observer"], "rms_error"),
              AllOf(Ge(6.3), Le(10)));
}

TEST(Accuracy, PestAtNinetyPercentGivesElevationsAsGoodAsAtSeventyFive) {
  const auto error_at = [](double target) {
    const Plan plan = plan_for(conditions_protocol(6, fmt::format(R"({{"target": {}, "fixed_trials": 80}})", target)));
    return rms_of(
        power_of(plan, json(R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.01})"), {1}, 300)["power"],
        "rms_error");
  };
  EXPECT_LT(error_at(0.9), error_at(0.75));
}

TEST(Accuracy, FalseAlarmsThatDifferAreNotTakenForAnEffect) {
  const Plan plan = plan_for(grating_protocol(R"({"type": "yes_no"})", R"({"fixed_trials": 100})"));
  const Json model = json(R"({"type": "psychometric", "lapse": 0.01, "threshold": 0.04, "false_alarm": 0.02,
                              "conditions": {"masked": {"false_alarm": 0.2}}})");
  // The rate is about 8%. With one rate of false alarms for both conditions, it would be 83%.
  EXPECT_LE(power_of(plan, model, {8}, 400)["power"].items().at(0)["power"].number(), 0.11);
}

TEST(Accuracy, ObserversWhoDifferAreJudgedAgainstTheirOwnThresholdsAndCensoredOnesAreKept) {
  const Json model = json(R"({"type": "psychometric", "lapse": 0.01, "threshold": 0.1, "condition_sd": 0.5,
                              "conditions": {"masked": {"threshold": 0.25}}})");
  const Json report = power_of(plan_for(grating_protocol("{}", "{}")), model, {12}, 400);
  const Json& elevation = report["power"].items().at(0);
  EXPECT_NEAR(elevation["bias"].number(), 0, 5);
  EXPECT_THAT(elevation["coverage"].number(), AllOf(Ge(0.91), Le(0.98)));
  for (const Json& row : rows_of(report, "single_observer")) EXPECT_GE(row["coverage"].number(), 0.92);
  EXPECT_THAT(report["warnings"].dump(), HasSubstr("Move min_level or max_level"));
}

}  // namespace
}  // namespace limen::test
