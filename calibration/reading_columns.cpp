#include "calibration/reading_columns.h"

#include <algorithm>

#include "core/text.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// 1/π candela a square foot.
constexpr double kCdM2PerFootLambert = 1 / (kPi * 0.3048 * 0.3048);

/// Missing for what is not a unit of luminance.
double cd_m2_per(std::string_view unit) {
  const std::string name = name_stem(replace_all(std::string(unit), "²", ""));
  if (contains({"cdm", "cdsqm", "cd", "nit", "nits", "nt"}, name)) return 1;
  if (contains({"fl", "ftl", "footlambert", "footlamberts", "ftlambert", "ftlamberts"}, name))
    return kCdM2PerFootLambert;
  if (name == "mcdm") return 1e-3;
  if (name == "kcdm") return 1e3;
  if (name == "cdft") return kPi * kCdM2PerFootLambert;
  if (contains({"ml", "millilambert", "millilamberts"}, name)) return 10 / kPi;
  return contains({"asb", "apostilb"}, name) ? 1 / kPi : kMissing;
}

/// What follows the word for luminance in a heading, digits aside: "fl" for "Luminance2_fL".
std::optional<std::string> after_luminance_word(std::string_view heading) {
  const std::string name = name_stem(replace_all(std::string(heading), "²", ""));
  for (const std::string_view word : {"luminance", "lum", "lv", "reading", "measurement"}) {
    if (name.starts_with(word)) return name.substr(word.size());
  }
  return present(cd_m2_per(name)) ? std::optional(name) : std::nullopt;
}

bool is_illuminance(std::string_view unit) { return contains({"lux", "lx", "fc", "footcandles"}, name_stem(unit)); }

double unit_of(const Table& table, std::size_t column, TableAccount& account) {
  const std::string_view heading = table.heading(column);
  std::string unit(bracketed_unit(heading));
  if (unit.empty()) {
    unit = after_luminance_word(heading).value_or(split(canonical_name(heading) + " ", '_').back());
    if (!present(cd_m2_per(unit)) && !is_illuminance(unit)) return 1;
  }
  if (is_illuminance(unit) || contains(lowercase(unit), "log")) {
    refuse_at(table.header_place(),
              "{} is not a luminance. A profile needs cd/m², or a multiple such as foot-lamberts.",
              table.label(column));
  }
  const double factor = cd_m2_per(unit);
  if (!present(factor)) {
    account.warnings.push_back(fmt::format("{}: \"{}\" in {} is not a known unit, so the values were taken as cd/m².",
                                           table.file(), shortened(unit, 40), table.label(column)));
  } else if (factor != 1) {
    account.notes.push_back(
        fmt::format("{}: {} was multiplied by {:.5g} to give cd/m².", table.file(), table.label(column), factor));
  }
  return present(factor) ? factor : 1;
}

double column_maximum(const Table& table, std::size_t column) {
  double largest = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row)
    largest = std::max(largest, loose_number(table.text(row, column)).value_or(0));
  return largest;
}

/// Headers may be in any case, so the values tell y from Y: a chromaticity is below 1.
void find_xy_luminance(const Table& table, ColumnRoles& roles, std::vector<std::size_t>& luminances) {
  std::vector<std::size_t> ys = roles.left_over();
  std::erase_if(ys, [&](std::size_t column) { return canonical_name(table.heading(column)) != "y"; });
  if (ys.size() != 2) return;
  luminances = {column_maximum(table, ys[0]) < column_maximum(table, ys[1]) ? ys[1] : ys[0]};
  roles.assign(luminances[0], "luminance");
}

/// One column, or the repeats beside each other that HRL writes: Luminance0, Luminance1 ...
std::vector<std::size_t> find_luminances(const Table& table, ColumnRoles& roles) {
  std::vector<std::size_t> found = roles.left_over();
  std::erase_if(found, [&](std::size_t column) {
    const std::optional<std::string> rest = after_luminance_word(table.heading(column));
    return !rest || !(rest->empty() || present(cd_m2_per(*rest)) || is_illuminance(*rest));
  });
  for (const std::size_t column : found) roles.assign(column, "luminance");
  return found;
}

