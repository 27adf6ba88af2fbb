#include "analysis/kinds.h"
#include "reports/writers/result_json.h"
#include "tests/analysis/made_journals.h"

namespace limen::test {
namespace {

constexpr const char* kComparison = R"({"type": "comparison"})";
/// The normal's 75% point.
constexpr double kQuartile = 0.67449;

void choose_greater(TrialRecord& trial, double z, double lapse, Random& random) {
  trial.correct = random.chance(lapse + (1 - 2 * lapse) * 0.5 * std::erfc(-z / std::sqrt(2)));
  trial.target = random.chance(0.5) ? "A" : "B";
  trial.response = trial.correct == (trial.target == "A") ? "A" : "B";
}

Answering log_matcher(double pse, double sd_octaves, double lapse = 0.01) {
  return [=](int /*condition*/, TrialRecord& trial, Random& random) {
    choose_greater(trial, std::log2(trial.level / pse) / sd_octaves, lapse, random);
  };
}

Design matching_design(std::string_view procedure, int repeats = 1) {
  Design design = made_design(kComparison, procedure);
  design.repeats = repeats;
  add_condition(design, "only").standard = 0.05;
  return design;
}

std::vector<Journal> matchers(const Design& design, int observers, const Answering& answering) {
  std::vector<Journal> journals(observers);
  for (int i = 0; i < observers; ++i) journals[i] = made_run(design, std::to_string(i), i, answering);
  return journals;
}

constexpr const char* kSevenLevels =
    R"({"type": "constant", "levels": [0.035, 0.044, 0.055, 0.07, 0.088, 0.11, 0.14], "trials_per_level": 24})";

/// What 400 simulated observers with a PSE of 0.064 and an SD of 0.4 octaves give. docs/analysis.md quotes the figures,
/// which are in GoogleTest's XML or JSON output.
struct Recovery {
  Recovery(const std::string& name, std::string_view procedure, int repeats)
      : report(report_json(analyse(matchers(matching_design(procedure, repeats), 400, log_matcher(0.064, 0.4)), {}))),
        mean(report["mean_matches"].items().at(0)),
        pse_bias(mean["pse"].number() / 0.064 - 1),
        jnd_bias(mean["jnd"].number() / (kQuartile * 0.4) - 1),
        pse_coverage(coverage("pse", "", 0.064)),
        jnd_coverage(coverage("jnd", "jnd_", kQuartile * 0.4)) {
    testing::Test::RecordProperty(
        name, fmt::format("PSE {:+.1f}%, covered {:.0f}%; JND {:+.0f}%, covered {:.0f}%", 100 * pse_bias,
                          100 * pse_coverage, 100 * jnd_bias, 100 * jnd_coverage));
  }

  double coverage(const char* key, const std::string& prefix, double truth) const {
    double found = 0;
    double covered = 0;
    for (const Json& row : rows_of(report, "matches")) {
      found += static_cast<int>(row[key].is_number());
      covered += static_cast<int>(row[prefix + "ci_low"].number_or_missing() < truth &&
                                  truth < row[prefix + "ci_high"].number_or_missing());
    }
    return covered / found;
  }

  Json report;
  Json mean;
  double pse_bias;
  double jnd_bias;
  double pse_coverage;
  double jnd_coverage;
};

std::string up_down_of(int trials) {
  return fmt::format(R"({{"type": "up_down", "n_down": 1, "steps": [1, 0.5], "min_trials": {}, "start": 0.2}})",
                     trials);
}

TEST(Matches, EveryProcedureRecoversThePseAndTheJndWithIntervalsThatCoverThem) {
  for (const Recovery& found :
       {Recovery("constant_168", kSevenLevels, 1), Recovery("up_down_160", up_down_of(80), 2),
        Recovery("pest_160", R"({"type": "pest", "fixed_trials": 80, "start": 0.2, "min_step": 0.5})", 2),
        Recovery("quest_plus_160", R"({"type": "quest_plus", "trials": 80, "function": "normal", "level_count": 21,
            "slopes": [0.15, 0.3, 0.6, 1.2], "guess_is_lapse": true, "min_level": 0.02})",
                 2)}) {
    SCOPED_TRACE(found.mean.dump());
    EXPECT_EQ(found.mean["observers"], 400);
    EXPECT_NEAR(found.pse_bias, 0, 0.01);
    EXPECT_NEAR(found.jnd_bias, 0, 0.05);
    // 400 observers measure a coverage of 95% with a standard error of 1.1%.
    EXPECT_NEAR(found.pse_coverage, 0.95, 0.033);
    EXPECT_NEAR(found.jnd_coverage, 0.95, 0.033);
    EXPECT_NEAR(found.mean["ratio"].number(), 0.064 / 0.05, 0.015);
    EXPECT_NEAR(found.mean["weber_fraction"].number() / (std::exp2(kQuartile * 0.4) - 1), 1, 0.06);
    EXPECT_EQ(found.mean["jnd_unit"], "log2 units");
    EXPECT_TRUE(found.mean["difference"].is_null());
    EXPECT_THAT(found.report["warnings"].dump(), Not(HasSubstr("JND")));
  }
}

