#include "calibration/readings.h"

#include <algorithm>
#include <array>

#include "calibration/colorimetry.h"
#include "calibration/ti3.h"
#include "core/encoding.h"
#include "core/files.h"
#include "core/limits.h"
#include "core/tables/table.h"
#include "core/text.h"

namespace limen {
namespace {

using Column = std::optional<std::size_t>;

struct LightColumns {
  std::size_t luminance;
  Column x;
  /// Chromaticity y, or tristimulus Z: never both.
  Column y;
  Column z;
};

double column_maximum(const Table& table, std::size_t column) {
  double largest = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row)
    largest = std::max(largest, table.optional_number(row, column).value_or(0));
  return largest;
}

LightColumns find_light_columns(const Table& table) {
  std::vector<std::size_t> ys;
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    if (Table::canonical_name(table.header()[column]) == "y") ys.push_back(column);
  }
  const Column x = table.find_column({"x"});
  if (const Column z = table.find_column({"z"}); x && z) return {table.column({"y", "luminance"}), x, {}, z};
  if (x && ys.size() == 2) {
    // x, y and Y. Headers may be in any case, so the values tell: a chromaticity is below 1.
    if (column_maximum(table, ys[0]) < column_maximum(table, ys[1])) std::swap(ys[0], ys[1]);
    return {ys[0], x, ys[1], {}};
  }
  if (x) return {table.column({"luminance", "luminance_cd_m2", "lum", "lv"}), x, table.column({"y"}), {}};
  return {table.column({"luminance", "luminance_cd_m2", "lum", "lv", "y"}), {}, {}, {}};
}

/// Nothing when the luminance is missing.
std::optional<Vector3> read_light(const Table& table, std::size_t row, const LightColumns& columns) {
  const auto number = [&](Column column) {
    return column ? table.optional_number(row, *column).value_or(kMissing) : kMissing;
  };
  const double luminance = number(columns.luminance);
  if (!present(luminance)) return std::nullopt;
  if (luminance < -1 || luminance > 1e6)
    refuse_at(table.place(row, columns.luminance), "{} cannot be a luminance in cd/m².", luminance);
  if (!columns.y) return Vector3(number(columns.x), luminance, number(columns.z));
  const Chromaticity colour{number(columns.x), number(columns.y)};
  if (colour.x < 0 || colour.y < 0 || colour.x > 1 || colour.y > 1) {
    refuse_at(table.place(row),
              "x = {}, y = {} is not a chromaticity. For tristimulus values, name the columns X, Y and Z.", colour.x,
              colour.y);
  }
  return colour.y > 0 ? colour.xyz(luminance) : Vector3(kMissing, luminance, kMissing);
}

Vector3 guns_named(const Table& table, std::size_t row, std::size_t column) {
  const std::string name = lowercase(table.text(row, column));
  if (name == "r" || name == "red") return {1, 0, 0};
  if (name == "g" || name == "green") return {0, 1, 0};
  if (name == "b" || name == "blue") return {0, 0, 1};
  if (name == "k" || name == "black") return {};
  if (contains({"w", "white", "grey", "gray", "rgb", "all"}, name)) return {1, 1, 1};
  refuse_at(table.place(row, column), "\"{}\" is not a channel. Use r, g, b or grey.", shortened(name, 40));
}

