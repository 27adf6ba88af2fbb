// ModelFest's stimuli (Carney et al. 1999; Watson and Ahumada 2005), each written as a protocol.
#include "core/formats/image_files.h"
#include "tables/table.h"
#include "tests/stimuli/rendering.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr double kModelfestPpd = 120;
constexpr double kModelfestPixelDeg = 1 / kModelfestPpd;

/// The layers of one row. ModelFest's centre is that of pixel (128, 128), half a pixel from the patch's, and its y
/// points down.
Json modelfest_layers(const Table& table, std::size_t row, const std::string& folder) {
  const auto cell = [&](const std::string& name) { return table.number(row, table.column({name})); };
  const std::string_view kind = table.text(row, table.column({"kind"}));
  Json layers = Json::object();
  const auto add = [&](const char* type, const Json& keys) {
    Json layer = Json::object({{"type", type}, {"in", "test"}, {"contrast", 1}});
    if (kind != "image") {
      layer.set("x_deg", kModelfestPixelDeg / 2).set("y_deg", -kModelfestPixelDeg / 2).set("antialias", false);
      if (kind != "disk") layer.set("sigma_deg", cell("sigma_y_deg"));
    }
    layers.set(std::to_string(layers.size()), layer.merge(keys));
  };
  const auto gabor = [&](const std::string& number, double contrast) {
    return Json::object({{"contrast", contrast},
                         {"frequency_cpd", cell("f" + number + "_cpd")},
                         {"orientation_deg", -cell("angle" + number + "_deg")},
                         {"sigma_along_deg", cell("sigma_x_deg")}});
  };
  const auto line = [&](int rows_up, double contrast) {
    add("line",
        Json::object(
            {{"contrast", contrast}, {"orientation_deg", 90}, {"y_deg", (rows_up - 0.5) * kModelfestPixelDeg}}));
  };
  if (kind == "gabor") add("gabor", gabor("1", 1));
  if (kind == "two_gabors") {
    for (const char* number : {"1", "2"}) add("gabor", gabor(number, 0.5));
  }
  if (kind == "gaussian") add("blob", {});
  if (kind == "edge") add("edge", Json::object({{"orientation_deg", 90}}));
  if (kind == "line") line(0, 1);
  if (kind == "dipole") {
    for (const int sign : {1, -1}) line(sign, sign);
  }
  for (int i = -2; i <= 2 && kind.starts_with("string"); ++i) {
    const int sign = kind == "string_alternating" && i % 2 != 0 ? -1 : 1;
    add("gabor", gabor("1", sign).set("x_deg", 0.35 * i + kModelfestPixelDeg / 2));
  }
  if (kind == "disk") add("disc", Json::object({{"diameter_deg", 0.25}}));
  if (kind == "bessel") add("bessel", Json::object({{"frequency_cpd", cell("f1_cpd")}}));
  if (kind == "checkerboard")
    add("checkerboard", Json::object({{"orientation_deg", 45}, {"check_deg", std::sqrt(0.5) / cell("f1_cpd")}}));
  if (kind == "image") {
    const std::string file = join_path(folder, fmt::format("modelfest_{}.png", cell("stimulus")));
    add("array", Json::object({{"file", file}, {"encoding", "signed"}}));
  }
  return layers;
}

