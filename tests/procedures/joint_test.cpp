#include <map>

#include "analysis/analysis.h"
#include "reports/writers/result_json.h"
#include "tests/analysis/made_journals.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

using ::testing::Ge;
using ::testing::Le;

Json example_file(const std::string& name) { return json(contents(source_path("protocols/examples/" + name))); }

/// The conditions of figure6-joint, with other keys for its procedure.
Plan figure6_with(std::string_view keys) {
  Json protocol = example_file("figure6-joint/protocol.json");
  return plan_for(protocol.set("procedure", json(keys).set("type", "joint")).dump());
}

constexpr const char* kSmooth = R"({"trials": 400, "smooth_over": ["cr1.contrast", "cr1.frequency_cpd"]})";

std::map<std::string, int> trials_by_condition(const Journal& journal) {
  std::map<std::string, int> trials;
  for (const TrialRecord& trial : journal.trials) ++trials[trial.condition];
  return trials;
}

TEST(Joint, FindsTheElevationsOfFigure6WithinTwelvePercentInSixHundredTrialsOrFourHundredIfSmooth) {
  for (const char* keys : {R"({"trials": 600})", kSmooth}) {
    const Json rows = power_of(figure6_with(keys), example_file("figure6/model.json"), {1}, 150)["power"];
    EXPECT_LT(rms_of(rows, "rms_error"), 12) << keys;
    for (const Json& row : rows.items()) EXPECT_GE(row["coverage"].number(), 0.92) << row.dump();
  }
}

TEST(Joint, EffectsThatAreNotSmoothAreStillCovered) {
  Json model = example_file("figure6/model.json");
  Json conditions = model["conditions"];
  const std::vector<double> elevations{1.6, 0.8, 1.4, 0.85, 2.2, 1, 1.5, 0.8, 1.6};
  for (std::size_t i = 0; i < elevations.size(); ++i)
    conditions.set(model["conditions"].keys()[i], Json::object({{"threshold", 0.04 * elevations[i]}}));
  const Json rows = power_of(figure6_with(kSmooth), model.set("conditions", conditions), {1, 4}, 80)["power"];
  for (const Json& row : rows.items()) EXPECT_GE(row["coverage"].number(), 0.87) << row.dump();
}

TEST(Joint, TheQuickCsfIsWithinThreeDecibelsInAHundredTrials) {
  const Plan plan = plan_for(example_file("quick-csf/protocol.json").dump(), nominal_profile());
  const Json rows = power_of(plan, example_file("quick-csf/model.json"), {1}, 60)["single_observer"];
  EXPECT_LT(20 * std::log10(1 + rms_of(rows, "rms_error") / 100), 3);
  EXPECT_GE(rms_of(rows, "coverage"), 0.92);
}

TEST(Joint, AMaskingCurveGetsItsDipItsExponentAndABand) {
  const std::vector<double> maskers{0, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32};
  const auto threshold = [](double masker) {
    const double u = masker / 0.02;
    return 0.02 * std::pow(1 + u * u, 0.35) * std::exp(-1.0 * 2 * u / (1 + u * u));
  };
  Json conditions = Json::object();
  for (const double masker : maskers)
    conditions.set(fmt::format("masker.contrast={}", masker), Json::object({{"threshold", threshold(masker)}}));
  const Plan plan = plan_for(fmt::format(
      R"({{"stimulus": {{"type": "grating", "size_deg": 0.5}}, "vary": {{"masker.contrast": {}}},
           "procedure": {{"type": "joint", "trials": 1500, "smooth_over": ["masker.contrast"], "form": "dipper"}}}})",
      Json::array_of(maskers).dump()));
  const Report report = analyse(
      {simulated_run(plan, Json::object({{"type", "psychometric"}, {"conditions", conditions}}).dump(), 1)}, {});
  const Json tables = report_json(report);
  for (const auto& [name, truth] :
       {std::pair("unmasked_threshold", 0.02), {"knee", 0.02}, {"exponent", 0.7}, {"dip", 1}})
    EXPECT_NEAR(row_with(tables["form_parameters"], "parameter", name)["value"].number() / truth, 1, 0.25) << name;
  int covered = 0;
  for (const Json& row : rows_of(tables, "curves")) {
    const double truth = threshold(row["masker.contrast"].number());
    covered += static_cast<int>(row["ci_low"].number() < truth && truth < row["ci_high"].number());
    EXPECT_LT(row["ci_high"].number() / row["ci_low"].number(), 2.5);
  }
  EXPECT_GE(covered, 0.8 * count_of(tables["curves"]));
  EXPECT_EQ(figure_named(report, "curves").panels.at(0).curves.at(0).style, Curve::Style::kBand);
  EXPECT_THAT(methods_of(report),
              AllOf(HasSubstr("masking curve with a dip"), HasSubstr("1500 trials in all"), Not(HasSubstr("{"))));
}

