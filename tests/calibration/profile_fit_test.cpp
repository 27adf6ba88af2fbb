#include "calibration/profile_fit.h"

#include "calibration/colour_axes.h"
#include "core/random.h"
#include "core/video_frame.h"
#include "statistics/statistics.h"
#include "tests/support/generated_data.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

ProfileFit fit_text(const std::string& table, ProfileRequest request = {.primaries = kBt709Primaries}) {
  request.resolution = {800, 600};
  request.width_cm = 40;
  request.height_cm = 30;
  return fit_profile(parse_readings(table, "readings.csv"), request);
}

double luminance_at(const DisplayProfile& profile, Vector3 drive) {
  return profile.luminance(profile.guns_from_drive(drive));
}

/// Readings of an sRGB-coloured display with a black of 0.5 cd/m² and this curve.
std::string gun_table(const std::function<double(double)>& curve, int steps) {
  std::string table = "channel,level,luminance\n";
  for (int gun = 0; gun < 3; ++gun) {
    for (int i = steps; i >= 0; --i)
      table += fmt::format("{},{},{}\n", kGunNames[gun], 255.0 * i / steps,
                           0.5 + std::array{21.26, 71.52, 7.22}[gun] * curve(1.0 * i / steps));
  }
  return table;
}

TEST(ProfileFit, ACrtFitsAndItsBlackIsCountedOnceOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  for (const std::string name : {"crt_2000", "crt_2006"}) {
    const DisplayProfile profile = crt_profile(name);
    double white = 0;
    for (const Reading& reading : read_readings(data_path("displays/" + name + ".readings.csv")).readings) {
      EXPECT_NEAR(luminance_at(profile, reading.drive), reading.luminance(), 0.08 + 0.02 * reading.luminance()) << name;
      if (dot(reading.drive, {1, 1, 1}) == 1) white += reading.luminance();
    }
    EXPECT_NEAR(profile.white_cd_m2() / (white - 2 * profile.black_xyz[1]), 1, 0.005);
    for (const GunCurve& curve : profile.curves) {
      for (int i = 0; i <= 100; ++i) EXPECT_NEAR(curve.drive(curve.output(i / 100.0)), i / 100.0, 1e-6);
    }
  }
  const ColourAxes axes(crt_profile("crt_2000"), 14.8, {});
  EXPECT_NEAR(axes.largest_contrast(Axis::kCr1), 0.16, 0.02);
  EXPECT_NEAR(axes.largest_contrast(Axis::kCr2), 0.85, 0.05);
}

TEST(ProfileFit, ACrtFitsAndItsBlackIsCountedOnceOnGeneratedData) {
  const DisplayProfile profile = spectral_profile(generated_path("displays/crt"));
  EXPECT_NEAR(profile.white_cd_m2(), 80.1, 0.02);
  for (int i = 0; i <= 100; ++i) {
    const double drive = i / 100.0;
    const double light = 0.1 + 18 * std::pow(drive, 2.3) + 54 * std::pow(1 - drive, 2.5) + 8 * std::pow(drive / 2, 2.1);
    EXPECT_NEAR(luminance_at(profile, {drive, 1 - drive, drive / 2}) / light, 1, 0.002);
    for (const GunCurve& curve : profile.curves) EXPECT_NEAR(curve.drive(curve.output(drive)), drive, 1e-6);
  }
}

void expect_mixtures_predicted(const std::string& ti3, double median_error, double white_cd_m2,
                               const std::string& date) {
  const ReadingSet all = read_readings(ti3);
  ReadingSet unmixed = all;
  std::erase_if(unmixed.readings, [](const Reading& reading) { return group_of(reading) == "mixture"; });
  const DisplayProfile profile =
      fit_profile(unmixed, {.resolution = {2560, 1440}, .width_cm = 55.3, .height_cm = 31.1}).profile;
  std::vector<double> errors;
  for (const Reading& reading : all.readings) {
    if (group_of(reading) == "mixture")
      errors.push_back(std::abs(luminance_at(profile, reading.drive) / reading.luminance() - 1));
  }
  EXPECT_GT(errors.size(), 100);
  EXPECT_LT(median(errors), median_error);
  EXPECT_NEAR(profile.white_cd_m2(), white_cd_m2, 1.5);
  EXPECT_EQ(profile.measured_utc, date);
}

TEST(ProfileFit, AnLcdsGunsAndGreysPredictItsMixturesOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_mixtures_predicted(data_path("displays/lcd_2022.ti3"), 0.015, 115, "2022-03-20");
}