TEST(Matches, FewTrialsOrSmallStepsGiveATruePseAndALowJndWithAWarning) {
  for (const Recovery& found :
       {Recovery("up_down_40", up_down_of(40), 1),
        Recovery("pest_small_steps_160", R"({"type": "pest", "fixed_trials": 80, "start": 0.2})", 2),
        Recovery("pest_small_steps_40", R"({"type": "pest", "fixed_trials": 40, "start": 0.2})", 1)}) {
    SCOPED_TRACE(found.mean.dump());
    EXPECT_NEAR(found.pse_bias, 0, 0.015);
    EXPECT_LT(found.jnd_bias, -0.05);
    EXPECT_THAT(found.report["warnings"].dump(), HasSubstr("Such JNDs read low"));
  }
}

TEST(Matches, SignedLevelsAreAveragedAndComparedOnTheLinearScale) {
  Design design = made_design(
      kComparison,
      R"({"type": "constant", "scale": "linear", "levels": [-6, -4, -2, 0, 2, 4, 6], "trials_per_level": 3000})",
      "orientation_deg");
  add_condition(design, "tilted").standard = 1;
  std::vector<Journal> journals;
  for (const double pse : {-3.0, -2.0, 2.0}) {
    journals.push_back(made_run(design, readable(pse), journals.size(), [&](int, TrialRecord& trial, Random& random) {
      choose_greater(trial, (trial.level - pse) / 2, 0.01, random);
    }));
  }
  const Json mean = report_json(analyse(journals, {}))["mean_matches"].items().at(0);
  EXPECT_NEAR(mean["pse"].number(), -1, 0.05);
  EXPECT_NEAR(mean["difference"].number(), -2, 0.05);
  EXPECT_NEAR(mean["jnd"].number(), 2 * kQuartile, 0.04);
  EXPECT_EQ(mean["jnd_unit"], "deg");
  EXPECT_TRUE(mean["ratio"].is_null());
  EXPECT_TRUE(mean["weber_fraction"].is_null());
}

TEST(Matches, AFreeLapseRateIsOneForBothEndsAndTheJndIsInTheProceduresUnit) {
  const Design design = matching_design(
      R"({"type": "constant", "scale": "db", "levels": [0.01, 0.04, 0.05, 0.064, 0.08, 0.1, 0.4], "trials_per_level": 8000})");
  const Json row = report_json(analyse(matchers(design, 1, log_matcher(0.07, 0.4, 0.07)),
                                       {.thresholds = {.free_lapse = true}}))["matches"]
                       .items()
                       .at(0);
  EXPECT_NEAR(row["lapse"].number(), 0.07, 0.006);
  EXPECT_NEAR(row["pse"].number() / 0.07, 1, 0.01);
  EXPECT_NEAR(row["jnd"].number() / (kQuartile * 0.4 * 6.0206), 1, 0.04);
  EXPECT_EQ(row["jnd_unit"], "dB");
}

TEST(Matches, WhereLowerLevelsAreGreaterTheAnswersMustFall) {
  Design design = matching_design(kSevenLevels, 20);
  design.higher_is_easier = false;
  const Report report = analyse(matchers(design, 1, log_matcher(0.064, -0.4)), {});
  const Json row = report_json(report)["matches"].items().at(0);
  EXPECT_NEAR(row["pse"].number() / 0.064, 1, 0.03);
  EXPECT_LT(row["ci_low"].number(), row["ci_high"].number());
  EXPECT_NEAR(row["weber_fraction"].number(), std::exp2(kQuartile * 0.4) - 1, 0.02);
  const std::vector<PlotPoint>& curve = figure_named(report, "psychometric_0").panels.at(0).curves.at(0).points;
  EXPECT_NEAR(curve.front().y.value, 0.976, 0.02);
  EXPECT_NEAR(curve.back().y.value, 0.012, 0.01);
}