TEST(Joint, OpensEasilyFavoursTheBaselineForElevationsAndCannotBePredicted) {
  const std::string model = example_file("figure6/model.json").dump();
  const Journal journal = simulated_run(figure6_with(R"({"trials": 1000})"), model, 1);
  ASSERT_EQ(journal.trials.size(), 1000);
  for (int i = 0; i < 6; ++i) EXPECT_GT(journal.trials[i].level, 0.07);
  // The best share for a baseline of nine elevations is a quarter.
  EXPECT_THAT(trials_by_condition(journal)["cr1.contrast=0"], AllOf(Ge(160), Le(300)));
  EXPECT_LT(trials_by_condition(
                simulated_run(figure6_with(R"({"trials": 1000, "goal": "thresholds"})"), model, 1))["cr1.contrast=0"],
            150);
  int same = 0;
  for (int i = 1; i < 1000; ++i)
    same += static_cast<int>(journal.trials[i].condition == journal.trials[i - 1].condition);
  EXPECT_THAT(same, AllOf(Ge(70), Le(250)));
}

TEST(Joint, StopsAtAPrecisionAndReachesIt) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "joint", "trials": 3000, "precision": 0.1})"));
  const char* model =
      R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.01, "conditions": {"masked": {"threshold": 0.06}}})";
  EXPECT_EQ(simulated_run(plan, model, 1).tracks.at(0).ending, "precision");
  const Json row = power_of(plan, json(model), {1}, 200)["power"].items().at(0);
  EXPECT_THAT(row["rms_error"].number(), AllOf(Ge(6), Le(11.5)));
  EXPECT_NEAR(plan.expected_trials(1) / row["trials"].number(), 1, 0.6);
}

TEST(Joint, SurvivesEarlySlips) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "joint", "trials": 300})"));
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed, "answers");
    std::vector<TrackRecord> tracks;
    for (const auto run = plan.paradigm().start({.seed = static_cast<std::uint64_t>(seed)}, 1); !run->finished();) {
      const Trial trial = run->next({});
      const bool seen = random.chance(0.99 - 0.49 * std::exp2(-std::pow(trial.level / 0.01, 3.5)));
      tracks = run->record({.level = trial.level, .correct = seen && trial.index >= 9});
    }
    for (const TrackRecord& track : tracks) EXPECT_NEAR(std::log(track.estimate / 0.01), 0, 0.3) << seed;
  }
}

TEST(Joint, WorksWhereLowerIsEasierAndWhereConditionsHaveTheirOwnRanges) {
  const Plan plan = plan_for(R"({"stimulus": {"type": "grating", "size_deg": 0.5}, "conditions": [{"name": "a"},
      {"name": "b", "frequency_cpd": 5, "procedure.min_level": -0.6, "procedure.max_level": -0.05}],
      "procedure": {"type": "joint", "trials": 300, "scale": "linear", "min_level": -0.1, "max_level": -0.002}})");
  const Json report = report_json(analyse(
      panel_of(plan, R"({"type": "psychometric", "threshold": -0.03, "conditions": {"b": {"threshold": -0.25}}})", 6),
      {}));
  EXPECT_NEAR(row_with(report["mean_thresholds"], "condition", "a")["threshold"].number(), -0.03, 0.003);
  EXPECT_NEAR(row_with(report["mean_thresholds"], "condition", "b")["threshold"].number(), -0.25, 0.025);
}

TEST(Joint, RefusesWhatItCannotDo) {
  for (const auto& [keys, cause] :
       {std::pair(R"({"smooth_over": ["masker.contrasts"]})", R"(Did you mean "masker.contrast")"),
        {R"({"form": "dipper"})", "a form is a function of one key"},
        {R"({"form": "quick_csf", "smooth_over": ["masker.contrast"]})",
         "no threshold where the key of smooth_over is 0"},
        {R"({"form": "dipper", "smooth_over": ["masker.contrast"], "form_grid": {"nee": [1]}})",
         R"(Did you mean "knee")"},
        {R"({"form": "dipper", "smooth_over": ["masker.contrast"], "form_grid": {"knee": [0]}})", "form_grid.knee"},
        {R"({"form": "dipper", "smooth_over": ["masker.contrast"], "precision": 0.1})", "too coarse"},
        {R"({"form_grid": {"knee": [1]}})", "no effect without"},
        {R"({"trials": 5})", "opening trials"}}) {
    const std::string protocol = grating_protocol("{}", json(keys).set("type", "joint").dump());
    EXPECT_THAT(refusal([&] { plan_for(protocol); }), HasSubstr(cause));
  }
  EXPECT_THAT(refusal([] { plan_for(grating_protocol("{}", R"({"type": "joint"})", R"("order": "blocked")")); }),
              HasSubstr("cannot come in blocks"));
  const Plan repeated = plan_for(grating_protocol("{}", R"({"type": "joint", "trials": 90})", R"("repeats": 3)"));
  EXPECT_EQ(repeated.expected_trials(3), 90);
  EXPECT_THAT(join(repeated.notes(), " "), HasSubstr("repeats has no effect"));
}

TEST(Joint, IsSuggestedOnlyWhereItWouldBeMuchShorter) {
  EXPECT_THAT(plan_for(example_file("figure6/protocol.json").dump()).paradigm().advice(),
              ElementsAre(HasSubstr("The joint procedure")));
  EXPECT_TRUE(plan_for(grating_protocol("{}", R"({"type": "quest_plus", "trials": 80})")).paradigm().advice().empty());
  EXPECT_TRUE(figure6_with("{}").paradigm().advice().empty());
}

}  // namespace
}  // namespace limen::test
