#pragma once

#include <optional>
#include <string>
#include <vector>

#include "calibration/monitor_id.h"
#include "core/json.h"
#include "core/matrix.h"
#include "core/numbers.h"
#include "tables/table_options.h"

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
  /// The one channel that is on, if just one is.
  std::optional<int> single_gun() const;
};

struct ReadingSet {
  std::string file;
  std::vector<Reading> readings;
  // What the file says of how they were taken, if anything.
  std::string measured_utc;
  std::string instrument;
  std::string gamma_table;
  MonitorId monitor;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  /// The values of the --by columns.
  Json tags = Json::object();
};

/// The lines that name a monitor above a table of readings, and the monitor that such lines name.
std::string monitor_heading(const MonitorId& monitor);
MonitorId monitor_in_heading(const std::string& text);

struct ReadingOptions {
  /// The level of full drive. When it is missing, the highest level must be 1, 100, 255 or 1023, or lie between the
  /// second and third of those.
  double full_scale = kMissing;
  TableOptions table;
};

/// Reads a table of readings or an ArgyllCMS .ti3 file, with one set for each --by group.
std::vector<ReadingSet> parse_reading_groups(std::string bytes, const std::string& file, const ReadingOptions& options);
std::vector<ReadingSet> read_reading_groups(const std::string& path, const ReadingOptions& options);
/// Reads a table of readings or an ArgyllCMS .ti3 file as one set.
ReadingSet parse_readings(const std::string& bytes, const std::string& file, double full_scale = kMissing);
ReadingSet read_readings(const std::string& path, double full_scale = kMissing);

/// Stands in a table for the luminance of a patch that was too dark for the meter.
inline constexpr std::string_view kUnderRange = "under range";

/// The value of a "# key: value" line above a table; empty when there is none.
std::string heading_value(std::string_view text, std::string_view key);

}  // namespace limen
