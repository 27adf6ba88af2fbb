#include <algorithm>
#include <map>
#include <numeric>

#include "procedures/interleaved_tracks.h"
#include "procedures/quest_grid.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

TrackRecipe recipe_of(const Json& settings, const TrackContext& context = {0, true}) {
  const ProcedureKind& kind = choose_kind(procedure_kinds(), settings, {});
  return kind.prepare(Settings(kind.parameters, settings, {}), context);
}

Estimate run_track(const TrackRecipe& recipe, const std::function<bool(double)>& answer,
                   std::vector<double>* levels = nullptr) {
  const std::unique_ptr<Track> track = recipe.start(Random(1, "track"));
  while (const std::optional<double> level = track->next_level()) {
    if (levels != nullptr) levels->push_back(*level);
    track->record(answer(*level));
  }
  return track->estimate();
}

TEST(Tracks, PropertyEveryProcedureStaysWithinItsLimitsAndEnds) {
  for (int seed = 0; seed < 400; ++seed) {
    Random random(seed, "procedures");
    const double low = std::exp(random.uniform(-8, 2));
    const double high = low * random.uniform(4, 300);
    const bool linear = random.chance(0.3);
    const double step = (linear ? high - low : std::log2(high / low)) / random.uniform(3, 30);
    const std::vector<Json> kinds{Json::object({{"type", "pest"},
                                                {"initial_step", step},
                                                {"min_step", step / 8},
                                                {"max_step", 3 * step},
                                                {"wald_limit", random.uniform(0.5, 2)}}),
                                  Json::object({{"type", "pest"},
                                                {"initial_step", step},
                                                {"min_step", step / 4},
                                                {"max_step", step},
                                                {"fixed_trials", 70}}),
                                  Json::object({{"type", "limits"}, {"step", step}}),
                                  Json::object({{"type", "up_down"},
                                                {"steps", step},
                                                {"n_down", 1 + random.below(3)},
                                                {"up_factor", random.uniform(1, 3)}}),
                                  Json::object({{"type", "quest_plus"}, {"trials", 20}, {"level_count", 11}})};
    const Json settings = Json(kinds[seed % kinds.size()])
                              .set("min_level", low)
                              .set("max_level", high)
                              .set("scale", linear ? "linear" : "log2");
    const TrackRecipe recipe = recipe_of(settings, {0, random.chance(0.5)});
    const double p_correct = random.uniform(-0.2, 1.2);
    std::vector<double> levels;
    const Estimate estimate = run_track(
        recipe, [&](double) { return random.chance(p_correct); }, &levels);
    EXPECT_LE(count_of(levels), recipe.most_trials) << settings.dump();
    EXPECT_THAT(levels, testing::Each(AllOf(testing::Ge(low), testing::Le(high)))) << settings.dump();
    EXPECT_NE(estimate.ending, "");
  }
}

TEST(Tracks, AlwaysRightAndAlwaysWrongEndWithNoThresholdAndNameTheLimit) {
  for (const char* type : {"pest", "up_down", "limits", "quest_plus"}) {
    for (const bool correct : {true, false}) {
      const Estimate estimate = run_track(recipe_of(Json::object({{"type", type}})), [&](double) { return correct; });
      EXPECT_FALSE(present(estimate.level) || estimate.converged) << type;
      EXPECT_EQ(estimate.ending, correct ? "min_level" : "max_level") << type;
    }
  }
}

TEST(Tracks, SettingsThatMakeNoSenseAreRefusedWithTheReason) {
  const auto error = [](const char* text) { return refusal([&] { recipe_of(json(text), {0.5, true}); }); };
  EXPECT_THAT(error(R"({"type": "pest", "initial_step": -0.5})"), HasSubstr("above 0"));
  EXPECT_THAT(error(R"({"type": "up_down", "steps": [1, 0]})"), HasSubstr("above 0"));
  EXPECT_THAT(error(R"({"type": "pest", "target": 0.5})"), HasSubstr("above chance"));
  EXPECT_THAT(error(R"({"type": "pest", "start": 1})"), HasSubstr("outside min_level to max_level"));
  EXPECT_THAT(error(R"({"type": "pest", "min_level": 0})"), HasSubstr("no logarithm"));
  EXPECT_THAT(error(R"({"type": "up_down", "n_down": 1})"), HasSubstr("no better than chance"));
  EXPECT_THAT(error(R"({"type": "limits"})"), HasSubstr("no difference"));
  EXPECT_THAT(error(R"({"type": "quest_plus", "level_count": 10000})"), HasSubstr("limit"));
}

TEST(Tracks, UpDownKnowsTheProportionThatItTracks) {
  const auto tracked = [](const char* text) {
    return run_track(recipe_of(json(text)), [](double level) { return level > 0.04; })
        .details["tracked_proportion"]
        .number();
  };
  EXPECT_NEAR(tracked(R"({"type": "up_down", "n_down": 3})"), std::cbrt(0.5), 1e-6);
  EXPECT_NEAR(tracked(R"({"type": "up_down", "n_down": 1, "up_factor": 3})"), 0.75, 1e-6);
}

