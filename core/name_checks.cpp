#include "core/name_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/encoding.h"
#include "core/text.h"

namespace limen {
namespace {

bool is_combining_accent(char32_t c) { return c >= 0x300 && c <= 0x36F; }

/// With `blur_accents`, every accented Latin letter is the same one, whether it is one code point or two.
std::u32string likeness(const std::string& name, bool blur_accents) {
  std::u32string key;
  for (const char32_t c : code_points(lowercase(replace_all(name, "\u00A0", " ")))) {
    if (blur_accents && is_combining_accent(c) && !key.empty()) key.pop_back();
    key += blur_accents && (is_combining_accent(c) || (c >= 0xC0 && c < 0x250)) ? U'é' : c;
  }
  if (key.ends_with(U'.')) key.pop_back();
  return key;
}

}  // namespace

std::vector<std::string> doubtful_names(const std::vector<std::string>& names, std::string_view what) {
  const bool decomposed = std::any_of(names.begin(), names.end(), [](const std::string& name) {
    const std::u32string points = code_points(name);
    return std::any_of(points.begin(), points.end(), is_combining_accent);
  });
  std::vector<std::string> doubts;
  std::map<std::u32string, const std::string*> seen;
  for (const std::string& name : names) {
    if (const auto [first, is_new] = seen.emplace(likeness(name, decomposed), &name); !is_new) {
      doubts.push_back(fmt::format("The {} \"{}\" is counted apart from \"{}\". If they are one, spell them alike.",
                                   what, name, *first->second));
    }
    if (contains({"total", "sum", "mean", "average", "mos", "dmos", "std", "stdev"}, lowercase(name))) {
      doubts.push_back(fmt::format(
          "The {} \"{}\" looks like a summary, and is counted as data. Remove it if it is one.", what, name));
    }
  }
  return doubts;
}

}  // namespace limen
