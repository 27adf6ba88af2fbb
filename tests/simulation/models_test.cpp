#include "simulation/model.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

std::unique_ptr<Model> pixels_model(const Plan& plan) {
  return make_model(json(R"({"type": "pixels"})"), "model.json", plan);
}

TEST(PixelsModel, HasBandPassLuminanceAndLowPassColourAndShowsMasking) {
  const Plan plan = plan_for(
      R"({"stimulus": {"type": "gabor", "size_deg": 3}, "procedure": {"min_level": 0.0002, "max_level": 0.08}, "conditions": [
    {"frequency_cpd": 1}, {"frequency_cpd": 5}, {"frequency_cpd": 14}, {"axis": "cr1", "frequency_cpd": 1}, {"axis": "cr1", "frequency_cpd": 5},
    {"frequency_cpd": 5, "pedestal.contrast": 0.2}]})");
  const auto model = pixels_model(plan);
  EXPECT_LT(1.5 * model->truth(1), std::min(model->truth(0), model->truth(2)));
  EXPECT_LT(1.5 * model->truth(3), model->truth(4));
  EXPECT_GT(model->truth(5), 2 * model->truth(1));
}

TEST(PixelsModel, ItsAnswersAgreeWithItsOwnThreshold) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"min_level": 0.001, "fixed_trials": 500})"));
  const TrackRecord track = simulated_run(plan, R"({"type": "pixels"})", 1).tracks.at(0);
  EXPECT_NEAR(track.estimate / pixels_model(plan)->truth(track.track), 1, 0.15);
}

TEST(PixelsModel, SaysThatItIsAModelAndCatchesARangeThatMissesTheThreshold) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"min_level": 0.00001, "max_level": 0.0001})"));
  EXPECT_THAT(pixels_model(plan)->warnings(), ElementsAre(HasSubstr("is a model"), HasSubstr("misses"),
                                                          HasSubstr("sees no difference even at contrast = 0.0001")));
}

TEST(PixelsModel, FindsNoThresholdWhereTheStimuliDoNotDiffer) {
  const Plan plan(
      parse_protocol(
          json(
              R"({"stimulus": {"step": 0, "size_deg": 0.5}, "procedure": {"track": "rms_contrast", "max_level": 0.1}})"),
          ""),
      nominal_profile(), {.for_people = false});
  EXPECT_THAT(pixels_model(plan)->warnings(), testing::Contains(HasSubstr("sees no difference")));
  EXPECT_THAT(plan.notes(), testing::Contains(HasSubstr("nothing to detect")));
}

TEST(Models, AScriptIsFollowedAndAModelThatDoesNotSuitIsRefused) {
  const Plan plan = plan_for(grating_protocol("{}", "{}"));
  for (const TrialRecord& trial : simulated_run(plan, R"({"type": "script", "correct": [1, 1, 0]})", 1).trials) {
    EXPECT_EQ(trial.correct, trial.index % 3 != 2);
    EXPECT_EQ(trial.correct, trial.response == trial.target);
  }
  const auto error = [&](const char* model) { return refusal([&] { make_model(json(model), "model.json", plan); }); };
  EXPECT_THAT(error(R"({"type": "rater"})"), HasSubstr("cannot answer pest"));
  EXPECT_THAT(error(R"({"type": "psychometric", "threshold": 1, "conditions": {"maskd": {}}})"),
              HasSubstr("Did you mean \"masked\"?"));
}

}  // namespace
}  // namespace limen::test
