#include <csignal>

#include "booth/runs/runs.h"
#include "calibration/readings.h"
#include "session/stored_run.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

Json fit_measured(const Folder& folder, const Strings& more = {}) {
  Strings command = words(fmt::format("calibrate fit {} --resolution 800x600 --width-cm 40 --height-cm 30 --out {}",
                                      folder / "readings.csv", folder / "lab.json"));
  command.insert(command.end(), more.begin(), more.end());
  return limen_json(command);
}

TEST(Calibrate, MeasureFitAndVerifyFindAHiddenDisplayAndAWrongProfileFails) {
  const Folder folder;
  const Xvfb server;
  const auto meter = [&](const std::string& command, int seed) {
    const std::string program =
        spotread_emulator(folder, fmt::format("--screen {} --noise 0.005 --seed {}", server.framebuffer(), seed));
    return run_limen(
        words(fmt::format("calibrate {} --instrument spotread --spotread {} --settle-s 0.02 --json", command, program)),
        server.environment());
  };
  const Finished measured = meter("measure --out " + folder / "readings.csv", 1);
  ASSERT_EQ(measured.status, 0) << measured.err;
  EXPECT_LT(std::abs(measured.document()["drift_percent"].number()), 1.5);
  fit_measured(folder);
  EXPECT_THAT(contents(folder / "lab-report/report.html"),
              AllOf(HasSubstr("Additivity: 6 mixtures"), HasSubstr("Largest contrasts")));
  const Finished verified = meter("verify " + folder / "lab.json" + " --repeats 5", 2);
  ASSERT_EQ(verified.status, 0) << verified.err;
  EXPECT_LT(verified.document()["largest_luminance_error_percent"].number(), 1);
  EXPECT_THAT(profile_warnings(load_profile(folder / "lab.json")), testing::IsEmpty());
  EXPECT_NEAR(limen_json({"calibrate", "predict", folder / "lab.json", "0", "0.5", "0"})["xyz"].items()[1].number(),
              0.3 + 84 * std::pow(0.5, 2.35), 0.1);

  DisplayProfile wrong = load_profile(folder / "lab.json");
  wrong.curves = nominal_profile().curves;
  save_profile(folder / "wrong.json", wrong);
  EXPECT_EQ(meter("verify " + folder / "wrong.json" + " --repeats 1", 3).status, 1);
  EXPECT_THAT(profile_warnings(load_profile(folder / "wrong.json")), ElementsAre(HasSubstr("FAILED")));
}

TEST(Calibrate, AnInterruptedMeasurementGoesOnAndASpectroradiometerGivesSpectra) {
  const Folder folder;
  const Xvfb server;
  const SerialEmulator emulator({"pr655", "--screen", server.framebuffer()});
  const Strings command = words(
      fmt::format("calibrate measure --instrument pr655 --port {} --settle-s 0.02 --levels 4 --repeats 1 --out {}",
                  emulator.port(), folder / "readings.csv"));
  Process first(limen_command(command), server.environment());
  wait_until(
      [&] {
        return path_exists(folder / "readings.csv") && split(contents(folder / "readings.csv"), '\n').size() > 12;
      },
      "some readings");
  first.signal(SIGINT);
  EXPECT_THAT(first.wait().err, HasSubstr("The same command goes on"));
  const std::string begun = contents(folder / "readings.csv");
  EXPECT_EQ(count_of(read_readings(limen_json(command, server.environment())["readings"].text()).readings), 23);
  EXPECT_TRUE(contents(folder / "readings.csv").starts_with(begun));
  fit_measured(folder, {"--spectra", folder / "readings.spectra.csv", "--cones", "stockman-sharpe"});
  EXPECT_FALSE(load_profile(folder / "lab.json").approximate);
}

TEST(Calibrate, ADarkPatchIsLoggedAsUnderRangeAndADarkWhiteFails) {
  const Xvfb server;
  for (const std::string model : {"cs100a", "pr670"}) {
    SCOPED_TRACE(model);
    const auto measure = [&](const Folder& folder, const std::string& floor_cd_m2) {
      const SerialEmulator emulator({model, "--screen", server.framebuffer(), "--floor", floor_cd_m2});
      return run_limen(
          words(
              fmt::format("calibrate measure --instrument {} --port {} --settle-s 0.02 --levels 6 --repeats 1 --out {}",
                          model, emulator.port(), folder / "readings.csv")),
          server.environment());
    };
    const Folder folder;
    const Finished measured = measure(folder, "0.5");
    ASSERT_EQ(measured.status, 0) << measured.err;
    EXPECT_THAT(measured.err, HasSubstr("The patch 0, 0, 0 is logged as under range"));
    EXPECT_THAT(contents(folder / "readings.csv"), HasSubstr("0,0,0,NA,under range,NA"));
    EXPECT_THAT(fit_measured(folder)["warnings"].dump(), HasSubstr("under the meter's range"));
    EXPECT_NEAR(load_profile(folder / "lab.json").white_cd_m2(), 120.8, 1);

    const Finished capped = measure(Folder(), "1000");
    EXPECT_EQ(capped.status, 1);
    EXPECT_THAT(capped.err, HasSubstr("lens cap"));
  }
}

