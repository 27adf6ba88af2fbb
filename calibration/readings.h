#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/matrix.h"
#include "core/numbers.h"

namespace limen {

/// The light of one patch, black included.
struct Reading {
  /// Red, green and blue, from 0 to 1.
  Vector3 drive;
  /// CIE 1931, in cd/m². X and Z are missing from a luminance meter.
  Vector3 xyz{kMissing, kMissing, kMissing};

  double luminance() const { return xyz[1]; }
  bool has_colour() const { return present(xyz[0]) && present(xyz[2]); }
  bool is_black() const { return drive == Vector3(); }
  bool is_grey() const { return !is_black() && drive[0] == drive[1] && drive[1] == drive[2]; }
  /// The one gun that is on, if just one is.
  std::optional<int> single_gun() const;
};

struct ReadingSet {
  std::string file;
  std::vector<Reading> readings;
  // What the file says of how they were taken, if anything.
  std::string measured_utc;
  std::string instrument;
  std::string gamma_table;
  std::vector<std::string> warnings;
};

/// Reads a table of readings or an ArgyllCMS .ti3 file. `full_scale` is the level of full drive; when it is missing,
/// the highest level must be 1, 100, 255 or 1023, or lie between the second and third of those.
ReadingSet read_readings(const std::string& path, double full_scale = kMissing);
ReadingSet parse_readings(const std::string& text, const std::string& file, double full_scale = kMissing);

/// The value of a "# key: value" line above a table; empty when there is none.
std::string heading_value(std::string_view text, std::string_view key);

}  // namespace limen