TEST(ProfileFit, AnLcdsGunsAndGreysPredictItsMixturesOnGeneratedData) {
  expect_mixtures_predicted(generated_path("displays/lcd.ti3"), 0.004, 140, "2024-05-17");
}

TEST(ProfileFit, RecoversKnownCurvesFromFewOrManyPoints) {
  const std::vector<std::pair<std::function<double(double)>, int>> displays{
      {[](double x) { return x; }, 4},
      {[](double x) { return std::pow(x, 2.6); }, 4},
      {linear_from_srgb, 16},
      {[](double x) { return square(std::max(0.0, (x - 0.25) / 0.75)); }, 32},
      {[](double x) { return std::pow(std::sin(1.4 * x) / std::sin(1.4), 2.5); }, 16}};
  for (const auto& [curve, steps] : displays) {
    const DisplayProfile profile = fit_text(gun_table(curve, steps)).profile;
    for (int i = 35; i <= 100; ++i)
      EXPECT_NEAR(luminance_at(profile, i / 100.0 * Vector3(1, 1, 1)) / (0.5 + 100 * curve(i / 100.0)), 1, 0.007)
          << steps << " steps, at " << i;
  }
}

TEST(ProfileFit, EveryKindOfTableGivesTheSameDisplay) {
  const Matrix3 xyz_from_guns = xyz_from_rgb(kBt709Primaries, kD65.xyz(100));
  Strings tables{"R,G,B,X,Y,Z\n", "r,g,b,x,y,Y\n", "level,luminance\n", "level,red,green,blue\n"};
  for (int i = 0; i <= 8; ++i) {
    const double output = std::pow(i / 8.0, 2.2);
    for (int gun = 0; gun < 3; ++gun) {
      const Vector3 drive = i / 8.0 * Matrix3::identity().column(gun);
      const Vector3 xyz = output * xyz_from_guns.column(gun);
      tables[0] += fmt::format("{},{},{},{},{},{}\n", drive[0], drive[1], drive[2], xyz[0], xyz[1], xyz[2]);
      tables[1] += fmt::format("{},{},{},{},{},{}\n", drive[0], drive[1], drive[2], kBt709Primaries[gun].x,
                               kBt709Primaries[gun].y, xyz[1]);
    }
    tables[2] += fmt::format("{0},{1}\n{0},{2}\n", 1023 * i / 8.0, 99.8 * output, 100.2 * output);
    const Vector3 luminances = output * xyz_from_guns.rows[1];
    tables[3] += fmt::format("{},{},{},{}\n", i / 8.0, luminances[0], luminances[1], luminances[2]);
  }
  const Vector3 expected = xyz_from_guns * Vector3(std::pow(0.3, 2.2), std::pow(0.6, 2.2), std::pow(0.9, 2.2));
  for (std::size_t i = 0; i < tables.size(); ++i) {
    const DisplayProfile profile = (i < 2 ? fit_text(tables[i], {}) : fit_text(tables[i])).profile;
    for (int k = 0; k < 3; ++k)
      EXPECT_NEAR(profile.xyz(profile.guns_from_drive({0.3, 0.6, 0.9}))[k] / expected[k], 1, 0.002) << tables[i];
  }
}

TEST(ProfileFit, SaysWhatIsMissingOrImplausible) {
  const std::string table = gun_table(linear_from_srgb, 8);
  EXPECT_THAT(refusal([&] { fit_text(table, {}); }), HasSubstr("--spectra"));
  EXPECT_THAT(refusal([&] { fit_text(table, {.cones = "stockman_sharpe", .primaries = kBt709Primaries}); }),
              HasSubstr("--spectra"));
  EXPECT_THAT(refusal([] { fit_text(gun_table([](double x) { return 1 - x; }, 8)); }), HasSubstr("does not rise"));
  EXPECT_THAT(refusal([] { fit_text("level,luminance\n0,0\n20,1\n40,4\n60,9\n"); }), HasSubstr("--full-scale"));
  EXPECT_THAT(fit_text(table, {.primaries = parse_primaries("0.3,0.6,0.64,0.33,0.15,0.06")}).warnings,
              testing::Contains(HasSubstr("red primary")));
}

