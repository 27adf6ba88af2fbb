#include "publishing/trials_csv.h"
#include "reports/writers/result_json.h"
#include "tests/analysis/made_journals.h"

namespace limen::test {
namespace {

constexpr const char* kTwoChoices = R"({"type": "2afc"})";
constexpr const char* kFiveLevels =
    R"({"type": "constant", "levels": [0.02, 0.03, 0.04, 0.06, 0.09], "trials_per_level": 400})";

double weibull_f(double level, double threshold) { return 1 - std::exp2(-std::pow(level / threshold, 3)); }

Strings lettered(int count) {
  Strings answers;
  for (int i = 0; i < count; ++i) answers.emplace_back(1, 'A' + i);
  return answers;
}

/// An observer of two alternatives, with a threshold for each condition.
Answering detector(const std::vector<double>& thresholds) {
  return [=](int condition, TrialRecord& trial, Random& random) {
    answer_forced_choice(trial, {"A", "B"}, weibull_f(trial.level, thresholds[condition]), random);
  };
}

std::vector<double> xs_of(const Curve& curve) {
  std::vector<double> xs;
  for (const PlotPoint& point : curve.points) xs.push_back(point.x);
  return xs;
}

TEST(Alternatives, EachConditionIsFittedWithItsOwnGuessRateAndRange) {
  Design design = made_design(R"({"type": "nafc", "alternatives": 4})", kFiveLevels, "contrast", 0.25);
  add_condition(design, "four");
  add_condition(design, "eight", "{}", R"({"alternatives": 8})", R"({"levels": [0.2, 0.3, 0.4, 0.6, 0.9]})").guess =
      0.125;
  add_condition(design, "out of reach", R"({"frequency_cpd": 9})");
  const std::vector<double> thresholds{0.04, 0.35, 0.12};
  const Report report = analyse({made_run(design, "a", 1,
                                          [&](int condition, TrialRecord& trial, Random& random) {
                                            answer_forced_choice(trial, lettered(condition == 1 ? 8 : 4),
                                                                 weibull_f(trial.level, thresholds[condition]), random);
                                          })},
                                {.thresholds = {.lapse = 0.01}});
  const Json tables = report_json(report);
  const std::vector<Json>& rows = tables["thresholds"].items();
  EXPECT_NEAR(rows.at(0)["threshold"].number() / 0.04, 1, 0.05);
  EXPECT_NEAR(rows.at(1)["threshold"].number() / 0.35, 1, 0.05);
  // It lies inside the other condition's levels, but not inside its own.
  EXPECT_THAT(rows.at(2)["flags"].text(), HasSubstr("above the range"));
  EXPECT_NEAR(rows[0]["p_correct"].number(), 0.62, 1e-9);
  EXPECT_NEAR(rows[1]["p_correct"].number(), 0.5575, 1e-9);
  for (const std::string& text :
       {tables["captions"]["mean_thresholds"].text(), figure_named(report, "thresholds").caption, methods_of(report)})
    EXPECT_THAT(text, AllOf(HasSubstr("62.0% correct at a guess rate of 0.25"), HasSubstr("guess rate of 0.125")));
  EXPECT_EQ(row_with(tables["conditions"], "condition", "eight")["task.alternatives"], 8);
}

TEST(Alternatives, ABiasTowardAnyOneIsFoundByChiSquare) {
  Design design = made_design(R"({"type": "oddity", "alternatives": 3})", kFiveLevels, "contrast", 1.0 / 3);
  add_condition(design, "only");
  const auto report_of = [&](int b_count) {
    return report_json(analyse({made_run(design, "a", 1, 90,
                                         [&](int, TrialRecord& trial, Random&) {
                                           trial.level = 0.02;
                                           trial.response =
                                               trial.index < 30 ? "A" : (trial.index < 30 + b_count ? "B" : "C");
                                         })},
                               {}));
  };
  // Counts of 30, 40 and 20 give 20/3 with two degrees of freedom, whose tail is exp(-x/2).
  const Json biased = report_of(40);
  EXPECT_NEAR(biased["behaviour"].items().at(0)["bias_p"].number(), std::exp(-10.0 / 3), 1e-9);
  EXPECT_EQ(biased["behaviour"].items()[0]["side_bias"], true);
  EXPECT_NEAR(row_with(biased["answer_shares"], "answer", "C")["share"].number(), 20.0 / 90, 1e-12);
  EXPECT_EQ(report_of(35)["behaviour"].items().at(0)["side_bias"], false);
  EXPECT_EQ(biased["confusions"].size(), 0);
}

TEST(Alternatives, IdentificationHasAConfusionTable) {
  Design design = made_design(
      R"({"type": "identification", "parameter": "orientation_deg", "answers": ["up", "observer", "down"], "values": [0, 60, 120]})",
      kFiveLevels, "contrast", 1.0 / 3);
  add_condition(design, "only");
  const Strings shown{"up", "up", "up", "down", "down", "observer"};
  const Strings said{"up", "down", "down", "down", "observer", "observer"};
  const Json report = report_json(analyse({made_run(design, "a", 1, 6,
                                                    [&](int, TrialRecord& trial, Random&) {
                                                      trial.level = 0.02;
                                                      trial.target = shown[trial.index];
                                                      trial.response = said[trial.index];
                                                    })},
                                          {}));
  Json matrix = Json::array();
  for (const Json& row : rows_of(report, "confusions"))
    matrix.push(Json::array({row["shown"], row["said_up"], row["said_observer"], row["said_down"]}));
  EXPECT_EQ(matrix, json(R"([["up", 1, 0, 2], ["observer", 0, 1, 0], ["down", 0, 1, 1]])"));
}

TEST(TaskKeys, ATrackedTimeMayBeZeroAndTheMethodsGiveItsRange) {
  Design design = made_design(
      R"({"type": "2ifc", "interval_gap_s": 0.5})",
      R"({"type": "constant", "scale": "linear", "levels": [0, 0.025, 0.05, 0.075, 0.1], "trials_per_level": 800})",
      "task.interval_gap_s", 0.5);
  add_condition(design, "only");
  const Report report = analyse({made_run(design, "a", 1, detector({0.055}))}, {});
  EXPECT_NEAR(report_json(report)["thresholds"].items().at(0)["threshold"].number() / 0.055, 1, 0.05);
  EXPECT_EQ(figure_named(report, "psychometric_a").panels.at(0).curves.back().points.front().x, 0);
  EXPECT_THAT(methods_of(report), AllOf(HasSubstr("between 0 and 0.1 s apart"), Not(HasSubstr("0.5 s apart"))));
}

TEST(TaskKeys, ConditionsThatDifferOnlyInThemAreDrawnAgainstThemAndDescribed) {
  Design design = made_design(kTwoChoices, kFiveLevels, "contrast", 0.5);
  add_condition(design, "long", "{}", R"({"duration_s": 0.8, "ramp_s": 0.2})", R"({"trials_per_level": 300})");
  add_condition(design, "short", "{}", R"({"duration_s": 0.05})");
  add_condition(design, "middle", "{}", R"({"duration_s": 0.2, "ramp_s": 0.05})");
  const Report report = analyse({made_run(design, "a", 1, detector({0.03, 0.06, 0.04}))}, {});
  const Figure& figure = figure_named(report, "thresholds_task.duration_s");
  ASSERT_EQ(figure.panels.at(0).curves.size(), 1);
  EXPECT_THAT(xs_of(figure.panels[0].curves[0]), ElementsAre(0.05, 0.2, 0.8));
  EXPECT_NEAR(figure.panels[0].curves[0].points[0].y.value, 0.06, 0.004);
  EXPECT_EQ(figure.panels[0].x.label, "Duration (s)");
  EXPECT_THAT(figure.caption, HasSubstr("Also changing along the axis: ramp."));
  EXPECT_THAT(methods_of(report), AllOf(HasSubstr(R"(In "long" and "middle" only: Stimuli lasted 0.8 or 0.2 s)"),
                                        HasSubstr(R"(In "short" only: Stimuli lasted 0.05 s)"),
                                        HasSubstr("with 300 or 400 trials"), Not(HasSubstr("lasted 0.5 s"))));
}

TEST(Layers, NoiseOfZeroStandsApartOnALogarithmicAxisAndAbsentLayersAreNotDescribed) {
  Design design = made_design(kTwoChoices, kFiveLevels, "layers.target.contrast", 0.5);
  design.stimulus_type = "layers";
  for (const double noise : {0.0, 0.03, 0.1, 0.3}) {
    add_condition(design, readable(noise)).stimulus =
        json(R"({"layers.target.type": "gabor", "layers.target.contrast": 0.777, "layers.target.drift_hz": 4,
                 "layers.noise.type": "noise", "layers.cue.type": "disc", "layers.cue.contrast": 0, "position.x_deg": 5})")
            .set("layers.noise.contrast", noise);
  }
  const Report report = analyse({made_run(design, "a", 1, detector({0.03, 0.03, 0.04, 0.07}))}, {});
  const Panel& panel = figure_named(report, "thresholds_layers.noise.contrast").panels.at(0);
  EXPECT_TRUE(panel.x.logarithmic);
  EXPECT_THAT(xs_of(panel.curves.at(0)), ElementsAre(0.03, 0.1, 0.3));
  EXPECT_THAT(xs_of(panel.curves.at(1)), ElementsAre(panel.x.zero_at));
  EXPECT_THAT(methods_of(report),
              AllOf(HasSubstr("layers.target.type gabor; layers.target.drift_hz 4; layers.noise.type noise; "
                              "position.x_deg 5; layers.noise.contrast 0 / 0.03 / 0.1 / 0.3"),
                    Not(HasSubstr("0.777")), Not(HasSubstr("cue"))));
}

TEST(Layers, AnyTwoMaskersAreTestedForAdditivity) {
  Design design = made_design(kTwoChoices, kFiveLevels, "contrast", 0.5);
  design.repeats = 4;
  for (const int i : {0, 1, 2, 3}) {
    ConditionRecord& condition = add_condition(design, std::to_string(i));
    condition.stimulus.set("layers.left.contrast", i % 2).set("layers.right.contrast", i / 2);
    condition.baseline = i == 0 ? "" : "0";
  }
  const Json row =
      report_json(analyse({made_run(design, "a", 1, detector({0.03, 0.036, 0.045, 0.066}))}, {}))["additivity"]
          .items()
          .at(0);
  EXPECT_EQ(Json::array({row["layers.left_alone"], row["layers.right_alone"]}), json(R"(["1", "2"])"));
  EXPECT_NEAR(row["excess"].number(), 2.2 - 1.7, 0.12);
}

TEST(OldJournals, AreAnalysedWithNewOnesThatHaveMoreKeys) {
  Design old = made_design(kTwoChoices, kFiveLevels, "contrast", 0.5);
  add_condition(old, "still");
  Design same = old;
  same.conditions[0].stimulus.merge(json(R"({"drift_hz": 0, "position.x_deg": 0})"));
  Design other = made_design(kTwoChoices, R"({"type": "up_down"})", "contrast", 0.5);
  other.id = "other";
  add_condition(other, "drifting", R"({"drift_hz": 4, "position.x_deg": 0})");
  add_condition(other, "still", R"({"drift_hz": 0, "position.x_deg": 0})");
  const Journal first = made_run(old, "a", 1, detector({0.04}));
  const Journal second = made_run(same, "b", 2, detector({0.04}));
  const Report report = analyse({first, second}, {});
  EXPECT_EQ(report_json(report)["mean_thresholds"].items().at(0)["observers"], 2);
  EXPECT_EQ(replace_all(methods_of(analyse({second, first}, {})), "seeds 2, 1", "seeds 1, 2"), methods_of(report));

  const Json compared = report_json(analyse({first, made_run(other, "a", 3, detector({0.01, 0.04}))}, {}));
  EXPECT_EQ(compared["procedure_comparison"].items().at(0)["second_threshold"],
            compared["mean_thresholds"].items().at(2)["threshold"]);
  // The two protocols' conditions differ in different keys, and still make one table.
  EXPECT_EQ(compared["conditions"].items().at(0).keys(), compared["conditions"].items().at(2).keys());
}

TEST(Observers, RunsUnderOneIdAreJoinedAndSaidToBeWhateverSpacesTheIdHas) {
  Design design = made_design(kTwoChoices, kFiveLevels, "contrast", 0.5);
  add_condition(design, "only");
  std::vector<Journal> journals{made_run(design, "P1", 1, detector({0.04})),
                                made_run(design, "P2", 2, detector({0.04}))};
  EXPECT_THAT(report_json(analyse(journals, {}))["warnings"].dump(), Not(HasSubstr("runs")));
  journals.push_back(made_run(design, "P1 ", 3, detector({0.04})));
  const Report report = analyse(journals, {});
  const Json tables = report_json(report);
  EXPECT_EQ(tables["thresholds"].size(), 2);
  EXPECT_EQ(row_with(tables["thresholds"], "observer", "P1")["trials"], 4000);
  EXPECT_EQ(row_with(tables["merged_runs"], "observer", "P1")["journals"], "run-1.jsonl, run-3.jsonl");
  EXPECT_THAT(report.warnings, testing::Contains(HasSubstr(R"("P1" has 2 runs (run-1.jsonl, run-3.jsonl))")));
  EXPECT_THAT(methods_of(report), HasSubstr("For 1 observer, several runs"));
  EXPECT_EQ(figure_named(report, "tracks_P1").panels.at(0).curves.size(), 2);
  EXPECT_THAT(trials_csv(journals).text, Not(HasSubstr("P1 ")));
}

TEST(Observers, ShowingsThatWereCutShortAreCounted) {
  Design design = made_design(kTwoChoices, kFiveLevels, "contrast", 0.5);
  add_condition(design, "only");
  std::vector journals{made_run(design, "a", 1, detector({0.04}))};
  EXPECT_THAT(trials_csv(journals).text, HasSubstr(",journal\n"));
  journals[0].trials[3].interruptions = 2;
  journals[0].trials[9].interruptions = 1;
  const Report report = analyse(journals, {});
  EXPECT_EQ(report_json(report)["runs"].items().at(0)["cut_short"], 3);
  EXPECT_THAT(methods_of(report), HasSubstr("3 presentations were cut short"));
  EXPECT_THAT(trials_csv(journals).text, HasSubstr(",journal,interruptions\n"));
}

}  // namespace
}  // namespace limen::test
