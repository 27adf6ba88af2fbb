#include "tables/cell_text.h"

#include <algorithm>

#include "core/text.h"

namespace limen {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace

std::string canonical_name(std::string_view heading) {
  if (heading.starts_with('#')) heading.remove_prefix(1);
  std::string name = replace_all(lowercase(trim(heading.substr(0, heading.find_first_of("([")))), "\u00A0", " ");
  std::replace(name.begin(), name.end(), '-', ' ');
  return join(words(name), "_");
}

std::string squeezed_name(std::string_view heading) {
  std::string name = canonical_name(heading);
  std::erase_if(name, [](char c) { return (c & 0x80) == 0 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return name;
}

std::string name_stem(std::string_view heading) {
  std::string name = squeezed_name(heading);
  std::erase_if(name, is_digit);
  return name;
}

std::string_view bracketed_unit(std::string_view heading) {
  const std::size_t open = heading.find_first_of("([");
  if (open == std::string_view::npos) return {};
  return trim(heading.substr(open + 1, heading.find_last_of(")]") - open - 1));
}

bool is_missing_cell(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 4 || (cell[0] != 'n' && cell[0] != 'N' && cell[0] != '#')) return false;
  const std::string lower = lowercase(cell);
  return lower == "na" || lower == "n/a" || lower == "#n/a" || lower == "nan" || lower == "null";
}

bool is_missing_number(std::string_view cell) {
  return is_missing_cell(cell) || cell == "--" || cell == "None" || cell == "-" || cell == "." || cell == "<NA>";
}

std::optional<double> loose_number(std::string_view cell) {
  if (const std::optional<double> plain = parse_number(cell)) return plain;
  if (!contains(cell, ",") && !contains(cell, "−")) return std::nullopt;
  return parse_number(replace_all(replace_all(std::string(cell), ",", "."), "−", "-"));
}

}  // namespace limen