TEST(ProfileFit, ACr1MaskerForOneSetOfConesHasLuminanceForTheOtherOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  const std::string stem = data_path("displays/crt_2000");
  const DisplayProfile other =
      fit_profile(read_readings(stem + ".readings.csv"), {.resolution = {800, 600},
                                                          .width_cm = 40,
                                                          .height_cm = 30,
                                                          .cones = "stockman_sharpe",
                                                          .spectra = read_spectra(stem + ".spectra.csv")})
          .profile;
  const ColourAxes axes(crt_profile("crt_2000"), 14.8, {});
  const auto luminance = [&](double contrast) { return dot(other.lms(axes.guns({0, contrast, 0})), {1, 1, 0}); };
  EXPECT_NEAR(std::abs(luminance(axes.largest_contrast(Axis::kCr1)) / luminance(0) - 1), 0.016, 0.004);
}

TEST(ProfileFit, ACr1MaskerForOneSetOfConesHasLuminanceForTheOtherOnGeneratedData) {
  const std::string stem = generated_path("displays/crt");
  const GunSpectra spectra = read_spectra(stem + ".spectra.csv");
  const auto response = [&](const SpectralTable& table, Vector3 weights, int gun) {
    double sum = 0;
    for (std::size_t i = 0; i < spectra.power.size(); ++i) {
      const std::size_t row = nearest_int((spectra.wavelengths_nm[i] - table.first_nm) / table.step_nm);
      if (row < table.values.size()) sum += spectra.power[i][gun] * dot(weights, table.values[row]);
    }
    return sum;
  };
  const ColourAxes axes(spectral_profile(stem), 14.8, {});
  const Vector3 masker = axes.guns({0, 0.1, 0});
  // The masker's luminance contrast, from the spectra and from the channels' peaks on a CIE 1931 meter.
  const auto contrast = [&](const SpectralTable& table, Vector3 weights) {
    Vector3 peaks(18, 54, 8);
    for (int gun = 0; gun < 3; ++gun)
      peaks[gun] *= response(table, weights, gun) / response(cie1931_table(), {0, 1, 0}, gun);
    return dot(peaks, masker) / dot(peaks, axes.background()) - 1;
  };
  EXPECT_NEAR(contrast(judd_vos_table(), {0, 1, 0}), 0, 1e-4);
  const double expected = contrast(stockman_sharpe_table(), {0.68990272, 0.34832189, 0});
  ASSERT_GT(std::abs(expected), 0.004);
  const DisplayProfile other = spectral_profile(stem, "stockman_sharpe");
  EXPECT_NEAR(dot(other.lms(masker), {1, 1, 0}) / dot(other.lms(axes.background()), {1, 1, 0}) - 1, expected, 2e-4);
}

TEST(ColourAxes, PropertyContrastsRoundTripAndMeanWhatTheySay) {
  const DisplayProfile profile = fit_text(gun_table(linear_from_srgb, 8)).profile;
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed, "colours");
    const double mean_cd_m2 = random.uniform(2, 90);
    const ColourAxes axes(profile, mean_cd_m2, {});
    const Vector3 asked(random.uniform(-0.5, 0.5), random.uniform(-0.1, 0.1), random.uniform(-0.5, 0.5));
    for (int k = 0; k < 3; ++k) EXPECT_NEAR(axes.contrasts(axes.guns(asked))[k], asked[k], 1e-9);
    EXPECT_NEAR(profile.luminance(axes.background()), mean_cd_m2, 1e-9);
    const Vector3 grey = profile.lms(axes.background());
    const Vector3 change = profile.lms(axes.guns({0, asked[1], asked[2]})) - grey;
    EXPECT_NEAR(change[0] + change[1], 0, 1e-9);
    EXPECT_NEAR(std::hypot(change[0] / grey[0], change[1] / grey[1]), std::abs(asked[1]), 1e-9);
    EXPECT_NEAR(change[2] / grey[2], asked[2], 1e-9);
  }
}

TEST(Profile, AMissingOneIsAnErrorAndDoubtfulOnesAreWarnedOf) {
  EXPECT_THAT(refusal([] { load_profile("absent.json"); }), HasSubstr("no such display profile"));
  DisplayProfile profile = fit_text(gun_table(linear_from_srgb, 8)).profile;
  EXPECT_THAT(profile_warnings(profile), ElementsAre(HasSubstr("unverified")));
  profile.verification = json(R"({"passed": true, "utc": "2020-01-01T00:00:00Z"})");
  EXPECT_THAT(profile_warnings(profile), ElementsAre(HasSubstr("old")));
  EXPECT_EQ(to_json(profile_from_json(json(to_json(profile).dump()), {})), to_json(profile));
  EXPECT_THAT(refusal([&] { profile_from_json(to_json(profile).set("bits", 9), {"p.json"}); }),
              HasSubstr("p.json: bits: expected 8 or 10"));
}

}  // namespace
}  // namespace limen::test
