#include "core/error.h"

namespace limen {

Place Place::child(std::string_view name, int child_line) const {
  const std::string_view dot = key.empty() || name.starts_with('[') ? "" : ".";
  return {file, child_line > 0 ? child_line : line, fmt::format("{}{}{}", key, dot, name)};
}

std::string Place::prefix() const {
  std::string text;
  if (!file.empty()) text = line > 0 ? fmt::format("{}:{}: ", file, line) : file + ": ";
  if (!key.empty()) text += key + ": ";
  return text;
}

}  // namespace limen
