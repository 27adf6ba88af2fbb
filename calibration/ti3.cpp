#include "calibration/ti3.h"

#include <array>
#include <map>
#include <optional>

#include "core/text.h"
#include "tables/table.h"

namespace limen {
namespace {

struct Ti3Parts {
  std::map<std::string, std::string> keywords;
  /// The field names and the data, each still on its own line of the file, so that errors name the right one.
  std::string table;
  bool has_video_lut = false;
};

Ti3Parts split_ti3(const std::string& text, const std::string& file) {
  Ti3Parts parts;
  std::string fields;
  enum class Section { kKeywords, kFormat, kData } section = Section::kKeywords;
  for (const std::string& raw : split(text, '\n')) {
    const std::string_view line = trim(raw);
    if (line == "END_DATA" && section == Section::kData) {
      parts.has_video_lut = contains(text, "\nCAL");
      return parts;
    }
    if (line == "BEGIN_DATA_FORMAT" || line == "END_DATA_FORMAT") {
      section = line.starts_with('B') ? Section::kFormat : Section::kKeywords;
    } else if (line == "BEGIN_DATA") {
      section = Section::kData;
      parts.table += fields;
    } else if (section == Section::kFormat) {
      fields.append(line).push_back(' ');
    } else if (section == Section::kData && !line.starts_with('#')) {
      parts.table += line;
    } else if (const std::size_t space = line.find_first_of(" \t"); space != std::string_view::npos) {
      parts.keywords.emplace(line.substr(0, space), replace_all(std::string(trim(line.substr(space))), "\"", ""));
    }
    parts.table += '\n';
  }
  refuse_at({file}, "no whole table from BEGIN_DATA to END_DATA: this is not a .ti3 file, or it is cut short.");
}

/// From the form of C's ctime(): "Sun Mar 20 02:15:01 2022".
std::string date_of(const std::string& created) {
  const std::vector<std::string> parts = words(created);
  if (parts.size() != 5 || parts[1].size() != 3) return "";
  const std::size_t month = std::string_view("JanFebMarAprMayJunJulAugSepOctNovDec").find(parts[1]);
  return month == std::string_view::npos ? "" : fmt::format("{}-{:02}-{:0>2}", parts[4], month / 3 + 1, parts[2]);
}

}  // namespace

ReadingSet parse_ti3(const std::string& text, const std::string& file) {
  Ti3Parts parts = split_ti3(text, file);
  double cd_m2_per_unit = 1;
  if (parts.keywords["NORMALIZED_TO_Y_100"] != "NO") {
    const std::vector<std::string> white = words(parts.keywords["LUMINANCE_XYZ_CDM2"]);
    cd_m2_per_unit = white.size() == 3 ? parse_number(white[1]).value_or(0) / 100 : 0;
    if (cd_m2_per_unit <= 0)
      refuse_at({file}, "its values are relative, and no LUMINANCE_XYZ_CDM2 gives the white in cd/m².");
  }

  const std::vector<std::string> names{"rgb_r", "rgb_g", "rgb_b", "xyz_x", "xyz_y", "xyz_z"};
  const Table table("sep= " + parts.table, file, names);
  std::array<std::size_t, 6> columns{};
  for (std::size_t i = 0; i < columns.size(); ++i) columns[i] = table.column({names[i]});
  const std::optional<double> promised = parse_number(parts.keywords["NUMBER_OF_SETS"]);
  if (promised && *promised != static_cast<double>(table.row_count())) {
    refuse_at({file}, "NUMBER_OF_SETS is {}, but the table has {} rows.", *promised, table.row_count());
  }

  ReadingSet set{file, {}, date_of(parts.keywords["CREATED"]), parts.keywords["TARGET_INSTRUMENT"]};
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    Reading& reading = set.readings.emplace_back();
    for (int k = 0; k < 3; ++k) {
      reading.drive[k] = table.number(row, columns[k]) / 100;
      reading.xyz[k] = table.number(row, columns[3 + k]) * cd_m2_per_unit;
      if (reading.drive[k] < 0 || reading.drive[k] > 1)
        refuse_at(table.place(row, columns[k]), "a level must be from 0 to 100.");
    }
  }
  if (parts.has_video_lut) {
    set.warnings.push_back(file +
                           " was measured through a gamma table (its CAL section). The profile holds only while the "
                           "desktop loads that table.");
  }
  return set;
}

}  // namespace limen
