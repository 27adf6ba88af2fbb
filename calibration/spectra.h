#pragma once

#include <string>
#include <vector>

#include "calibration/spectral_tables.h"
#include "tables/formats/workbook.h"

namespace limen {

/// Each channel's spectrum with the black removed. Only the shapes matter; the readings give the luminances.
struct GunSpectra {
  /// Rising.
  std::vector<double> wavelengths_nm;
  /// Red, green and blue at each wavelength.
  std::vector<Vector3> power;
};

/// A table with the columns wavelength_nm, r, g and b.
GunSpectra read_spectra(const std::string& path, const SheetChoice& sheet = {});
void write_spectra(const std::string& path, const GunSpectra& spectra);

/// Column j is channel j's spectrum integrated against the table's three functions.
Matrix3 integrate(const GunSpectra& spectra, const SpectralTable& table);

}  // namespace limen
