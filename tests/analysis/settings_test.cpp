#include "analysis/kinds.h"
#include "publishing/trials_csv.h"
#include "reports/writers/result_json.h"
#include "tests/analysis/made_journals.h"

namespace limen::test {
namespace {

Design adjustment_design(std::string_view range, const std::string& tracked = "contrast") {
  Design design = made_design(R"({"type": "adjustment", "duration_s": null})",
                              json(R"({"type": "adjustment", "trials": 4})").merge(json(range)).dump(), tracked);
  add_condition(design, "only");
  return design;
}

/// A run in which each condition has the same settings.
Journal run_of_settings(const Design& design, const std::string& observer, const std::vector<double>& settings) {
  return made_run(design, observer, 0, count_of(settings), [&](int condition, TrialRecord& trial, Random&) {
    trial.level = design.procedure_of(condition)["max_level"].number();
    trial.setting = settings[trial.index % settings.size()];
    trial.response = "set";
  });
}

TEST(Adjustment, SettingsAreAveragedOnTheProceduresScale) {
  Design design = adjustment_design(R"({"scale": "log2", "min_level": 0.001, "max_level": 0.9})");
  design.conditions[0].standard = 0.05;
  const std::vector journals{run_of_settings(design, "a", {0.01, 0.02, 0.04}),
                             run_of_settings(design, "b", {0.04, 0.16})};
  const Json report = report_json(analyse(journals, {}));
  const Json& row = row_with(report["settings"], "observer", "a");
  EXPECT_NEAR(row["mean"].number(), 0.02, 1e-12);
  EXPECT_NEAR(row["sd"].number(), 1, 1e-12);
  // Student's t for two degrees of freedom is 4.3027.
  EXPECT_NEAR(std::log2(row["ci_high"].number() / 0.02), 4.3027 / std::sqrt(3), 1e-4);
  EXPECT_EQ(Json::array({row["sd_unit"], row["n"], row["at_limit"], row["flags"]}),
            json(R"(["log2 units", 3, 0, ""])"));
  EXPECT_NEAR(report["mean_settings"].items().at(0)["mean"].number(), 0.04, 1e-12);
  EXPECT_NEAR(report["mean_settings"].items()[0]["ratio"].number(), 0.8, 1e-12);
  EXPECT_THAT(trials_csv(journals).text, AllOf(HasSubstr("track,level,setting,"), HasSubstr(",0,0.9,0.16,")));
}

TEST(Adjustment, SignedSettingsGiveArithmeticMeansAndDifferences) {
  Design design = adjustment_design(R"({"scale": "linear", "min_level": -20, "max_level": 20})", "orientation_deg");
  design.conditions[0].standard = 2;
  const std::vector journals{run_of_settings(design, "a", {-5, -1}), run_of_settings(design, "b", {0, 2})};
  EXPECT_EQ(report_json(analyse(journals, {}))["mean_settings"].items().at(0)["mean"], -1);
  const AnalysisKind& analysis = analysis_of(design);
  const PowerTerms terms = analysis.power_terms(design, {0});
  EXPECT_FALSE(terms.as_ratio);
  const std::vector<PanelEstimates> panels =
      analysis.estimate(group_into_studies(journals, false).at(0), {}, {1, 2}, terms);
  EXPECT_EQ(panels.at(0).effects.at(0).value, -5);
  EXPECT_EQ(panels.at(1).effects.at(0).value, -3);
}

TEST(Adjustment, SettingsAtAConditionsOwnLimitAreFlagged) {
  Design design = adjustment_design(R"({"scale": "log10", "min_level": 0.001, "max_level": 0.9})");
  add_condition(design, "narrow", "{}", "{}", R"({"min_level": 0.02, "max_level": 0.3})");
  const Json report = report_json(
      analyse({run_of_settings(design, "some", {0.02, 0.1, 0.3}), run_of_settings(design, "all", {0.3, 0.3})}, {}));
  std::vector<Json> at_limit;
  for (const Json& row : rows_of(report, "settings")) at_limit.push_back(row["at_limit"]);
  EXPECT_THAT(at_limit, ElementsAre(0, 2, 0, 2));
  EXPECT_THAT(report["settings"].items()[1]["flags"].text(), HasSubstr("2 settings at a limit"));
  EXPECT_TRUE(report["settings"].items()[3]["mean"].is_null());
  EXPECT_EQ(row_with(report["mean_settings"], "condition", "narrow")["observers"], 1);
  EXPECT_THAT(report["warnings"].dump(), HasSubstr("4 settings ended at min_level or max_level"));
}

TEST(Adjustment, ATrialWithNoSettingIsRefused) {
  const Design design = adjustment_design(R"({"scale": "log2", "min_level": 0.001, "max_level": 0.9})");
  EXPECT_THAT(refusal([&] {
                analyse({run_of_settings(design, "a", {0.1, kMissing})}, {});
              }),
              HasSubstr("trial 1 has no setting"));
}

}  // namespace
}  // namespace limen::test