void expect_modelfest_energies(const std::string& path, std::size_t count) {
  const Table table = Table::read(path, {"stimulus", "kind"});
  ASSERT_EQ(table.row_count(), count);
  constexpr double kContrast = 0.25;
  for (std::size_t row = 0; row < count; ++row) {
    const Json stimulus = Json::object({{"type", "layers"},
                                        {"window", "none"},
                                        {"size_deg", 256 * kModelfestPixelDeg},
                                        {"test_contrast", kContrast},
                                        {"layers", modelfest_layers(table, row, folder_of(path))}});
    const Plan plan = plan_for(fmt::format(
        R"({{"viewing": {{"distance_cm": {}, "mean_luminance_cd_m2": 30}}, "task": {{"type": "2ifc"}}, "stimulus": {},
             "procedure": {{"track": "test_contrast", "max_level": 0.5}}}})",
        kModelfestPpd * 2.54 / 96 / (2 * std::tan(radians(0.5))), stimulus.dump()));
    const StimulusPair pair = plan.protocol().stimulus->render(plan.protocol().conditions[0].stimulus, plan.context());
    ASSERT_EQ(pair.test->size(), (Size{256, 256}));
    const double rms = root_mean_square(contrast_along(Axis::kA, *pair.test, plan.context())) / kContrast;
    const double energy_deg2 = square(rms * 256 * kModelfestPixelDeg);
    EXPECT_NEAR(energy_deg2 / table.number(row, table.column({"energy_deg2"})), 1, 0.01) << "stimulus " << row + 1;
  }
}

TEST(ModelFest, EnergiesAreWithinOnePercentOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_modelfest_energies(data_path("human/modelfest_stimuli.csv"), 43);
}

TEST(ModelFest, EnergiesAreWithinOnePercentOnGeneratedData) {
  // The integral of a Gaussian's square, and the share of it that a cosine of this frequency keeps.
  const double s = 0.2;
  const double blob = kPi * s * s;
  const auto kept = [&](double f_cpd) { return std::exp(-square(kPi * f_cpd * s)); };
  const auto gabor = [&](double f_cpd) { return blob * (1 + kept(2 * f_cpd)) / 2; };
  const double line = std::sqrt(kPi) * s / kModelfestPpd;
  // Gabors of sigma 0.1 that are 0.35 apart: four pairs overlap.
  const double bead = kPi * 0.01 / 2;
  const double overlap = 8 * bead * std::exp(-square(0.35 / 0.1) / 4);
  // Weber's second exponential integral.
  const double z = square(2 * kPi * 3 * s) / 2;
  const double bessel = blob * std::exp(-z) * std::cyl_bessel_i(0.0, z);

  const Folder folder;
  CodeImage picture({30, 20}, 3, 128);
  for (int i = 0; i < 3 * 30; ++i) picture.row(4)[i] = i < 30 ? 1 : 192;
  write_png(folder / "modelfest_13.png", picture, 8);

  const std::vector<std::pair<std::string, double>> rows{
      {"gabor,0.7,30,,,0.2,0.2", gabor(0.7)},
      {"gabor,1,90,,,0.1,0.2", gabor(1) / 2},
      {"two_gabors,2,90,3,90,0.2,0.2", (gabor(2) + gabor(3) + blob * (kept(1) + kept(5))) / 4},
      {"gaussian,,,,,0.2,0.2", blob},
      {"edge,,,,,0.2,0.2", blob},
      {"line,,,,,0.2,0.2", line},
      {"dipole,,,,,0.2,0.2", 2 * line},
      {"string_in_phase,9,90,,,0.1,0.1", 5 * bead + overlap},
      {"string_alternating,9,90,,,0.1,0.1", 5 * bead - overlap},
      // Gauss's circle problem: 709 points are within 15 of the origin, and 12 of those are on the circle.
      {"disk,,,,,,", (709 - 12) * square(kModelfestPixelDeg)},
      {"bessel,3,,,,0.2,0.2", bessel},
      {"checkerboard,3,,,,0.2,0.2", blob},
      {"image,,,,,,", (10 + 20 * square(64 / 127.0)) * square(kModelfestPixelDeg)},
  };
  std::string table = "stimulus,kind,f1_cpd,angle1_deg,f2_cpd,angle2_deg,sigma_x_deg,sigma_y_deg,energy_deg2\n";
  for (std::size_t i = 0; i < rows.size(); ++i)
    table += fmt::format("{},{},{}\n", i + 1, rows[i].first, rows[i].second);
  expect_modelfest_energies(folder.put("stimuli.csv", table), rows.size());
}

}  // namespace
}  // namespace limen::test
