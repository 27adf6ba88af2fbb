#include "booth/display/measure.h"

#include <algorithm>
#include <array>
#include <optional>

#include "calibration/readings.h"
#include "calibration/spectra.h"
#include "core/limits.h"
#include "core/random.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/system/platform.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

constexpr int kPatchesBetweenWhites = 25;
constexpr double kMostDriftPercent = 2;
/// Near the grey that experiments adapt to, so that the display bears a like load.
constexpr double kSurroundDrive = 0.45;

/// In codes.
std::vector<Vector3> patch_order(const MeasureRequest& request) {
  const double full = (1 << request.bits) - 1;
  std::vector<Vector3> once{{}, {}};
  for (int step = 1; step <= request.levels; ++step) {
    const double code = std::round(full * step / request.levels);
    once.insert(once.end(), {{code, 0, 0}, {0, code, 0}, {0, 0, code}, {code, code, code}});
  }
  const double most = std::round(0.75 * full);
  once.insert(once.end(), {{most, most, 0}, {most, 0, most}, {0, most, most}});

  std::vector<Vector3> order;
  for (int repeat = 0; repeat < request.repeats; ++repeat) {
    Random(request.setup.seed, "patch order", repeat).shuffle(once);
    for (const Vector3& patch : once) {
      if (order.size() % kPatchesBetweenWhites == 0) order.emplace_back(full, full, full);
      order.push_back(patch);
    }
  }
  order.emplace_back(full, full, full);
  return order;
}

/// Opens the table, and counts the readings that it already holds.
AppendFile open_table(const MeasureRequest& request, const Screen& screen, int& done) {
  const Monitor& monitor = screen.monitor();
  const Size size = monitor.size;
  const std::string plan =
      fmt::format("{} {}x{} levels {} repeats {} bits {} seed {}", request.setup.photometer.instrument, size.width,
                  size.height, request.levels, request.repeats, request.bits, request.setup.seed);
  make_folder(folder_of(request.path));
  if (std::optional<AppendFile> file = AppendFile::create(request.path)) {
    file->append(fmt::format(
        "# measured_utc: {}\n# instrument: {}\n# gamma_table: {}\n# full_scale: {}\n# plan: {}\n{}r,g,b,X,Y,Z\n",
        utc_timestamp(), request.setup.photometer.instrument, monitor.gamma_table, (1 << request.bits) - 1, plan,
        monitor_heading(monitor.id)));
    return std::move(*file);
  }
  AppendFile file = AppendFile::open(request.path);
  const std::string text = read_file(request.path, limits::kJsonFileBytes);
  const std::size_t header = text.find("\nr,g,b,");
  if (heading_value(text, "plan") != plan || header == std::string::npos) {
    refuse_at({request.path},
              "this file exists, and was not begun with these settings ({}). Give the same ones to go on, or choose "
              "another --out.",
              plan);
  }
  if (const MonitorId before = monitor_in_heading(text); before.known() && !before.matches(monitor.id)) {
    refuse_at({request.path}, "these readings are of the monitor {}, and this is {}. Choose it with --monitor.",
              before.describe(), monitor.id.describe());
  }
  if (!monitor.gamma_table.empty() && heading_value(text, "gamma_table") != monitor.gamma_table)
    refuse_at({request.path}, "the desktop's gamma table has changed since these readings. Start a new file.");
  file.truncate(text.rfind('\n') + 1);
  done = static_cast<int>(std::ranges::count(std::string_view(text).substr(header + 1), '\n')) - 1;
  return file;
}

void show_codes(MeteredScreen& screen, Vector3 codes, int bits) {
  Scene scene = screen.stage().style().blank();
  scene.boxes.push_back({screen.patch(), (1.0 / ((1 << bits) - 1)) * codes});
  screen.put_up(std::move(scene));
}

