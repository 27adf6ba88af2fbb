#include <regex>

#include "tests/support/live_run.h"

namespace limen::test {
namespace {

/// An example's files, with some keys of its protocol replaced.
struct ExampleStudy {
  ExampleStudy(const std::string& name, std::string_view changes = "{}") {
    limen_json({"new", name, folder.path()});
    Json document = json(contents(protocol));
    const Json replaced = json(changes);
    for (const std::string& key : replaced.keys()) {
      const bool merges = replaced[key].is_object() && key != "vary";
      document.set(key, merges ? Json(document[key]).merge(replaced[key]) : replaced[key]);
    }
    folder.put("protocol.json", document.dump());
  }

  Folder folder;
  std::string protocol = folder / "protocol.json";
  std::string model = folder / "model.json";
};

class ClassicStudy : public testing::TestWithParam<std::string> {
 protected:
  static bool finds_a_match() { return GetParam() == "matching"; }
};

TEST_P(ClassicStudy, RecoversItsModelsValuesWithinFivePercent) {
  const ExampleStudy study(GetParam());
  const Json planted = json(contents(study.model))["conditions"];
  const Json estimates = limen_json({"power", study.protocol, "--model", study.model, "--observers", "10", "--repeats",
                                     std::to_string(json(contents(study.protocol))["repeats"].is_null() ? 1 : 2),
                                     "--studies", "30", "--out", study.folder / "power"})["estimates"];
  ASSERT_EQ(estimates.size(), planted.size());
  for (const Json& row : estimates.items()) {
    EXPECT_EQ(row["truth"], planted.at(row["condition"].text())[finds_a_match() ? "pse" : "threshold"]);
    EXPECT_LT(std::abs(row["bias"].number()), 5) << row["condition"].text();
  }
}

TEST(JointExamples, RunInAWindowAndAreAnalysedWithTheirCurves) {
  for (const char* name : {"quick-csf", "figure6-joint"}) {
    const ExampleStudy study(
        name,
        R"({"task": {"practice_trials": 0, "gap_s": 0, "duration_s": 0.1, "ramp_s": 0}, "procedure": {"trials": 12}})");
    const Xvfb server({1024, 768});
    LiveRun run(server, study.protocol);
    run.answer_until(1000, "key space Left");
    const Finished finished = run.process().wait();
    ASSERT_EQ(finished.status, 0) << finished.err;
    const Journal journal = run.journal();
    EXPECT_EQ(journal.trials.size(), 12);
    EXPECT_EQ(limen_json({"replay", journal.path, "--trial", "11", "--out", study.folder / "replay.png"})["level"],
              journal.trials[11].level);
    EXPECT_GT(limen_json({"analyze", journal.path, "--out", study.folder / "report"})["curves"].size(), 30);
    EXPECT_THAT(contents(study.folder / "report/curves.svg"), HasSubstr("Threshold"));
  }
}

TEST_P(ClassicStudy, RunsInAWindowAndIsAnalysedAndReplayed) {
  const ExampleStudy study(GetParam(), R"({"repeats": 1, "task": {"practice_trials": 0, "gap_s": 0}})");
  // Only the number of trials and the waiting are cut short.
  std::string text = contents(study.protocol);
  for (const auto& [from, to] : {std::pair(R"("trials":\d+)", R"("trials":2)"),
                                 {R"("min_reversals":\d+)", R"("max_trials":2)"},
                                 {R"("initial_s":\d+)", R"("initial_s":0.5)"},
                                 {R"("top_up_s":\d+)", R"("top_up_s":0.2)"}})
    text = std::regex_replace(text, std::regex(from), to);
  study.folder.put("protocol.json", text);
  const Xvfb server({1024, 768});
  LiveRun run(server, study.protocol);
  run.answer_until(1000, "key space Left 1");
  const Finished finished = run.process().wait();
  ASSERT_EQ(finished.status, 0) << finished.err;
  EXPECT_THAT(finished.err, Not(HasSubstr("epilepsy")));
  const Journal journal = run.journal();
  EXPECT_EQ(journal.trials.size(), 2 * journal.design().conditions.size());
  const Json report = limen_json({"analyze", run.path(), "--out", study.folder / "report"});
  EXPECT_EQ(report[finds_a_match() ? "matches" : "thresholds"].size(), journal.design().conditions.size());
  EXPECT_EQ(limen_json({"replay", run.path(), "--trial", "1", "--out", study.folder / "again.png"})["stimulus_hash"],
            journal.trials.at(1).stimulus_hash);
}

INSTANTIATE_TEST_SUITE_P(Examples, ClassicStudy,
                         testing::Values("orientation", "matching", "flicker", "motion", "dots", "acuity", "periphery",
                                         "backward-masking", "adaptation", "flankers", "colour-oddity",
                                         "equivalent-noise"),
                         [](const auto& named) { return replace_all(named.param, "-", "_"); });

/// The threshold that limen finds for tests/support/screen_observer.py, over the one that it was given. Stimuli stay
/// until the answer, so that a busy machine cannot hide one, and the observer has a steep function, so that few trials
/// will do.
double measured_over_own(const std::string& name, const std::string& changes, double sigma_deg, double threshold) {
  const ExampleStudy study(
      name, fmt::format(R"({{"repeats": 1, "viewing": {{"photodiode": true}}, "vary": {{"frequency_cpd": [2]}},
    "task": {{"duration_s": null, "ramp_s": 0, "gap_s": 0.15, "feedback": false, "practice_trials": 0{}}},
    "procedure": {{"trials": 50, "level_count": 161, "slopes": [3, 8, 20]}}}})",
                        changes));
  const Xvfb server;
  LiveRun run(server, study.protocol);
  const Design design = run.journal().design();
  const double pixels_per_degree = design.viewing["pixels_per_degree"].number();
  const double eccentricity_deg = design.task["eccentricity_deg"].is_null() ? 0 : 5;
  const Process observer({kPython, source_path("tests/support/screen_observer.py"), name, server.framebuffer(),
                          "--sigma-px", std::to_string(sigma_deg * pixels_per_degree), "--eccentricity-px",
                          std::to_string(nearest_int(eccentricity_deg * pixels_per_degree)), "--threshold",
                          std::to_string(threshold), "--slope", "20", "--glances", name == "motion" ? "5" : "1"},
                         server.environment());
  for (int trials = 1; trials <= 50; ++trials) {
    wait_until([&] { return run.mentions("\"record\":\"trial\"") >= trials || !observer.running(); }, "an answer");
    if (!observer.running()) fail("the observer died: {}", observer.errors_so_far());
  }
  EXPECT_EQ(run.process().wait().status, 0);
  const Json report = limen_json({"analyze", run.path(), "--out", study.folder / "report"});
  return report["thresholds"].items().at(0)["threshold"].number() / threshold;
}

TEST(ScreenObserver, IsMeasuredAtItsOwnThresholdForTilt) {
  EXPECT_NEAR(measured_over_own("orientation", "", 4.0 / 6, 2.3), 1, 0.05);
}

TEST(ScreenObserver, IsMeasuredAtItsOwnThresholdForDrift) {
  EXPECT_NEAR(measured_over_own("motion", R"(, "values": [-1, 1])", 4.0 / 6, 0.031), 1, 0.05);
}

TEST(ScreenObserver, IsMeasuredAtItsOwnThresholdInThePeriphery) {
  EXPECT_NEAR(measured_over_own("periphery", "", 3.0 / 6, 0.07), 1, 0.05);
}

}  // namespace
}  // namespace limen::test
