#include "core/label.h"

#include <algorithm>

#include "core/text.h"

namespace limen {
namespace {

bool is_lowercase(char c) { return c >= 'a' && c <= 'z'; }

}  // namespace

ConditionLabel read_label(const std::string& name) {
  NameParts parts;
  for (std::size_t start = 0; start <= name.size();) {
    const std::size_t end = std::min(name.find(", ", start), name.size());
    const std::string part = name.substr(start, end - start);
    const std::string key = part.substr(0, part.find('='));
    const bool repeated = std::ranges::any_of(parts.factors, [&](const auto& set) { return set.key == key; });
    if (key != part && is_key(key) && !repeated) {
      parts.factors.push_back({key, part.substr(key.size() + 1)});
    } else {
      std::string& text = parts.factors.empty() ? parts.own : parts.factors.back().value;
      text += (start == 0 ? "" : ", ") + part;
    }
    start = end + 2;
  }
  return {name, std::move(parts)};
}

bool is_key(std::string_view text) {
  const auto is_word = [](const std::string& part) {
    return !part.empty() && is_lowercase(part[0]) &&
           std::ranges::all_of(part, [](char c) { return is_lowercase(c) || c == '_' || (c >= '0' && c <= '9'); });
  };
  return !text.empty() && std::ranges::all_of(split(text, '.'), is_word);
}

}  // namespace limen