/// Fills `set` with drives in the table's own levels.
void read_rows(const Table& table, ReadingSet& set) {
  const std::vector<std::string> level_names{"level", "drive", "code", "dac", "grey", "gray"};
  const Column channel = table.find_column({"channel", "gun"});
  const std::array guns{table.find_column({"r", "red"}), table.find_column({"g", "green"}),
                        table.find_column({"b", "blue"})};
  const bool has_gun_columns = guns[0] && guns[1] && guns[2];
  const Column level = has_gun_columns ? table.find_column(level_names) : table.column(level_names);
  const auto level_at = [&](std::size_t row, Column column) {
    const double value = table.number(row, column.value());
    if (value < 0) refuse_at(table.place(row, *column), "a level cannot be negative.");
    return value;
  };
  std::vector<std::string> skipped;
  const auto add = [&](std::size_t row, Vector3 levels, const LightColumns& columns) {
    if (const std::optional<Vector3> light = read_light(table, row, columns))
      return set.readings.push_back({levels, *light});
    skipped.push_back(std::to_string(table.place(row).line));
  };

  const bool luminance_by_gun = has_gun_columns && level;
  const LightColumns light = luminance_by_gun ? LightColumns{} : find_light_columns(table);
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (luminance_by_gun) {
      for (int gun = 0; gun < 3; ++gun)
        add(row, level_at(row, level) * Matrix3::identity().column(gun), {guns[gun].value()});
    } else if (has_gun_columns) {
      add(row, {level_at(row, guns[0]), level_at(row, guns[1]), level_at(row, guns[2])}, light);
    } else {
      add(row, level_at(row, level) * (channel ? guns_named(table, row, *channel) : Vector3(1, 1, 1)), light);
    }
  }
  if (!skipped.empty()) {
    set.warnings.push_back(fmt::format("{}: readings with a missing luminance were left out (lines {}).", set.file,
                                       shortened(join(skipped, ", "), 80)));
  }
}

void scale_levels(ReadingSet& set, double full_scale) {
  double highest = 0;
  for (const Reading& reading : set.readings)
    highest = std::max({highest, reading.drive[0], reading.drive[1], reading.drive[2]});
  if (!present(full_scale)) {
    const bool usual = highest == 1 || highest == 100 || highest == 255 || highest == 1023;
    if (!usual && (highest < 100 || highest > 255)) {
      refuse_at({set.file},
                "the highest level is {}, so the level of full drive is unclear. Give it with --full-scale.", highest);
    }
    full_scale = usual ? highest : 255;
    if (!usual || highest == 100) {
      set.warnings.push_back(
          fmt::format("{}: the highest level is {}, and full drive was taken to be {}. --full-scale sets it.", set.file,
                      highest, full_scale));
    }
  }
  if (highest > full_scale) refuse_at({set.file}, "the level {} is above full drive, {}.", highest, full_scale);
  for (Reading& reading : set.readings) {
    for (double& drive : reading.drive.values) drive /= full_scale;
  }
}

}  // namespace

std::optional<int> Reading::single_gun() const {
  if (std::count(drive.values.begin(), drive.values.end(), 0.0) != 2) return std::nullopt;
  return static_cast<int>(std::max_element(drive.values.begin(), drive.values.end()) - drive.values.begin());
}

std::string heading_value(std::string_view text, std::string_view key) {
  const std::string label = fmt::format("# {}: ", key);
  const std::size_t at = text.substr(0, 4096).find(label);
  if (at == std::string_view::npos) return "";
  text.remove_prefix(at + label.size());
  return std::string(trim(text.substr(0, text.find_first_of("\n\t,;\""))));
}

ReadingSet parse_readings(const std::string& text, const std::string& file, double full_scale) {
  if (trim(text).starts_with("CTI3") || extension_of(file) == ".ti3") return parse_ti3(text, file);
  ReadingSet set{file,
                 {},
                 heading_value(text, "measured_utc"),
                 heading_value(text, "instrument"),
                 heading_value(text, "gamma_table")};
  read_rows(Table(text, file, {"channel", "gun", "level", "drive", "luminance", "r", "g", "b", "x", "y", "z"}), set);
  if (set.readings.empty()) refuse_at({file}, "no row has a luminance.");
  scale_levels(set,
               present(full_scale) ? full_scale : parse_number(heading_value(text, "full_scale")).value_or(kMissing));
  return set;
}

ReadingSet read_readings(const std::string& path, double full_scale) {
  return parse_readings(decode_text(read_file(path, limits::kJsonFileBytes), path), path, full_scale);
}

}  // namespace limen
