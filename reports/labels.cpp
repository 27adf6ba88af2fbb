#include "reports/labels.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.h"

namespace limen {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

/// Keys carry their units.
constexpr std::array<Spelling, 14> kUnits{{{"_cpd", "cy/deg"},
                                           {"_arcmin", "arcmin"},
                                           {"_deg_s", "deg/s"},
                                           {"_deg", "deg"},
                                           {"_hz", "Hz"},
                                           {"_px", "px"},
                                           {"_s", "s"},
                                           {"_ms", "ms"},
                                           {"_cm", "cm"},
                                           {"_db", "dB"},
                                           {"_cd_m2", "cd/m²"},
                                           {"_percent", "%"},
                                           {"_utc", "UTC"},
                                           {"_jod", "JOD"}}};

constexpr std::array<Spelling, 11> kCapitals{{{"rms", "RMS"},
                                              {"sd", "SD"},
                                              {"cr1", "Cr1"},
                                              {"cr2", "Cr2"},
                                              {"psnr", "PSNR"},
                                              {"jnd", "JND"},
                                              {"pse", "PSE"},
                                              {"mos", "MOS"},
                                              {"qp", "QP"},
                                              {"ssim", "SSIM"},
                                              {"vmaf", "VMAF"}}};

std::pair<std::string, std::string> words_and_unit(const std::string& key) {
  if (!is_key(key)) return {key, ""};
  std::vector<std::string> path = split(replace_all(key, ".stimulus.", "."), '.');
  if (path.size() > 1 && contains({"task", "layers"}, path[0])) path.erase(path.begin());
  std::string name = join(path, "_");
  const auto* unit = std::ranges::find_if(kUnits, [&](const Spelling& u) { return name.ends_with(u.first); });
  if (unit != kUnits.end()) name.resize(name.size() - unit->first.size());
  std::vector<std::string> parts = split(name, '_');
  for (std::string& word : parts) {
    if (const auto* capital = std::ranges::find(kCapitals, word, &Spelling::first); capital != kCapitals.end())
      word = capital->second;
  }
  return {join(parts, " "), unit == kUnits.end() ? "" : std::string(unit->second)};
}

std::string group_of(const std::string& key) { return key.substr(0, key.rfind('.') + 1); }

}  // namespace

std::string key_words(const std::string& key) { return words_and_unit(key).first; }

std::string key_unit(const std::string& key) { return words_and_unit(key).second; }

std::string key_label(const std::string& key) {
  auto [label, unit] = words_and_unit(key);
  if (is_key(key) && label[0] >= 'a' && label[0] <= 'z') label[0] += 'A' - 'a';
  return unit.empty() ? label : fmt::format("{} ({})", label, unit);
}

std::string setting_words(const std::string& key, const std::string& value) {
  const auto [words, unit] = words_and_unit(key);
  if (unit == "deg") return fmt::format("{} {}°", words, value);
  return fmt::format("{} {}{}{}", words, value, unit.empty() ? "" : " ", unit);
}

std::string plain_name(const ConditionLabel& label) {
  std::string plain = label.parts.own;
  std::string group;
  for (const auto& [key, value] : label.parts.factors) {
    plain +=
        (plain.empty() ? "" : ", ") + setting_words(group_of(key) == group ? key.substr(group.size()) : key, value);
    group = group_of(key);
  }
  return plain;
}

}  // namespace limen
