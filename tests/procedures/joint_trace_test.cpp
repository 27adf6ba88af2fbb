#include <algorithm>

#include "procedures/joint/forms.h"
#include "procedures/threshold_procedure.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

struct Step {
  double frequency_cpd;
  double contrast_db;
  bool correct;
};

Json from_to(double first, double last, double step) {
  Json values = Json::array();
  for (int i = 0; first + i * step < last + step / 2; ++i) values.push(first + i * step);
  return values;
}

/// Gives the answers to the joint procedure, set up as the example of a CSF in Watson (2017), and checks each choice.
std::vector<TrackRecord> follow(const std::vector<Step>& steps) {
  Json keys = json(R"({"type": "joint", "scale": "db", "max_level": 1, "level_count": 26, "slope": 3, "lapse": 0.01,
      "smooth_over": ["frequency_cpd"], "form": "linear_csf", "goal": "parameters", "randomise": false, "opening_trials": 0})");
  keys.set("trials", steps.size()).set("min_level", std::pow(10, -2.5));
  keys.set("form_grid", Json::object({{"least_db", from_to(-50, -30, 2)},
                                      {"intercept_db", from_to(-60, -40, 2)},
                                      {"db_per_cpd", from_to(0.8, 1.6, 0.2)}}));
  const ProcedureKind& kind = choose_kind(procedure_kinds(), keys, {});
  const Settings settings(kind.parameters, keys, {});
  const TrackRecipe recipe = kind.prepare(settings, {});
  std::vector<TrackedCondition> conditions;
  for (int frequency = 0; frequency <= 40; frequency += 2)
    conditions.push_back(
        {.recipe = &recipe, .settings = &settings, .keys = Json::object({{"frequency_cpd", frequency}})});
  const std::unique_ptr<Procedure> run = kind.traits.prepare_run(conditions).start({});
  std::vector<TrackRecord> tracks;
  for (const Step& step : steps) {
    const Trial trial = run->next({});
    EXPECT_EQ(2 * trial.condition, step.frequency_cpd) << "trial " << trial.index;
    EXPECT_NEAR(20 * std::log10(trial.level), step.contrast_db, 1e-9) << "trial " << trial.index;
    tracks = run->record({.level = trial.level, .correct = step.correct});
  }
  EXPECT_TRUE(run->finished());
  return tracks;
}

TEST(JointTrace, WatsonsCsfExampleIsReproducedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  std::vector<Step> steps;
  for (const std::string& line : split(contents(data_path("human/questplus_csf_trace.csv")), '\n')) {
    const Strings cells = split(line, ',');
    if (cells.size() > 3 && parse_number(cells[0]))
      steps.push_back({std::stod(cells[1]), std::stod(cells[2]), cells[3] == "1"});
  }
  ASSERT_EQ(steps.size(), 32);
  // At 0 cy/deg the threshold is the floor, whose posterior mean is published for F = 0.632.
  EXPECT_NEAR(20 * std::log10(follow(steps).at(0).estimate), -32.5426 + 20 * std::log10(std::numbers::ln2) / 3, 0.02);
}

// The trace comes from the definition of expected entropy, with simulated answers.
TEST(JointTrace, WatsonsCsfExampleIsReproducedOnGeneratedData) {
  const auto p_correct = [](const std::array<double, 3>& point, double frequency, double contrast) {
    return 0.99 -
           0.49 * std::exp(-std::pow(10, 3 * (contrast - std::max(point[0], point[1] + point[2] * frequency)) / 20));
  };
  std::vector<std::array<double, 3>> points(605);
  for (int i = 0; i < 605; ++i)
    points[i] = {-50.0 + 2 * (i % 11), -60.0 + 2 * (i / 11 % 11), 0.8 + 0.2 * std::floor(i / 121.0)};
  std::vector<double> weights(points.size(), 1.0 / 605);
  const auto after = [&](const Step& step, double& chance) {
    std::vector<double> next = weights;
    chance = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double p = p_correct(points[i], step.frequency_cpd, step.contrast_db);
      chance += next[i] *= step.correct ? p : 1 - p;
    }
    for (double& weight : next) weight /= chance;
    return next;
  };
  std::vector<Step> steps;
  Random random(2, "answers");
  for (int trial = 0; trial < 20; ++trial) {
    Step best{};
    double least = kInfinity;
    double chance = 0;
    for (int i = 0; i < 21 * 26; ++i) {
      Step step{2 * std::floor(i / 26.0), -50.0 + 2 * (i % 26), false};
      double entropy = 0;
      for (const bool correct : {true, false}) {
        step.correct = correct;
        for (const double weight : after(step, chance)) entropy -= chance * weight * std::log(weight);
      }
      if (entropy < least) std::tie(least, best) = std::pair(entropy, step);
    }
    best.correct = random.chance(p_correct({-40, -50, 1}, best.frequency_cpd, best.contrast_db));
    weights = after(steps.emplace_back(best), chance);
  }
  follow(steps);
}

TEST(Forms, TheQuickCsfHasItsBandwidthInTrueOctavesAndItsTruncation) {
  const auto log10_sensitivity = [](double frequency_cpd) {
    return -form_named("quick_csf").log_threshold({200, 3.5, 3, 0.6}, frequency_cpd) / std::numbers::ln10;
  };
  EXPECT_NEAR(log10_sensitivity(3.5), std::log10(200), 1e-12);
  for (const double octaves : {-1.5, 1.5}) EXPECT_NEAR(log10_sensitivity(3.5 * std::exp2(octaves)), 2, 1e-12);
  EXPECT_NEAR(log10_sensitivity(0.5), std::log10(200) - 0.6, 1e-12);
  EXPECT_NEAR(log10_sensitivity(32), 0.9373, 1e-4);
}

}  // namespace
}  // namespace limen::test
