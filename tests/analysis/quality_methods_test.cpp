#include "analysis/analysis.h"
#include "core/random.h"
#include "publishing/trials_csv.h"
#include "reports/writers/result_json.h"
#include "statistics/quality/rate_saving.h"
#include "tests/support/studies.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

TEST(RateSaving, IsSciPysIntegralOfMonotoneCubics) {
  const double expected = std::stod(run_tool({kPython, "-c", R"(from scipy.interpolate import PchipInterpolator as P
print((P([1.9, 2, 3.7, 4.6], [5, 6.1, 6.5, 8]).integrate(1.9, 4.4) - P([1.5, 3, 3.9, 4.2, 4.4], [5.3, 6, 7, 7.5, 9]).integrate(1.9, 4.4)) / 2.5))"}));
  const RateDelta delta =
      rate_delta({{7, 3.9}, {5.3, 1.5}, {6, 3}, {9, 4.4}, {7.5, 4.2}}, {{5, 1.9}, {6.1, 2}, {6.5, 3.7}, {8, 4.6}});
  EXPECT_NEAR(delta.log_ratio, expected, 1e-9);
  EXPECT_EQ(delta.highest_quality, 4.4);
  // A dip is averaged, to the point (2.5, 2.5), and the worse of two at one rate is passed over.
  EXPECT_NEAR(rate_delta({{1, 1}, {2, 3}, {3, 2}, {4, 4}, {4, 0}}, {{0, 1}, {3, 4}}).log_ratio, -1, 1e-9);
  EXPECT_FALSE(present(rate_delta({{1, 1}, {2, 2}}, {{1, 3}, {2, 4}}).log_ratio));
}

/// "new" reaches any quality at 60% of the rate of "old".
std::string codec_votes(int seed, double sign = 1) {
  Random random(seed, "votes");
  std::string table = "observer,stimulus,source,codec,Bitrate (kb/s),score\n";
  for (int vote = 0; vote < 12 * 2 * 2 * 4; ++vote) {
    const int rate = 500 << (vote % 4);
    const bool is_new = vote / 4 % 2 == 1;
    const double quality = 20 * std::log2(rate / (is_new ? 0.6 : 1) / 400) + 5 * random.normal();
    table += fmt::format("p{},v{},s{},{},{},{}\n", vote / 16, vote % 16, vote / 8 % 2, is_new ? "new" : "old", rate,
                         sign * quality);
  }
  return table;
}

TEST(RateSaving, APlantedSavingIsFoundInsideItsInterval) {
  int covered = 0;
  for (int seed = 0; seed < 40; ++seed) {
    const Json row = run_on_table("scores", codec_votes(seed)).document()["rate_savings"].items().at(2);
    EXPECT_NEAR(row["saved_percent"].number(), 40, 7);
    covered += static_cast<int>(row["ci_low"].number() < 40 && 40 < row["ci_high"].number());
  }
  EXPECT_GE(covered, 35);
  const Json reversed =
      run_on_table("scores", codec_votes(1, -1), "--differences --anchor new").document()["rate_savings"];
  EXPECT_NEAR(reversed.items().at(2)["saved_percent"].number(), 100 - 100 / 0.6, 12);
  EXPECT_THAT(run_on_table("scores", codec_votes(1), "--anchor newer").err, HasSubstr("no curve is named \"newer\""));
  EXPECT_THAT(run_on_table("scores", codec_votes(1), "--against qp").err, HasSubstr("the stimuli have no \"qp\""));
}

Plan three_pictures(const std::string& procedure, const std::string& third = "") {
  return plan_for(fmt::format(
      R"({{"stimulus": {{"type": "media", "reference": {{"type": "pink_noise", "width": 16, "height": 16}}}},
    "conditions": [{{"name": "fine", "luma_bits": 7}}, {{"name": "fair", "luma_bits": 5}}, {{"name": "poor", "luma_bits": 2{}}}], "procedure": {}}})",
      third, procedure));
}

constexpr const char* kThreeQualities =
    R"({"type": "rater", "reference_quality": 80, "quality": {"fine": 80, "fair": 60, "poor": 20}})";

TEST(FlickerTest, OneObserverAboveTheCriterionDecidesUnlessTheyMissTheControlsOrDidNotFinish) {
  const Plan plan =
      three_pictures(R"({"type": "flicker_test", "trials_per_picture": 20})", R"(, "procedure.control": true)");
  const auto scripted = [&](const char* observer, std::map<std::string, int> correct) {
    Journal journal = simulated_run(plan, kThreeQualities, 1, observer);
    for (TrialRecord& trial : journal.trials) trial.correct = correct[trial.condition]-- > 0;
    return journal;
  };
  std::vector journals{scripted("a", {{"fine", 15}, {"fair", 16}, {"poor", 19}}),
                       scripted("b", {{"fine", 9}, {"fair", 8}, {"poor", 20}}),
                       scripted("careless", {{"fine", 20}, {"fair", 20}, {"poor", 18}}),
                       scripted("gone", {{"fine", 20}, {"fair", 20}, {"poor", 20}})};
  journals.back().trials.resize(9);
  const Json report = report_json(analyse(journals, {}));
  const Json& fine = row_with(report["verdicts"], "stimulus", "fine");
  EXPECT_EQ(fine["visually_lossless"], true);
  EXPECT_EQ(fine["observers"], 2);
  EXPECT_DOUBLE_EQ(fine["mean"].number(), 0.6);
  // 6,196 of the 2^20 runs of guesses have 16 or more right.
  EXPECT_NEAR(fine["false_alarm"].number(), 1 - square(1 - 6196.0 / (1 << 20)), 1e-9);
  EXPECT_EQ(row_with(report["verdicts"], "stimulus", "fair")["visually_lossless"], false);
  EXPECT_THAT(report["warnings"].dump(), AllOf(HasSubstr("careless"), HasSubstr("only with all of its trials")));
}

