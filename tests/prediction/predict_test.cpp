#include "analysis/analysis.h"
#include "reports/writers/result_json.h"
#include "simulation/model.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// By condition.
std::vector<double> predicted(const Plan& plan, std::string_view changes = "{}") {
  std::vector<double> levels;
  for (const Prediction& each : predict_with(json(R"({"type": "standard"})").merge(json(changes)), "", plan).conditions)
    levels.push_back(each.threshold.level);
  return levels;
}

std::string gabor_protocol(std::string_view stimulus, std::string_view more = "") {
  return fmt::format(R"({{"stimulus": {{"type": "gabor", "size_deg": 2, "frequency_cpd": 4 {}}} {}}})", stimulus, more);
}

TEST(Predict, GivesParsevalsThresholdWhenPoolingIsOfEnergy) {
  // With an exponent of 2 and no window, the visibility is the sensitivity times the root of the contrast energy.
  const char* model = R"({"pooling_exponent": 2, "window_deg": 30, "cr2_window_deg": 30, "window_ratio": 1, "gain": 0.7,
      "a_sensitivity": 300, "a_cutoff_cpd": 11, "a_inhibition_cpd": 3, "a_uniform_share": 0.2, "a_dim_cd_m2": 40,
      "a_dim_exponent": 1, "a_bright_cd_m2": 90, "cr1_sensitivity": 500, "cr1_cutoff_cpd": 8, "cr2_sensitivity": 70,
      "cr2_cutoff_cpd": 6, "colour_inhibition_cpd": 1, "colour_dim_cd_m2": 20, "colour_dim_exponent": 0.5,
      "colour_bright_cd_m2": 300, "cutoff_exponent": 1, "a_luminance_exponent": 0.5, "colour_luminance_exponent": 0.5, "colour_pooling_exponent": 2})";
  const double sigma_deg = 0.7;
  for (const auto& [f, luminance, angle] :
       {std::tuple(5.7, 8.0, 0), std::tuple(9.0, 45.0, 45), std::tuple(4.0, 20.0, 105)}) {
    const Plan plan = plan_for(fmt::format(
        R"({{"viewing": {{"mean_luminance_cd_m2": {}}}, "task": {{"type": "2ifc"}}, "procedure": {{"max_level": 0.05}},
            "stimulus": {{"type": "gabor", "size_deg": 6, "edge_deg": 0.1, "sigma_deg": {}, "frequency_cpd": {}, "orientation_deg": {}}},
            "vary": {{"axis": ["a", "cr1", "cr2"]}}}})",
        luminance, sigma_deg, f, angle));
    const double oblique = 1 - (1 - std::exp((3.48 - f) / 13.57)) * square(std::sin(2 * radians(angle)));
    const double a = 300 * std::exp(-f / 11) * (0.2 + square(f / 3)) / (1 + square(f / 3)) * oblique /
                     std::sqrt((1 + 40 * (f / 4) / luminance) * (1 + luminance / (90 * (f + 0.1))));
    const double colour =
        f * f / (1 + f * f) / std::sqrt((1 + 20 * std::sqrt(f / 4) / luminance) * (1 + luminance / (300 * (f + 0.1))));
    const std::array sensitivities{a, 500 * std::exp(-f / 8) * colour, 70 * std::exp(-f / 6) * colour};
    const std::vector<double> levels = predicted(plan, model);
    for (int axis = 0; axis < 3; ++axis)
      EXPECT_NEAR(levels[axis] * 0.7 * sensitivities[axis] * sigma_deg * std::sqrt(kPi / 2), 1, 0.01)
          << f << " " << axis;
  }
}

TEST(Predict, DoesNotDependOnTheResolution) {
  const std::string protocol = gabor_protocol(R"(, "masker": {"contrast": 0.1, "frequency_cpd": 4})");
  EXPECT_NEAR(predicted(plan_for(protocol, nominal_profile({640, 400})))[0] /
                  predicted(plan_for(protocol, nominal_profile()))[0],
              1, 0.03);
}

TEST(Predict, AnOrthogonalMaskerHasMeesesSigns) {
  // Meese et al. (2007): it raises the threshold at 1 cy/deg, and lowers it at 7.
  const auto elevation = [](double frequency_cpd) {
    const std::vector<double> levels = predicted(plan_for(fmt::format(
        R"({{"stimulus": {{"type": "gabor", "size_deg": 4, "frequency_cpd": {0}, "masker": {{"frequency_cpd": {0}, "orientation_deg": 90}}}},
            "task": {{"type": "2ifc"}}, "vary": {{"masker.contrast": [0, 0.11]}}}})",
        frequency_cpd)));
    return levels[1] / levels[0];
  };
  EXPECT_GT(elevation(1), 1.1);
  EXPECT_LT(elevation(7), 0.9);
}

