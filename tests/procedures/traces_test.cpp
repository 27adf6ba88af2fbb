#include <algorithm>

#include "core/formats/json_io.h"
#include "procedures/track.h"
#include "tests/support/generated_data.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

/// Gives a trace's answers to a track, checking each level on the way.
Estimate follow_trace(const Json& trace, const Json& settings,
                      const std::function<double(double)>& level_of = std::identity()) {
  const ProcedureKind& kind = choose_kind(procedure_kinds(), settings, {});
  const double guess = trace["procedure"] == "quest_plus" ? 0.5 : 0;
  const std::unique_ptr<Track> track =
      kind.prepare(Settings(kind.parameters, settings, {}), {guess, true}).start(Random(0, ""));
  for (std::size_t i = 0; i < trace["levels"].size(); ++i) {
    const double expected = level_of(trace["levels"].items()[i].number());
    // Where two levels tie in expected entropy, either is right.
    const std::vector<Json>& ties = trace["trials_with_gap_below_1e_9"].items();
    if (std::find(ties.begin(), ties.end(), Json(i)) == ties.end() &&
        !(std::abs(track->next_level().value_or(kMissing) - expected) < 1e-9))
      fail("trial {}: {} should be {}", i, track->next_level().value_or(kMissing), expected);
    track->record(trace["responses"].items()[i] == 1);
  }
  EXPECT_FALSE(track->next_level());
  return track->estimate();
}

std::vector<Json> traces_of(const std::string& folder, const std::string& procedure) {
  std::vector<Json> traces;
  for (const std::string& path : files_below(folder, ".json")) {
    if (Json trace = read_json_file(path); trace["procedure"] == procedure) traces.push_back(trace.set("file", path));
  }
  return traces;
}

void expect_pest_traces(const std::string& folder, std::size_t count) {
  ASSERT_EQ(traces_of(folder, "pest").size(), count);
  for (const Json& trace : traces_of(folder, "pest")) {
    SCOPED_TRACE(trace["file"].text());
    Json settings = Json(trace["parameters"])
                        .set("wald_limit", trace["parameters"]["W"])
                        .erase("W")
                        .erase("mode")
                        .erase("correct_moves");
    const Estimate estimate =
        follow_trace(trace, settings.merge(json(R"({"type": "pest", "min_level": -1000, "max_level": 1000})")));
    EXPECT_DOUBLE_EQ(estimate.level, trace["final_estimate"].number());
    EXPECT_EQ(estimate.ending, "min_step");
  }
}

void expect_up_down_traces(const std::string& folder, std::size_t count) {
  ASSERT_EQ(traces_of(folder, "up_down").size(), count);
  for (const Json& trace : traces_of(folder, "up_down")) {
    SCOPED_TRACE(trace["file"].text());
    const Json& p = trace["parameters"];
    const bool linear = p["step_type"] == "lin";
    const Estimate estimate =
        follow_trace(trace, Json::object({{"type", "up_down"},
                                          {"scale", linear ? "linear" : (p["step_type"] == "db" ? "db" : "log10")},
                                          {"start", p["start"]},
                                          {"n_up", p["n_up"]},
                                          {"n_down", p["n_down"]},
                                          {"steps", p["step_sizes"]},
                                          {"min_level", 1e-6},
                                          {"max_level", 100},
                                          {"min_reversals", p["min_reversals"]},
                                          {"min_trials", p["min_trials"]},
                                          {"discard_reversals", 0},
                                          {"initial_rule", p["one_up_one_down_until_first_reversal"]}}));
    EXPECT_THAT(estimate.details["reversal_levels"].numbers(),
                testing::Pointwise(testing::DoubleNear(1e-9), trace["reversal_levels"].numbers()));
    EXPECT_NEAR(estimate.level, trace["final_estimate"][linear ? "arithmetic_mean" : "geometric_mean"].number(), 1e-9);
  }
}

void expect_quest_plus_traces(const std::string& folder, std::size_t count) {
  ASSERT_EQ(traces_of(folder, "quest_plus").size(), count);
  for (const Json& trace : traces_of(folder, "quest_plus")) {
    SCOPED_TRACE(trace["file"].text());
    const Json& grid = trace["parameters"]["parameter_grid"];
    const bool weibull = trace["parameters"]["function"] == "weibull";
    Json settings = json(
        weibull
            ? R"({"scale": "db", "min_level": 0.01, "max_level": 1})"
            : R"({"scale": "linear", "min_level": -10, "max_level": 10, "level_count": 21, "function": "normal", "guess_is_lapse": true})");
    settings.set("type", "quest_plus")
        .set("trials", trace["levels"].size())
        .set("slopes", grid[weibull ? "slope" : "sd"])
        .set("lapses", grid["lapse_rate"]);
    if (!weibull) settings.set("thresholds", grid["mean"]);
    const auto level_of = [&](double value) { return weibull ? std::pow(10, value / 20) : value; };
    const Json posterior = follow_trace(trace, settings, level_of).details["posterior_mean"];
    const Json& expected = trace["final_estimate"]["posterior_mean"];
    EXPECT_NEAR(posterior["threshold"].number(), level_of(expected[weibull ? "threshold" : "mean"].number()), 1e-9);
    EXPECT_NEAR(posterior["slope"].number(), expected[weibull ? "slope" : "sd"].number(), 1e-7);
    EXPECT_NEAR(posterior["lapse"].number(), expected["lapse_rate"].number(), 1e-9);
  }
}

TEST(Traces, EveryPestTraceIsReproducedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_pest_traces(data_path("traces"), 6);
}

TEST(Traces, EveryPestTraceIsReproducedOnGeneratedData) { expect_pest_traces(generated_path("traces"), 1); }

TEST(Traces, EveryUpDownTraceIsReproducedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_up_down_traces(data_path("traces"), 5);
}

TEST(Traces, EveryUpDownTraceIsReproducedOnGeneratedData) { expect_up_down_traces(generated_path("traces"), 2); }

TEST(Traces, EveryQuestPlusTraceIsReproducedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_quest_plus_traces(data_path("traces"), 4);
}

TEST(Traces, EveryQuestPlusTraceIsReproducedOnGeneratedData) { expect_quest_plus_traces(generated_path("traces"), 2); }

}  // namespace
}  // namespace limen::test
