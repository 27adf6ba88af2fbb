#include "calibration/readings.h"

#include <algorithm>

#include "calibration/colorimetry.h"
#include "calibration/reading_columns.h"
#include "calibration/ti3.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// A spreadsheet that saves the table puts separators or quotes after a heading line.
constexpr std::string_view kEndsHeadingValue = "\n\t,;\"";

/// Nothing when the luminance is missing.
std::optional<Vector3> read_light(const Table& table, std::size_t row, const LightColumns& columns) {
  const auto number = [&](Column column) { return column ? table.answer(row, *column).value_or(kMissing) : kMissing; };
  const double luminance = columns.cd_m2_per_unit * number(columns.luminance);
  if (!present(luminance)) return std::nullopt;
  if (luminance < -1 || luminance > 1e6) {
    refuse_at(table.place(row, columns.luminance),
              "{} cannot be a luminance in cd/m². If it marks a missing reading, give it to --missing.", luminance);
  }
  if (!columns.y)
    return Vector3(columns.cd_m2_per_unit * number(columns.x), luminance, columns.cd_m2_per_unit * number(columns.z));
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
  if (contains({"w", "white", "lum", "grey", "gray", "rgb", "all"}, name)) return {1, 1, 1};
  refuse_at(table.place(row, column), "\"{}\" is not a channel. Use r, g, b or grey.", shortened(name, 40));
}

Vector3 levels_in(const Table& table, std::size_t row, const ReadingColumns& columns, const LightColumns& light) {
  const auto level_at = [&](Column column) {
    const double value = table.number(row, column.value());
    if (value < 0) refuse_at(table.place(row, *column), "a level cannot be negative.");
    return value;
  };
  if (!columns.level) return {level_at(columns.guns[0]), level_at(columns.guns[1]), level_at(columns.guns[2])};
  return level_at(columns.level) * (columns.channel ? guns_named(table, row, *columns.channel) : light.guns);
}

/// Fills `set` with drives in the table's own levels.
void read_rows(const Table& table, const ReadingColumns& columns, ReadingSet& set) {
  std::vector<std::string> skipped;
  std::vector<std::string> too_dark;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    for (const LightColumns& light : columns.lights) {
      if (table.text(row, light.luminance) == kUnderRange) {
        too_dark.push_back(std::to_string(table.place(row).line));
        if (levels_in(table, row, columns, light) == Vector3()) set.readings.push_back({{}, {kMissing, 0, kMissing}});
      } else if (const std::optional<Vector3> xyz = read_light(table, row, light)) {
        set.readings.push_back({levels_in(table, row, columns, light), *xyz});
      } else {
        skipped.push_back(std::to_string(table.place(row).line));
      }
    }
  }
  if (!skipped.empty()) {
    set.warnings.push_back(fmt::format("{}: readings with a missing luminance were left out (lines {}).", set.file,
                                       shortened(join(skipped, ", "), 80)));
  }
  if (!too_dark.empty()) {
    set.warnings.push_back(
        fmt::format("{}: some patches were under the meter's range (lines {}). Such a black counts as 0 cd/m². The "
                    "others were left out, so the darkest part of the curves is extrapolated.",
                    set.file, shortened(join(too_dark, ", "), 80)));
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
  return std::string(trim(text.substr(0, text.find_first_of(kEndsHeadingValue))));
}

std::vector<ReadingSet> parse_reading_groups(std::string bytes, const std::string& file,
                                             const ReadingOptions& options) {
  const TableOptions& wishes = options.table;
  if (!is_zip_archive(bytes)) bytes = decode_text(std::move(bytes), file);
  if (trim(bytes).starts_with("CTI3") || extension_of(file) == ".ti3") {
    if (!wishes.columns.empty() || !wishes.by.empty() || !wishes.where.empty() || !wishes.missing.empty())
      refuse_at({file}, "--columns, --by, --where and --missing are for tables, and this is an ArgyllCMS file.");
    return {parse_ti3(bytes, file)};
  }
  const Table whole(std::move(bytes), file, headings_of(reading_roles()), wishes);
  TableAccount account;
  const Table table = rows_where(whole, wishes, account.notes);
  const ReadingColumns columns = find_reading_columns(table, wishes, account);
  const std::string preamble = table.preamble();
  const double full_scale = present(options.full_scale)
                                ? options.full_scale
                                : parse_number(heading_value(preamble, "full_scale")).value_or(columns.full_scale);
  std::vector<ReadingSet> sets;
  for (const RowGroup& group : groups_by(table, wishes)) {
    ReadingSet set{file,
                   {},
                   heading_value(preamble, "measured_utc"),
                   heading_value(preamble, "instrument"),
                   heading_value(preamble, "gamma_table"),
                   monitor_in_heading(preamble),
                   account.warnings,
                   account.notes,
                   group.tags};
    read_rows(group.rows, columns, set);
    if (set.readings.empty()) refuse_at({file}, "no row has a luminance.");
    scale_levels(set, full_scale);
    sets.push_back(std::move(set));
  }
  return sets;
}

std::string monitor_heading(const MonitorId& monitor) {
  const auto one_cell = [](std::string name) {
    std::ranges::replace_if(
        name, [](char letter) { return kEndsHeadingValue.find(letter) != std::string_view::npos; }, ' ');
    return name;
  };
  return fmt::format("# connector: {}\n# monitor_model: {}\n# monitor_serial: {}\n", monitor.connector,
                     one_cell(monitor.model), one_cell(monitor.serial));
}

MonitorId monitor_in_heading(const std::string& text) {
  return {heading_value(text, "connector"), heading_value(text, "monitor_model"),
          heading_value(text, "monitor_serial")};
}

std::vector<ReadingSet> read_reading_groups(const std::string& path, const ReadingOptions& options) {
  return parse_reading_groups(read_file(path, limits::kReadingsFileBytes), path, options);
}

ReadingSet parse_readings(const std::string& bytes, const std::string& file, double full_scale) {
  return parse_reading_groups(bytes, file, {full_scale}).front();
}

ReadingSet read_readings(const std::string& path, double full_scale) {
  return read_reading_groups(path, {full_scale}).front();
}

}  // namespace limen