TEST(Calibrate, TypedReadingsAreTakenAndSlipsAskedAgain) {
  const Folder folder;
  const Xvfb server;
  Process measure(
      limen_command(words("calibrate measure --instrument manual --settle-s 0 --out " + folder / "readings.csv")),
      server.environment());
  measure.type("about 80\n80,5\n12 0.3 0.6\n");
  EXPECT_THAT(measure.wait().err,
              AllOf(HasSubstr("\"about 80\" is not a reading"), HasSubstr("The 2 readings so far are kept")));
  const std::vector<Reading> readings = read_readings(folder / "readings.csv").readings;
  EXPECT_EQ(readings.at(0).luminance(), 80.5);
  EXPECT_NEAR(readings.at(1).xyz[2], 2, 1e-9);
}

TEST(Calibrate, SpotreadsOwnCalibrationWaitsForTheUser) {
  const Folder folder;
  const Xvfb server;
  Process measure(
      limen_command(words(fmt::format(
          "calibrate measure --instrument spotread --spotread {} --settle-s 0 --levels 4 --repeats 1 --out {}",
          spotread_emulator(folder, "--calibrate"), folder / "readings.csv"))),
      server.environment());
  wait_until([&] { return contains(measure.errors_so_far(), "Place cap on the instrument"); }, "the request");
  EXPECT_FALSE(path_exists(folder / "readings.csv"));
  measure.type("\n\n");
  EXPECT_EQ(measure.wait().status, 0);
}

TEST(Calibrate, AuditFindsAFaintGratingAtEightAndTenBitsAndNoticesDitherOff) {
  for (const int bits : {8, 10}) {
    const Xvfb server({800, 600}, 3 * bits);
    const Json audit = limen_json({"calibrate", "audit", "--display", "nominal", "--bits", std::to_string(bits)},
                                  server.environment());
    const Json& faint = row_with(audit["gratings"], "contrast", 0.001);
    EXPECT_NEAR(faint["gain"].number(), 1, 0.05);
    EXPECT_LT(faint["dither_noise"].number(), bits == 8 ? 0.01 : 0.0025);
    EXPECT_EQ(audit["bits"], bits);
    EXPECT_EQ(audit["share_of_codes_used"], 1);
    EXPECT_LT(audit["linearity_error"].number(), 0.001);
    EXPECT_EQ(audit["synced"], false);
  }
  EXPECT_EQ(run_limen({"calibrate", "audit", "--display", "nominal", "--offscreen", "--dither", "off"}).status, 1);
}

TEST(Calibrate, TheDesktopsGammaTableIsLeftAloneAndAChangeIsWarnedOf) {
  const Folder folder;
  const Xvfb server;
  const auto table_now = [&](const std::string& name) {
    run_limen(words("calibrate measure --instrument manual --settle-s 0 --out " + folder / name), server.environment());
    return heading_value(contents(folder / name), "gamma_table");
  };
  DisplayProfile profile = nominal_profile({800, 600});
  profile.calibrated = true;
  profile.gamma_table = table_now("before.csv");
  ASSERT_NE(profile.gamma_table, "");
  save_profile(folder / "lab.json", profile);
  const auto audit = [&] {
    return run_limen({"calibrate", "audit", "--display", folder / "lab.json", "--json"}, server.environment());
  };
  EXPECT_EQ(audit().document()["gamma_table_unchanged"], true);
  EXPECT_EQ(table_now("after.csv"), profile.gamma_table);
  run_tool({"xrandr", "--output", "screen", "--gamma", "1:0.8:0.6"}, server.environment());
  EXPECT_THAT(audit().err, HasSubstr("gamma table is not the one"));
}

TEST(Calibrate, FlickerNullsAreFoundAfterAWarningAndARunAppliesThem) {
  const Folder folder;
  const Xvfb server;
  Process flicker(limen_command(words(
                      "calibrate isoluminance --display nominal --observer P01 --settings 1 --allow-unsynced --out " +
                      folder / "nulls.json")),
                  server.environment());
  wait_until(
      [&] {
        server.xdotool("key space Down Return");
        return !flicker.running();
      },
      "the settings");
  EXPECT_THAT(flicker.wait().err, HasSubstr("photosensitive"));
  const Json nulls = json(contents(folder / "nulls.json"));
  const std::string protocol = folder.put("p.json", grating_protocol("{}", "{}"));
  LiveRun run(server, protocol, {"--display", "nominal", "--isoluminance", folder / "nulls.json"});
  EXPECT_EQ(run.journal().session.isoluminance, nulls);
  const DisplayProfile profile = nominal_profile({800, 600});
  const Plan plan = plan_of(run.journal(), "");
  EXPECT_NEAR(profile.luminance(plan.context().axes().guns({0, 0.1, 0})) / 14.8 - 1,
              0.1 * nulls["cr1"]["null"].number(), 1e-6);
  EXPECT_THAT(
      run_limen({"run", protocol, "--display", "nominal", "--observer", "P02", "--isoluminance", folder / "nulls.json"},
                server.environment())
          .err,
      HasSubstr("not of \"P02\""));
}

}  // namespace
}  // namespace limen::test
