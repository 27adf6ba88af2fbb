#pragma once

#include <array>

#include "core/matrix.h"
#include "core/numbers.h"
#include "tables/roles.h"

namespace limen {

/// The columns of one reading.
struct LightColumns {
  std::size_t luminance = 0;
  Column x;
  /// Chromaticity y, or tristimulus Z: never both.
  Column y;
  Column z;
  double cd_m2_per_unit = 1;
  /// The channels that were on, where the luminance's column says so.
  Vector3 guns{1, 1, 1};
};

/// What each column of a table of readings is. It has `level`, or else all of `guns`.
struct ReadingColumns {
  Column level;
  Column channel;
  std::array<Column, 3> guns;
  /// Several when a row holds repeats, or a reading for each channel.
  std::vector<LightColumns> lights;
  /// The level of full drive, where a heading gives it.
  double full_scale = kMissing;
};

const std::vector<ColumnRole>& reading_roles();

ReadingColumns find_reading_columns(const Table& table, const TableOptions& options, TableAccount& account);

}  // namespace limen