TEST(Predict, ExpressesThePapersFindings) {
  const Plan plan = plan_for(R"({"stimulus": {"rms_contrast": 0.08}, "conditions": [
      {"name": "none"}, {"name": "red", "cr1.contrast": 0.02}, {"name": "green", "cr1.contrast": -0.02},
      {"name": "blue", "cr2.contrast": 0.3}, {"name": "both", "cr1.contrast": 0.02, "cr2.contrast": 0.3},
      {"name": "faint", "cr1.contrast": 0.015, "cr1.frequency_cpd": 3}, {"name": "strong", "cr1.contrast": 0.06, "cr1.frequency_cpd": 3},
      {"name": "uniform", "cr1.contrast": 0.06}]})");
  std::vector<double> rises = predicted(plan);
  const double none = rises[0];
  for (double& rise : rises) rise = rise / none - 1;
  EXPECT_GT(rises[1], 0.03);
  EXPECT_NEAR(rises[1], rises[2], 0.002);
  EXPECT_THAT(rises[3], AllOf(testing::Gt(0.01), testing::Lt(0.05)));
  EXPECT_LT(rises[5], -0.01);
  EXPECT_GT(rises[6], 0.01);
  EXPECT_GT(rises[7], rises[6]);
  for (const double level : predicted(plan, R"({"cr1_masking": 0, "cr2_masking": 0, "cr1_facilitation": 0})"))
    EXPECT_NEAR(level / none, 1, 0.005);
}

TEST(Predict, TheTwoColourMaskersAdd) {
  // On a Gabor, since the error of one texture rises a little unevenly with the quantiser's step.
  const Plan plan = plan_for(
      R"({"stimulus": {"type": "layers", "layers": {"target": {"type": "gabor", "frequency_cpd": 3, "in": "test"},
      "red": {"type": "disc", "diameter_deg": 2, "axis": "cr1"}, "blue": {"type": "disc", "diameter_deg": 2, "axis": "cr2"}}},
      "vary": {"layers.red.contrast": [0, 0.02], "layers.blue.contrast": [0, 0.3]},
      "procedure": {"track": "layers.target.contrast", "max_level": 0.1, "start": 0.1}})");
  const std::vector<double> levels =
      predicted(plan, R"({"cr1_masking": 0.003, "cr1_facilitation": 0, "colour_ceiling": 100})");
  EXPECT_GT(std::min(levels[1], levels[2]), 1.05 * levels[0]);
  EXPECT_NEAR((levels[3] - levels[0]) / (levels[1] + levels[2] - 2 * levels[0]), 1, 0.05);
}

TEST(Predict, SearchesPastTheRangeAndTheGamutAndSaysSo) {
  const Folder folder;
  const std::string protocol =
      folder.put("p.json", gabor_protocol("", R"(, "procedure": {"min_level": 0.003, "max_level": 0.03, "start": 0.03},
      "conditions": [{"name": "inside"}, {"name": "fine", "frequency_cpd": 22},
                     {"name": "easy", "axis": "cr1", "frequency_cpd": 1, "procedure.min_level": 0.02},
                     {"name": "finest", "frequency_cpd": 30, "orientation_deg": 45}])"));
  const Json found = limen_json({"predict", protocol, "--display", "nominal"});
  const Json& rows = found["thresholds"];
  EXPECT_EQ(row_with(rows, "condition", "inside")["in_range"], true);
  EXPECT_GT(row_with(rows, "condition", "fine")["threshold"].number(), 0.03);
  EXPECT_EQ(row_with(rows, "condition", "fine")["in_gamut"], true);
  EXPECT_LT(row_with(rows, "condition", "easy")["threshold"].number(), 0.02);
  EXPECT_GT(row_with(rows, "condition", "finest")["threshold"].number(), 1);
  EXPECT_THAT(found["warnings"].texts(),
              ElementsAre(AllOf(HasSubstr("\"fine\""), HasSubstr("above the highest level, 0.03")),
                          HasSubstr("below the lowest level, 0.02"), HasSubstr("outside this display's gamut")));
  EXPECT_THAT(limen_json({"check", protocol, "--display", "nominal"})["warnings"].texts(),
              testing::IsSupersetOf(found["warnings"].texts()));
  EXPECT_THAT(limen_json({"check", protocol, "--display", "nominal", "--model-megapixels", "0"})["warnings"].dump(),
              Not(HasSubstr("model's threshold")));
}

TEST(Predict, SaysWhenNoLevelIsAtThreshold) {
  const Plan plan = plan_for(R"({"stimulus": {"rms_contrast": 0.0005}})");
  const Predictions predictions = predict_with(json(R"({"type": "standard"})"), "", plan);
  EXPECT_TRUE(table_json(prediction_table(plan, predictions)).items().at(0).at("threshold").is_null());
  EXPECT_THAT(prediction_warnings(plan, predictions), ElementsAre(HasSubstr("sees no difference even at step")));
}

TEST(Predict, FindsALevelThatIsHarderWhenHigherOrNegative) {
  const double contrast = predicted(plan_for(gabor_protocol("")))[0];
  EXPECT_NEAR(predicted(plan_for(gabor_protocol("", R"(, "procedure": {"type": "constant", "scale": "linear",
                  "levels": [-0.1, -0.03, -0.002], "easier": "lower"})")))[0],
              -contrast, 1e-3 * contrast);

  // The masker's contrast that hides a target gives that target back as the threshold.
  const double masker = predicted(plan_for(gabor_protocol(
      R"(, "contrast": 0.03, "masker": {"frequency_cpd": 4})",
      R"(, "procedure": {"track": "masker.contrast", "min_level": 0.05, "max_level": 0.8, "start": 0.05})")))[0];
  EXPECT_NEAR(predicted(plan_for(
                  gabor_protocol(fmt::format(R"(, "masker": {{"frequency_cpd": 4, "contrast": {}}})", masker))))[0],
              0.03, 3e-4);
}

TEST(Predict, MarksUnfittedColourTermsOnlyWhereTheyCount) {
  const Plan plan =
      plan_for(gabor_protocol(R"(, "masker": {"axis": "cr1"})", R"(, "vary": {"masker.contrast": [0, 0.03]})"));
  const Predictions standard = predict_with(json(R"({"type": "standard"})"), "", plan);
  EXPECT_FALSE(standard.conditions[0].rests_on_unfitted_terms);
  EXPECT_TRUE(standard.conditions[1].rests_on_unfitted_terms);
  EXPECT_THAT(standard.cautions, ElementsAre(AllOf(HasSubstr("unfitted"), HasSubstr("cr1_masking"))));
  const Json fitted =
      json(R"({"type": "standard", "fitted": ["cr1_masking", "cr2_masking", "colour_in_band", "colour_ring_ratio",
                               "colour_ceiling", "cr1_facilitation"]})");
  EXPECT_THAT(predict_with(fitted, "", plan).cautions, ElementsAre());
}