TEST(Tracks, LimitsTakesTheMidpointOfAChangeThatHolds) {
  const TrackRecipe recipe = recipe_of(json(
      R"({"type": "limits", "scale": "linear", "min_level": 0, "max_level": 10, "step": 1, "series": 2, "jitter_steps": 0})"));
  int trial = 0;
  std::vector<double> levels;
  // A lapse at 8 on the way down, and a lucky guess at 1 on the way up.
  const Estimate estimate = run_track(
      recipe, [&](double level) { return ++trial == 10 || (level > 4 && level != 8); }, &levels);
  EXPECT_THAT(levels, ElementsAre(10, 9, 8, 7, 6, 5, 4, 3, 0, 1, 2, 3, 4, 5, 6));
  EXPECT_DOUBLE_EQ(estimate.series.at(0).level, 4.5);
  EXPECT_DOUBLE_EQ(estimate.series.at(1).level, 4.5);
}

TEST(Tracks, WhereLowerIsEasierRightAnswersRaiseTheLevel) {
  const TrackRecipe recipe = recipe_of(
      json(R"({"type": "pest", "scale": "linear", "min_level": 1, "max_level": 12, "start": 2})"), {0.5, false});
  EXPECT_NEAR(run_track(recipe, [](double bits) { return bits < 6.3; }).level, 6.3, 0.1);
}

TEST(Tracks, LuckyGuessesAtTheHardestLevelDoNotEndATrack) {
  const auto trials_when_always_right = [](std::string_view more, double guess) {
    std::vector<double> levels;
    run_track(
        recipe_of(json(R"({"type": "up_down", "start": 0.002})").merge(json(more)), {guess, true}),
        [](double) { return true; }, &levels);
    return levels.size();
  };
  // The least n for which guess^n is at most 0.001.
  EXPECT_EQ(trials_when_always_right("{}", 0.5), 10);
  EXPECT_EQ(trials_when_always_right("{}", 0.25), 5);
  EXPECT_EQ(trials_when_always_right(R"({"limit_luck": 1})", 0.5), 3);
}

TEST(Tracks, QuestEntropyMatchesItsDefinition) {
  const auto rise = [](int level, int curve) { return 1 / (1 + std::exp(0.1 * curve - level)); };
  const std::vector<QuestGrid::Asymptotes> ends{{0.5, 1}, {0.4, 0.9}};
  std::vector<double> weights(100);
  for (int i = 0; i < 100; ++i) weights[i] = (i + 1) / 5050.0;
  const auto entropy = [](double sum, double w) { return sum - w * std::log(w); };
  const QuestGrid grid(5, 50, ends, rise);
  std::vector<double> information;
  for (int level = 0; level < 5; ++level) {
    double expected = -std::accumulate(weights.begin(), weights.end(), 0.0, entropy);
    for (const bool correct : {true, false}) {
      std::vector<double> after = weights;
      for (int i = 0; i < 100; ++i)
        after[i] *= std::abs(static_cast<int>(!correct) -
                             std::lerp(ends[i / 50].lower, ends[i / 50].upper, rise(level, i % 50)));
      const double chance = std::accumulate(after.begin(), after.end(), 0.0);
      for (const double weight : after) expected += chance * entropy(0, weight / chance);
    }
    information.push_back(-expected);
  }
  const auto best = std::max_element(information.begin(), information.end());
  EXPECT_EQ(grid.best_offer(weights).level, best - information.begin());
  EXPECT_NEAR(grid.best_offer(weights).information_nats, *best, 1e-12);
}

TEST(Schedule, InterleavesOrBlocksAndGivesEveryTrackItsTrials) {
  for (const bool blocked : {false, true}) {
    const TrackRecipe recipe = recipe_of(json(R"({"type": "constant", "levels": [1, 2], "trials_per_level": 10})"));
    InterleavedTracks schedule(std::vector(3, TrackedCondition{"", &recipe, 1, 0.25}), {2, blocked, 5});
    std::map<int, int> trials;
    int switches = 0;
    int catches = 0;
    for (int last = -1; !schedule.finished();) {
      const Trial trial = schedule.next({});
      schedule.record({.correct = true, .is_catch = trial.is_catch});
      ++(trial.is_catch ? catches : trials[trial.track]);
      switches += static_cast<int>(std::exchange(last, trial.track) != trial.track);
    }
    EXPECT_THAT(trials, AllOf(testing::SizeIs(6), testing::Each(testing::Pair(testing::_, 20))));
    EXPECT_NEAR(catches, 40, 20);
    EXPECT_TRUE(blocked ? switches == 6 : switches > 50) << switches;
  }
}

}  // namespace
}  // namespace limen::test
