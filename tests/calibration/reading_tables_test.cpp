#include "calibration/readings.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

/// A grey ramp of nine levels with a gamma of 2.2 and a white of 100. `row` is a format with the level from 0 to 1,
/// the luminance, 1.01 times that, and the luminance in foot-lamberts.
std::string ramp(const std::string& header, const std::string& row) {
  std::string table = header;
  for (int i = 0; i <= 8; ++i) {
    const double cd_m2 = 0.2 + 99.8 * std::pow(i / 8.0, 2.2);
    table += fmt::format(fmt::runtime(row), i / 8.0, cd_m2, 1.01 * cd_m2, cd_m2 / 3.4262591);
  }
  return table;
}

TEST(ReadingTables, RepeatsBesideEachOtherAreAllUsed) {
  const ReadingSet set = parse_readings(ramp("Intensity Luminance0 Luminance1\n", "{0} {1} {2}\n"), "hrl.csv");
  ASSERT_EQ(set.readings.size(), 18);
  EXPECT_NEAR(set.readings[16].luminance(), 100, 1e-9);
  EXPECT_NEAR(set.readings[17].luminance(), 101, 1e-9);
}

TEST(ReadingTables, AUnitInAHeadingIsObeyed) {
  for (const std::string heading : {"luminance (fL)", "Luminance [ft-L]", "luminance_fL"})
    EXPECT_NEAR(parse_readings(ramp("level," + heading + "\n", "{0},{3}\n"), "t.csv").readings.back().luminance(), 100,
                1e-4)
        << heading;
  EXPECT_NEAR(parse_readings(ramp("level,L (cd/m²)\n", "{0},{1}\n"), "t.csv").readings.back().luminance(), 100, 1e-9);
  EXPECT_THAT(refusal([] { parse_readings(ramp("level,luminance (lux)\n", "{0},{1}\n"), "t.csv"); }),
              HasSubstr("not a luminance"));
}

TEST(ReadingTables, TwoDisplaysInOneTableGiveAWarningOrTwoProfiles) {
  const Folder folder;
  const std::string table = ramp("monitor,level,luminance\n", "left,{0},{1}\n") + ramp("", "right,{0},{3}\n");
  const std::string options =
      "--primaries srgb --white d65 --resolution 800x600 --width-cm 40 --height-cm 30 --out " + folder / "lab.json";
  EXPECT_THAT(join(parse_readings(table, "t.csv").warnings, " "), HasSubstr("--by monitor"));
  const Finished apart = run_on_table("calibrate fit", table, options + " --by monitor");
  ASSERT_EQ(apart.status, 0) << apart.err;
  const auto white = [&](const std::string& name) {
    return limen_json({"calibrate", "predict", folder / name, "1", "1", "1"})["xyz"].items().at(1).number();
  };
  EXPECT_NEAR(white("lab-left.json"), 100, 0.5);
  EXPECT_NEAR(white("lab-right.json"), 29.19, 0.2);
}

}  // namespace
}  // namespace limen::test