TEST(Predict, RefusesWhatIsNotStillOrNotInTheFovea) {
  const auto why = [](const std::string& protocol) { return refusal([&] { predicted(plan_for(protocol)); }); };
  EXPECT_THAT(why(gabor_protocol(R"(, "drift_hz": 2)")), HasSubstr("moves or flickers"));
  EXPECT_THAT(why(gabor_protocol(R"(, "position": {"x_deg": 3})", R"(, "task": {"type": "2ifc"})")),
              HasSubstr("3 degrees from the fixation mark"));
  EXPECT_THAT(why(gabor_protocol("", R"(, "task": {"type": "nafc", "eccentricity_deg": 2.5})")),
              HasSubstr("2.5 degrees"));
  EXPECT_THAT(why(gabor_protocol("", R"(, "task": {"mask": {"stimulus": {"type": "gabor"}}})")),
              HasSubstr("has a mask"));
  EXPECT_THAT(why(gabor_protocol("", R"(, "task": {"standard": {"contrast": 0.1}})")), HasSubstr("not a detection"));
  EXPECT_THAT(
      why(R"({"stimulus": {"type": "media", "reference": {"type": "pink_noise"}}, "procedure": {"type": "acr"}})"),
      HasSubstr("has no threshold"));
}

TEST(Predict, RefusesABadModelFileWithItsPlace) {
  const Folder folder;
  const std::string protocol = folder.put("p.json", gabor_protocol(""));
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {R"("cr1_maskin": 1)", R"(model.json:2: unknown key "cr1_maskin". Did you mean "cr1_masking"?)"},
           {R"("pooling_exponent": 0.5)", "model.json:2: pooling_exponent: "},
           {R"("a_sensitivity": -3)", "model.json:2: a_sensitivity: "},
           {R"("colour_ceiling": 1)", "model.json:2: colour_ceiling: "},
           {R"("gain": "high")", "model.json:2: gain: "},
           {R"("fitted": ["gian"])", R"(model.json:2: fitted: "gian" is not a parameter)"}}) {
    const std::string model = folder.put("model.json", "{\"type\": \"standard\",\n" + line + "}");
    const Finished finished = run_limen({"predict", protocol, "--display", "nominal", "--model", model});
    EXPECT_EQ(finished.status, 2);
    EXPECT_THAT(finished.err, HasSubstr(message));
  }
}

TEST(Predict, GivesThePixelsModelsOwnThreshold) {
  const Plan plan = plan_for(gabor_protocol(""));
  const Json pixels = json(R"({"type": "pixels", "peak_sensitivity": 90})");
  EXPECT_NEAR(predict_with(pixels, "", plan).conditions[0].threshold.level / make_model(pixels, "", plan)->truth(0), 1,
              0.005);
  EXPECT_THAT(refusal([&] { predict_with(json(R"({"type": "psychometric"})"), "", plan); }),
              HasSubstr("predicts nothing"));
}

TEST(StandardObserver, IsMeasuredAtItsPredictedThresholds) {
  const Plan plan = plan_for(gabor_protocol(
      "", R"(, "vary": {"frequency_cpd": [3, 12]}, "procedure": {"type": "quest_plus", "trials": 400})"));
  const std::vector<double> levels = predicted(plan, R"({"gain": 0.5})");
  const Json report = report_json(analyse(panel_of(plan, R"({"type": "standard", "gain": 0.5})", 1), {}));
  for (int i = 0; i < 2; ++i) EXPECT_NEAR(report["thresholds"].items()[i]["threshold"].number() / levels[i], 1, 0.08);
}

}  // namespace
}  // namespace limen::test
