#pragma once

#include <span>

#include "core/matrix.h"

namespace limen {

/// Three functions of wavelength, at even steps.
struct SpectralTable {
  double first_nm;
  double step_nm;
  std::span<const Vector3> values;
};

/// x, y and z of the CIE 1931 2-degree observer.
SpectralTable cie1931_table();
/// x, y and z of the CIE 1931 2-degree observer, as corrected by Judd (1951) and Vos (1978).
SpectralTable judd_vos_table();
/// L, M and S of Stockman and Sharpe (2000), 2 degrees, each with a peak of 1.
SpectralTable stockman_sharpe_table();

}  // namespace limen