std::vector<LightColumns> find_lights(const Table& table, ColumnRoles& roles) {
  const Column x = roles.find("x");
  const Column z = x ? roles.find("z") : Column();
  std::vector<std::size_t> luminances = roles.given("luminance");
  if (luminances.empty() && x && !z) find_xy_luminance(table, roles, luminances);
  if (const Column y = luminances.empty() && z ? roles.find("y") : Column()) luminances = {*y};
  if (luminances.empty()) luminances = x ? roles.find_all("luminance") : find_luminances(table, roles);
  if (luminances.empty()) luminances = find_luminances(table, roles);
  if (luminances.empty()) luminances = roles.find_all("luminance");
  if (const Column y = luminances.empty() && !x ? roles.find("y") : Column()) luminances = {*y};
  if (luminances.empty()) roles.refuse_without("luminance");
  const Column y = x && !z ? roles.require("y") : Column();
  std::vector<LightColumns> lights;
  lights.reserve(luminances.size());
  for (const std::size_t column : luminances) lights.push_back({column, x, y, z});
  return lights;
}

/// Repeats agree. Columns that do not are something else, such as one for each channel.
void require_repeats_agree(const Table& table, const std::vector<LightColumns>& lights) {
  const auto peak = [&](const LightColumns& light) {
    return light.cd_m2_per_unit * column_maximum(table, light.luminance);
  };
  const double first = peak(lights[0]);
  for (const LightColumns& light : lights) {
    if (const double own = peak(light); own == 0 || std::abs(own - first) <= 0.2 * first) continue;
    refuse_at(table.header_place(),
              "{} and {} differ too much to be repeats. Name the luminance with --columns luminance=HEADING, or each "
              "gun's with --columns r=HEADING,g=HEADING,b=HEADING.",
              table.label(lights[0].luminance), table.label(light.luminance));
  }
}

}  // namespace

const std::vector<ColumnRole>& reading_roles() {
  static const std::vector<ColumnRole> roles{
      {"level",
       {"level", "drive", "code", "dac", "grey", "gray"},
       {{"levels", "greylevel", "graylevel", "intensity", "input", "ddl", "pixelvalue", "gunvalue", "rgb"}}},
      {"channel", {"channel", "gun"}, {{"colour", "color", "primary", "phosphor"}}},
      {"r", {"r", "red"}, {}},
      {"g", {"g", "green"}, {}},
      {"b", {"b", "blue"}, {}},
      {"luminance", {"luminance", "luminance_cd_m2", "lum", "lv"}, {{"l"}}},
      {"x", {"x"}, {}},
      {"y", {"y"}, {}},
      {"z", {"z"}, {}}};
  return roles;
}

ReadingColumns find_reading_columns(const Table& table, const TableOptions& options, TableAccount& account) {
  ColumnRoles roles(table, reading_roles(), options);
  ReadingColumns columns{.guns = {roles.find("r"), roles.find("g"), roles.find("b")}};
  const bool has_guns = columns.guns[0] && columns.guns[1] && columns.guns[2];
  if (!table.has_header() && table.column_count() == 2 && options.columns.empty()) {
    columns.level = 0;
    columns.lights = {{1}};
    roles.assign(0, "level");
    roles.assign(1, "luminance");
  } else if (columns.level = has_guns ? roles.find("level") : roles.require("level");
             has_guns && columns.level && roles.given("luminance").empty()) {
    for (int gun = 0; gun < 3; ++gun) {
      columns.lights.push_back({.luminance = columns.guns[gun].value(), .guns = Matrix3::identity().column(gun)});
      roles.assign(columns.lights.back().luminance, "luminance of one gun");
    }
  } else {
    for (const Column gun : columns.guns) {
      if (gun && !has_guns) roles.release(*gun);
    }
    if (has_guns && columns.level) roles.release(*std::exchange(columns.level, std::nullopt));
    if (!has_guns) columns.channel = roles.find("channel");
    columns.lights = find_lights(table, roles);
  }
  for (LightColumns& light : columns.lights) light.cd_m2_per_unit = unit_of(table, light.luminance, account);
  if (!has_guns && roles.given("luminance").empty()) require_repeats_agree(table, columns.lights);
  if (bracketed_unit(table.heading(columns.level ? *columns.level : columns.guns[0].value())) == "%")
    columns.full_scale = 100;

  std::vector<std::size_t> patch = grouping_columns(table, options);
  for (const Column column : {columns.level, columns.channel}) {
    if (column) patch.push_back(*column);
  }
  for (int gun = 0; gun < 3 && !columns.level; ++gun) patch.push_back(columns.guns[gun].value());
  roles.warn_of_pooling(row_keys(table, patch), "readings of one level", account);
  account.notes.push_back(fmt::format("{} was read{}. Its columns are {}.", table.title(),
                                      table.has_header() ? " as a table of readings" : " with no header",
                                      roles.summary()));
  return columns;
}

}  // namespace limen