TEST(FlickerTest, PowerGivesTheChanceOfEachVerdict) {
  const Json rows = power_of(three_pictures(R"({"type": "flicker_test", "trials_per_picture": 12})"),
                             json(kThreeQualities), {5}, 400)["estimates"];
  // 79 of the 4,096 runs of guesses have 10 or more right.
  EXPECT_NEAR(row_with(rows, "condition", "fine")["visually_lossless"].number(), std::pow(1 - 79.0 / 4096, 5), 0.04);
  EXPECT_EQ(row_with(rows, "condition", "poor")["visually_lossless"], 0);
  EXPECT_NEAR(row_with(rows, "condition", "fair")["truth"].number(), 1 - std::erfc(20.0 / 16) / 2, 1e-9);
  EXPECT_LT(rms_of(rows, "bias"), 0.01);
}

TEST(RatingMethods, EachRecoversASimulatedQualityOnItsOwnScale) {
  for (const auto& [procedure, fair, poor, tolerance] : std::vector<std::tuple<std::string, double, double, double>>{
           {R"({"type": "samviq"})", 60, 20, 3},
           {R"({"type": "acr", "continuous": true})", 60, 20, 3},
           {R"({"type": "acr", "grades": 11, "lowest_grade": 0})", 6.1, 1.7, 0.35},
           {R"({"type": "dsis", "labels": ["a", "b", "c", "d", "e", "f", "g", "h", "i"]})", 5.9, 2.3, 0.3},
           {R"({"type": "comparison_scale"})", -0.7, -2.1, 0.15},
           {R"({"type": "sdsce", "still_s": 30})", 60, 20, 3}}) {
    const Plan plan = three_pictures(procedure);
    const Json scores = report_json(analyse(panel_of(plan, kThreeQualities, 80), {}))["stimuli"];
    const Json planned = power_of(plan, json(kThreeQualities), {15}, 20)["estimates"];
    for (const auto& [name, expected] : {std::pair{"fair", fair}, {"poor", poor}}) {
      EXPECT_NEAR(row_with(scores, "stimulus", name)["mos"].number(), expected, tolerance) << procedure;
      EXPECT_NEAR(row_with(planned, "condition", name)["truth"].number(), expected, tolerance) << procedure;
    }
  }
}

TEST(RatingMethods, SamviqRejectsAnObserverWhoRanksOtherwiseAndListsEveryMark) {
  std::vector<Journal> journals =
      panel_of(three_pictures(R"({"type": "samviq"})"),
               R"({"type": "rater", "noise_sd": 1, "quality": {"fine": 80, "fair": 60, "poor": 20}})", 6);
  for (double& mark : journals[2].trials.at(0).marks) mark = 100 - mark;
  const Json observers = report_json(analyse(journals, {}))["observers"];
  for (const Json& row : observers.items()) EXPECT_EQ(row["rejected"], row["observer"] == "2");
  const Json unscreened =
      report_json(analyse(journals, {.scores = {.screening = "none", .screening_is_chosen = true}}));
  EXPECT_EQ(row_with(unscreened["observers"], "observer", "2")["rejected"], false);
  EXPECT_EQ(rounded_column(run_on_table("scores", trials_csv(journals).text).document()["stimuli"], "n"),
            std::vector<double>(4, 6));
}

TEST(RatingMethods, SdsceAveragesWholeSegmentsAfterTheTimeToSettle) {
  std::vector<Journal> journals =
      panel_of(three_pictures(R"({"type": "sdsce", "still_s": 29, "settling_s": 4})"), kThreeQualities, 1);
  for (SampleRecord& sample : journals[0].samples) sample.value = sample.time_s;
  const Json segments = report_json(analyse(journals, {}))["segments"];
  EXPECT_THAT(rounded_column(segments, "mean"), ElementsAre(9.25, 19.25, 9.25, 19.25, 9.25, 19.25));
}

TEST(RatingMethods, DesignsThatCannotBeShownAreRefused) {
  const auto refused = [](const std::string& procedure, const std::string& third = "") {
    return refusal([&] { three_pictures(procedure, third); });
  };
  EXPECT_THAT(refused(R"({"type": "paired_comparison"})", R"(, "source": "alone")"),
              HasSubstr("the source \"alone\" has 1 condition"));
  EXPECT_THAT(refused(R"({"type": "paired_comparison"})", R"(, "scale": 2)"),
              HasSubstr("in step, and differ: 16x16, a still against 32x32"));
  EXPECT_THAT(refused(R"({"type": "paired_comparison", "gap_px": 780})"),
              HasSubstr("Set \"crop.width\" to 10 or less"));
  EXPECT_THAT(refused(R"({"type": "paired_comparison", "start_from": ["a"]})"), HasSubstr("only active sampling"));
  EXPECT_THAT(refused(R"({"type": "flicker_test"})",
                      R"(, "reference": {"type": "pink_noise", "width": 16, "height": 16, "duration_s": 1})"),
              HasSubstr("is for stills"));
  EXPECT_THAT(refused(R"({"type": "sdsce", "still_s": 8})"), HasSubstr("no reading would come after the first 10 s"));
  EXPECT_THAT(refused(R"({"type": "acr", "grades": 8})"), HasSubstr("cannot be spread evenly"));
  EXPECT_THAT(refused(R"({"type": "comparison_scale", "labels": ["a", "b"]})"), HasSubstr("odd number"));
}

}  // namespace
}  // namespace limen::test
