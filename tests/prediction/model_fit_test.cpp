#include "core/formats/json_io.h"
#include "core/random.h"
#include "statistics/statistics.h"
#include "tables/table.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr const char* kEnergyModel = R"({"type": "standard", "pooling_exponent": 2, "window_deg": 30, "window_ratio": 1,
    "cutoff_exponent": 1, "a_inhibition_cpd": 0.001, "a_dim_cd_m2": 1e-6, "a_bright_cd_m2": 1e7})";

/// That model's thresholds by Parseval's theorem, for a scale of 200 and a cutoff of 9 cy/deg, in two labs 6 dB apart.
std::string generated_gabors(double noise_db) {
  Random random(5, "thresholds");
  std::string table = "dataset,frequency_cpd,sigma_deg,luminance_cd_m2,threshold\n";
  for (const auto& [lab, gain] : {std::pair("ours", 1), std::pair("theirs", 2)}) {
    for (const double f : {3, 4, 6, 8, 11, 14}) {
      const double sensitivity = gain * 200 * std::exp(-f / 9) * 0.5 * std::sqrt(kPi / 2);
      table += fmt::format("{},{},0.5,30,{}\n", lab, f, std::pow(10, noise_db * random.normal() / 20) / sensitivity);
    }
  }
  return table;
}

Json fit_of(const Folder& folder, const std::string& table, const Strings& options) {
  return limen_json(joined({"model", "fit", folder.put("table.csv", table), "--model",
                            folder.put("start.json", kEnergyModel), "--out", folder / "fitted.json"},
                           options));
}

void expect_inside(const Json& fit, const char* name, double truth) {
  const Json& row = row_with(fit["parameters"], "parameter", name);
  EXPECT_LT(row["ci_low"].number(), truth) << name;
  EXPECT_GT(row["ci_high"].number(), truth) << name;
}

TEST(ModelFit, MeetsTheThresholdsOnGeneratedData) {
  const Folder folder;
  const Json fit =
      fit_of(folder, generated_gabors(0), {"--parameters", "a_sensitivity,a_cutoff_cpd", "--anchor", "ours"});
  const Json fitted = read_json_file(folder / "fitted.json");
  EXPECT_NEAR(fitted["a_sensitivity"].number(), 200, 2);
  EXPECT_NEAR(fitted["a_cutoff_cpd"].number(), 9, 0.1);
  EXPECT_EQ(fitted["pooling_exponent"], 2);
  EXPECT_THAT(fitted["fitted"].texts(), ElementsAre("a_sensitivity", "a_cutoff_cpd"));
  EXPECT_NEAR(row_with(fit["errors"], "set", "theirs")["gain_db"].number(), 6.02, 0.05);
  EXPECT_LT(rms_of(fit["errors"], "held_out_rms_db"), 0.1);
  EXPECT_THAT(contents(folder / "fitted-fit/report.html"), HasSubstr("<svg"));
}

TEST(ModelFit, MeetsTheThresholdsOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  const Folder folder;
  run_tool(
      {kPython, source_path("scripts/fit_standard_model.py"), data_path("human"), folder.path(), "--stimuli-only"});
  const auto predicted = [&](const std::string& study) {
    return limen_json({"predict", folder / (study + ".json"), "--display", "nominal"})["thresholds"];
  };
  const auto errors_db = [&](const Json& rows, const std::string& file, const std::string& study) {
    const Table table = Table::read(folder / file, {"dataset"});
    std::vector<double> errors;
    for (std::size_t row = 0; row < table.row_count(); ++row) {
      if (table.text(row, table.column({"dataset"})) != study) continue;
      const double level =
          row_with(rows, "condition", table.text(row, table.column({"condition"})))["threshold"].number();
      errors.push_back(20 * std::log10(level / table.number(row, table.column({"threshold"}))));
    }
    return errors;
  };
  const auto rms_about = [](std::vector<double> errors, double centre) {
    for (double& error : errors) error = square(error - centre);
    return std::sqrt(mean(errors));
  };
  const std::vector<double> modelfest = errors_db(predicted("modelfest"), "modelfest.csv", "modelfest");
  EXPECT_EQ(modelfest.size(), 43);
  EXPECT_LT(rms_about(modelfest, 0), 1.1);
  for (const std::string study : {"foley1994", "gegenfurtner_kiper1992"}) {
    const Json rows = predicted(study);
    const std::vector<double> errors = errors_db(rows, "masking.csv", study);
    EXPECT_LT(rms_about(errors, mean(errors)), 2) << study;
    const double at_the_dip = rows.items()[3]["elevation"].number();
    EXPECT_TRUE(study == "foley1994" ? at_the_dip < 0.7 && at_the_dip < rows.items()[1]["elevation"].number()
                                     : at_the_dip > 1);
  }
  const Json fit = limen_json({"model", "fit", data_path("human/csf_gabors.csv"), "--parameters", "gain", "--folds",
                               "0", "--out", folder / "gain.json"});
  ASSERT_EQ(fit["errors"].size(), 4);
  for (const Json& row : rows_of(fit, "errors"))
    EXPECT_LT(row["rms_db"].number(), row["set"] == "colorfest" ? 2.2 : 3.5) << row.dump();
}

