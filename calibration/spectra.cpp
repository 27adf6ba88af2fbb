#include "calibration/spectra.h"

#include <algorithm>
#include <array>
#include <map>

#include "calibration/colorimetry.h"
#include "core/formats/csv_writer.h"
#include "core/system/files.h"
#include "tables/table.h"

namespace limen {
namespace {

Vector3 value_at(const SpectralTable& table, double wavelength_nm) {
  const double place = (wavelength_nm - table.first_nm) / table.step_nm;
  if (place < 0 || place > static_cast<double>(table.values.size() - 1)) return {};
  const std::size_t below = std::min(static_cast<std::size_t>(place), table.values.size() - 2);
  return table.values[below] + (place - static_cast<double>(below)) * (table.values[below + 1] - table.values[below]);
}

}  // namespace

GunSpectra read_spectra(const std::string& path, const SheetChoice& sheet) {
  const std::vector<std::string> wavelength_names{"wavelength_nm", "wavelength", "nm", "lambda"};
  const Table table = Table::read(
      path, {"wavelength_nm", "wavelength", "nm", "lambda", "r", "g", "b", "red", "green", "blue"}, {.sheet = sheet});
  const std::size_t wavelength = table.column(wavelength_names);
  const std::array guns{table.column({"r", "red"}), table.column({"g", "green"}), table.column({"b", "blue"})};
  std::map<double, Vector3> sorted;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double nm = table.number(row, wavelength);
    const Vector3 power(table.number(row, guns[0]), table.number(row, guns[1]), table.number(row, guns[2]));
    if (!sorted.emplace(nm, power).second) refuse_at(table.place(row, wavelength), "{} nm is given twice.", nm);
  }
  GunSpectra spectra;
  for (const auto& [nm, power] : sorted) {
    spectra.wavelengths_nm.push_back(nm);
    spectra.power.push_back(power);
  }
  if (sorted.size() < 16 || spectra.wavelengths_nm.front() > 410 || spectra.wavelengths_nm.back() < 690) {
    refuse_at({path}, "the spectra have {} rows, from {} to {} nm. They must cover 410 to 690 nm, in at least 16 rows.",
              sorted.size(), spectra.wavelengths_nm.front(), spectra.wavelengths_nm.back());
  }
  const Vector3 luminances = integrate(spectra, cie1931_table()).rows[1];
  for (int gun = 0; gun < 3; ++gun) {
    if (!(luminances[gun] > 0)) refuse_at({path}, "the {} gun's spectrum holds no light.", kGunNames[gun]);
  }
  return spectra;
}

void write_spectra(const std::string& path, const GunSpectra& spectra) {
  CsvWriter csv({"wavelength_nm", "r", "g", "b"});
  for (std::size_t i = 0; i < spectra.power.size(); ++i) {
    csv.add_row({spectra.wavelengths_nm[i], spectra.power[i][0], spectra.power[i][1], spectra.power[i][2]});
  }
  write_file(path, std::move(csv).finish());
}

Matrix3 integrate(const GunSpectra& spectra, const SpectralTable& table) {
  const std::vector<double>& nm = spectra.wavelengths_nm;
  Matrix3 sums;
  for (std::size_t i = 0; i < nm.size(); ++i) {
    const double width_nm = (nm[std::min(i + 1, nm.size() - 1)] - nm[i == 0 ? 0 : i - 1]) / 2;
    const Vector3 sensitivity = value_at(table, nm[i]);
    for (int k = 0; k < 3; ++k) sums.rows[k] = sums.rows[k] + width_nm * sensitivity[k] * spectra.power[i];
  }
  return sums;
}

}  // namespace limen