TEST(Matches, NoNumberIsGivenWhereTheAnswersCannotBearOne) {
  const Design design = matching_design(kSevenLevels, 2);
  for (const auto& [answering, reason] : {std::pair(log_matcher(0.064, -0.4), "run the wrong way"),
                                          {log_matcher(0.064, -1e-6, 0), "run the wrong way"},
                                          {log_matcher(0.18, 0.4), "outside the levels shown"},
                                          {log_matcher(5, 0.4, 0), "never chosen"},
                                          {log_matcher(1e-4, 0.4, 0), "always chosen"},
                                          {log_matcher(0.064, 1e9), "by more than chance"}}) {
    const Json report = report_json(analyse(matchers(design, 1, answering), {}));
    for (const char* table : {"matches", "mean_matches"}) {
      for (const char* key : {"pse", "ci_low", "jnd", "ratio"})
        EXPECT_TRUE(report[table].items().at(0).at(key).is_null()) << reason;
    }
    EXPECT_THAT(report["matches"].items()[0]["flags"].text(), HasSubstr(reason));
    EXPECT_THAT(report["warnings"].dump(), HasSubstr(reason));
  }
}

TEST(Matches, AStepGivesAPseBetweenItsLevelsAndNoJnd) {
  const Json row =
      report_json(analyse(matchers(matching_design(kSevenLevels), 1, log_matcher(0.06, 1e-6, 0)), {}))["matches"]
          .items()
          .at(0);
  EXPECT_NEAR(row["pse"].number(), std::sqrt(0.055 * 0.07), 2e-4);
  EXPECT_NEAR(row["ci_low"].number(), 0.055, 2e-4);
  EXPECT_NEAR(row["ci_high"].number(), 0.07, 2e-4);
  EXPECT_TRUE(row["jnd"].is_null());
  EXPECT_THAT(row["flags"].text(), HasSubstr("no JND"));
}

TEST(Matches, ThePseIsDrawnAgainstTheVaryingKeyAndPowerSetsItAgainstItsStandard) {
  Design design = made_design(kComparison, kSevenLevels);
  design.repeats = 10;
  const std::vector<double> pses{0.08, 0.055, 0.1};
  for (const int frequency : {1, 4, 16})
    add_condition(design, std::to_string(frequency), fmt::format(R"({{"frequency_cpd": {}}})", frequency)).standard =
        0.06;
  const std::vector<Journal> journals = matchers(design, 4, [&](int condition, TrialRecord& trial, Random& random) {
    log_matcher(pses[condition], 0.3)(condition, trial, random);
  });
  const Report report = analyse(journals, {});
  const Panel& panel = figure_named(report, "matches_frequency_cpd").panels.at(0);
  EXPECT_EQ(panel.reference_y, 0.06);
  ASSERT_EQ(panel.curves.at(0).points.size(), 3);
  EXPECT_EQ(panel.curves[0].points[2].x, 16);
  EXPECT_NEAR(panel.curves[0].points[2].y.value, 0.1, 0.002);

  const AnalysisKind& analysis = analysis_of(design);
  const PowerTerms terms = analysis.power_terms(design, pses);
  const std::vector<PanelEstimates> panels =
      analysis.estimate(group_into_studies(journals, false).at(0), {}, {1, 4}, terms);
  const std::vector<double> ratios{0.08 / 0.06, 0.055 / 0.06, 0.1 / 0.06, 0.055 / 0.08, 0.1 / 0.08};
  ASSERT_EQ(panels.at(1).effects.size(), ratios.size());
  for (std::size_t i = 0; i < ratios.size(); ++i) EXPECT_NEAR(panels[1].effects[i].value / ratios[i], 1, 0.03) << i;
  EXPECT_DOUBLE_EQ(panels[0].pooled[1].value, report_json(report)["matches"].items()[1]["pse"].number());
}

TEST(Matches, PoolingRefusesOneNameForTwoStandards) {
  const Design first = matching_design(kSevenLevels);
  Design second = first;
  second.id = "other";
  second.conditions[0].standard = 0.1;
  const std::vector journals{made_run(first, "a", 1, log_matcher(0.06, 0.4)),
                             made_run(second, "b", 2, log_matcher(0.1, 0.4))};
  EXPECT_THAT(refusal([&] { analyse(journals, {.pool = true}); }), HasSubstr("another guess rate or standard"));
}

}  // namespace
}  // namespace limen::test