TEST(ModelFit, HeldOutErrorsAndIntervalsAreThoseOfARegression) {
  // With gain alone and one lab, the fit is a mean: leaving one of n out raises each error by n / (n - 1).
  const Folder folder;
  const Json fit =
      fit_of(folder, generated_gabors(1), {"--parameters", "gain", "--where", "dataset=ours", "--folds", "6"});
  const Json& errors = fit["errors"].items()[0];
  EXPECT_NEAR(errors["held_out_rms_db"].number() / errors["rms_db"].number(), 1.2, 0.01);
  const Json& gain = fit["parameters"].items()[0];
  constexpr double kStudentAtFive = 2.5706;
  EXPECT_NEAR(10 * std::log10(gain["ci_high"].number() / gain["ci_low"].number()),
              kStudentAtFive * errors["rms_db"].number() / std::sqrt(5), 0.02);
}

TEST(ModelFit, SaysWhatTheDataCannotDetermine) {
  const Folder folder;
  const Json fit = fit_of(folder, generated_gabors(0.5),
                          {"--parameters", "gain,a_sensitivity,a_cutoff_cpd,cr1_masking", "--folds", "0"});
  EXPECT_EQ(row_with(fit["parameters"], "parameter", "gain")["why_not"], "it trades against a_sensitivity");
  EXPECT_THAT(row_with(fit["parameters"], "parameter", "cr1_masking")["why_not"].text(), HasSubstr("no effect"));
  expect_inside(fit, "a_cutoff_cpd", 9);
  EXPECT_THAT(fit["warnings"].dump(), HasSubstr("cannot determine gain"));
  EXPECT_THAT(read_json_file(folder / "fitted.json")["fitted"].texts(), ElementsAre("a_cutoff_cpd"));
}

TEST(ModelFit, RefusesABadTableWithItsPlace) {
  const Folder folder;
  const std::string head = "frequency_cpd,sigma_deg,luminance_cd_m2,threshold";
  for (const auto& [table, message] : std::vector<std::pair<std::string, std::string>>{
           {"condition,threshold\na,0.1\n", "needs each threshold's stimulus"},
           {head + "\n4,0.5,30,-1.8\n", "not its logarithm"},
           {head + "\n4,0.5,30,0.01\n4,0,30,0.01\n", "t.csv:3"},
           {head + ",axis\n4,0.5,30,0.01,red\n", "the axes are a, cr1 and cr2"},
           {head + ",eccentricity_deg\n4,0.5,30,0.01,5\n", "still stimuli in the fovea"},
           {"frequency_cpd,sigma_deg,threshold\n4,0.5,0.01\n", "luminance_cd_m2"}}) {
    const Finished finished = run_limen({"model", "fit", folder.put("t.csv", table), "--out", folder / "m.json"});
    EXPECT_EQ(finished.status, 2) << table;
    EXPECT_THAT(finished.err, HasSubstr(message));
    EXPECT_FALSE(path_exists(folder / "m.json"));
  }
}

TEST(ModelFit, DoesNotMixUpProtocolsOrGroupsSilently) {
  const Folder folder;
  const std::string protocol = folder.put("p.json", grating_protocol("{}", "{}"));
  const Strings command{"model",   "fit",          folder / "t.csv", "--protocol", protocol,         "--display",
                        "nominal", "--parameters", "gain",           "--out",      folder / "m.json"};
  folder.put("t.csv", "protocol,condition,threshold\none,none,0.01\ntwo,none,0.03\n");
  EXPECT_THAT(run_limen(command).err, HasSubstr("several values of \"protocol\""));
  folder.put("t.csv", "observer,condition,threshold\nP01,none,0.01\np01,masked,0.03\n");
  EXPECT_THAT(limen_json(command)["warnings"].dump(), AllOf(HasSubstr("P01"), HasSubstr("p01")));
  folder.put("t.csv", "dataset,condition,threshold\nlab one,none,0.01\nlab\u00A0one,masked,0.03\n");
  EXPECT_THAT(limen_json(command)["warnings"].dump(), HasSubstr("is counted apart"));
}

TEST(ModelFit, RecoversColourTermsPlantedInFiguresFiveToNine) {
  const Folder folder;
  const std::string display = folder / "display.json";
  save_profile(display, nominal_profile({640, 400}));
  const std::string planted = folder.put("planted.json", R"({"type": "standard", "gain": 2.5, "cr1_masking": 0.004,
      "cr2_masking": 0.005, "cr1_facilitation": 0.2, "lapse": 0.01, "observer_sd": 0.15})");
  Strings command{"model",   "fit", "--parameters", "gain,cr1_masking,cr2_masking,cr1_facilitation",
                  "--folds", "0",   "--out",        folder / "fitted.json"};
  for (const std::string figure : {"5", "6", "7", "8", "9"}) {
    command.push_back(folder / figure);
    limen_json({"simulate", source_path("protocols/examples/figure" + figure + "/protocol.json"), "--display", display,
                "--model", planted, "--observers", "2", "--seed", figure, "--out", command.back()});
  }
  const Json fit = limen_json(command);
  for (const char* name : {"cr1_masking", "cr2_masking", "cr1_facilitation"}) {
    expect_inside(fit, name, read_json_file(planted)[name].number());
    EXPECT_EQ(row_with(fit["parameters"], "parameter", name)["determined"], true) << name;
  }
  // The fitted model says wherever it is used that no person is behind it.
  EXPECT_THAT(limen_json({"predict", source_path("protocols/examples/figure7/protocol.json"), "--display", display,
                          "--model", folder / "fitted.json"})["warnings"]
                  .dump(),
              HasSubstr("fitted to simulated answers"));
}

}  // namespace
}  // namespace limen::test