/// X, Y and Z, as the table has them.
std::string read_cells(Photometer& photometer, Vector3 codes, int bits) {
  try {
    const Vector3 xyz = photometer.read_xyz();
    const auto cell = [&](int i) { return present(xyz[i]) ? fmt::format("{:.6g}", xyz[i]) : "NA"; };
    return fmt::format("{},{},{}", cell(0), cell(1), cell(2));
  } catch (const UnderRange& error) {
    if (codes == ((1 << bits) - 1) * Vector3(1, 1, 1))
      fail("{} This patch is white, so check the lens cap and where the meter points.", error.what());
    log_warning(fmt::format("{} The patch {}, {}, {} is logged as {}.", error.what(), codes[0], codes[1], codes[2],
                            kUnderRange));
    return fmt::format("NA,{},NA", kUnderRange);
  }
}

void measure_spectra(MeteredScreen& screen, const std::string& path) {
  const auto read = [&](Vector3 drive) {
    show_codes(screen, drive, 1);
    return screen.photometer().read_spectrum();
  };
  const std::array guns{read({1, 0, 0}), read({0, 1, 0}), read({0, 0, 1})};
  Spectrum black{guns[0].wavelengths_nm, std::vector<double>(guns[0].power.size())};
  try {
    black = read({});
  } catch (const UnderRange& error) {
    log_warning(fmt::format("{} The spectrum of black is taken as 0.", error.what()));
  }
  GunSpectra spectra{black.wavelengths_nm, {}};
  for (std::size_t i = 0; i < black.power.size(); ++i) {
    spectra.power.push_back(Vector3(guns[0].power.at(i), guns[1].power.at(i), guns[2].power.at(i)) -
                            black.power[i] * Vector3(1, 1, 1));
  }
  write_spectra(path, spectra);
}

/// The change in white from the first third of its readings to the last, in percent.
double drift_percent(const std::vector<Reading>& readings) {
  std::vector<double> whites;
  for (const Reading& reading : readings) {
    if (reading.drive == Vector3(1, 1, 1)) whites.push_back(reading.luminance());
  }
  const auto third = std::max<std::ptrdiff_t>(1, std::ssize(whites) / 3);
  return 100 * (mean({whites.end() - third, whites.end()}) / mean({whites.begin(), whites.begin() + third}) - 1);
}

}  // namespace

Json measure_display(const MeasureRequest& request) {
  DisplayProfile uncalibrated = nominal_profile();
  uncalibrated.bits = request.bits;
  MeteredScreen screen(open_screen_for(uncalibrated, request.setup.window), uncalibrated,
                       {kSurroundDrive * Vector3(1, 1, 1), true}, request.setup);
  const std::vector<Vector3> order = patch_order(request);
  int done = 0;
  AppendFile table = open_table(request, screen.stage().screen(), done);
  if (done > 0) log_info(fmt::format("{} already holds {} of the {} readings.", request.path, done, order.size()));
  const std::string spectra_path = without_extension(request.path) + ".spectra.csv";
  try {
    for (; done < count_of(order); ++done) {
      show_codes(screen, order[done], request.bits);
      table.append(fmt::format("{},{},{},{}\n", order[done][0], order[done][1], order[done][2],
                               read_cells(screen.photometer(), order[done], request.bits)));
      table.sync();
      log_progress("Readings", done + 1, count_of(order));
    }
    if (screen.photometer().reads_spectra()) measure_spectra(screen, spectra_path);
  } catch (const std::runtime_error& error) {
    fail("{}\nThe {} readings so far are kept in {}. The same command goes on from there.", error.what(), done,
         request.path);
  }
  const double drift = drift_percent(read_readings(request.path).readings);
  if (std::abs(drift) > kMostDriftPercent)
    log_warning(fmt::format(
        "White drifted by {:+.1f}% during the measurement. Let the display warm up, and measure again.", drift));
  const Size size = screen.stage().screen().monitor().size;
  return Json::object({{"readings", request.path},
                       {"count", order.size()},
                       {"spectra", screen.photometer().reads_spectra() ? Json(spectra_path) : Json()},
                       {"drift_percent", drift},
                       {"resolution", fmt::format("{}x{}", size.width, size.height)}});
}

}  // namespace limen
