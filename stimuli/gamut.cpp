#include "stimuli/gamut.h"

#include <algorithm>

#include "calibration/colorimetry.h"
#include "core/text.h"

namespace limen {
namespace {

/// Rounding in single precision, far below one code.
constexpr float kGamutTolerance = 1e-6F;
constexpr int kSampledLevels = 9;

std::optional<int> gun_out_in_reach(const StimulusKind& kind, const Settings& settings, const StimulusContext& context,
                                    const Reach& reach) {
  const auto first_out = [](const std::vector<SharedImage>& images) -> std::optional<int> {
    for (const SharedImage& image : images) {
      if (const std::optional<int> gun = gun_out_of_gamut(*image)) return gun;
    }
    return std::nullopt;
  };
  if (kind.bounds != nullptr) {
    const std::vector<SharedImage> bounds = kind.bounds(settings, context, reach.tracked, reach.low, reach.high);
    // Bounds that fit settle it. Bounds that do not may lie between the only levels that can be shown.
    if (!bounds.empty() && (reach.levels.empty() || !first_out(bounds))) return first_out(bounds);
  }
  std::vector<double> levels = reach.levels;
  for (int i = 0; reach.levels.empty() && i < kSampledLevels; ++i)
    levels.push_back(std::lerp(reach.high, reach.low, i / (kSampledLevels - 1.0)));
  // Light is linear in a contrast that has no bounds of its own, so its ends are its extremes.
  if (kind.bounds == nullptr && reach.tracked.ends_with("contrast")) levels = {reach.high, reach.low};
  for (const double level : levels) {
    const StimulusPair pair = kind.render(settings.with(reach.tracked, level), context);
    if (const std::optional<int> gun = first_out({pair.reference, pair.test})) return gun;
  }
  return std::nullopt;
}

/// Toward zero, to three digits, so that the figure in a message does fit.
std::string rounded_inward(double value) {
  if (value == 0) return "0";
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) - 2);
  return significant(std::trunc(value / unit) * unit, 3);
}

}  // namespace

std::optional<int> gun_out_of_gamut(const Image& guns) {
  const std::span<const float> samples = guns.samples();
  const auto outside = [](float gun) { return !(gun >= -kGamutTolerance && gun <= 1 + kGamutTolerance); };
  int count = 0;
  for (const float gun : samples) count += static_cast<int>(outside(gun));
  if (count == 0) return std::nullopt;
  const auto nearer = [](float a, float b) { return std::abs(a - 0.5F) < std::abs(b - 0.5F); };
  return static_cast<int>((std::max_element(samples.begin(), samples.end(), nearer) - samples.begin()) % 3);
}

void require_in_gamut(const StimulusKind& kind, const Settings& settings, const StimulusContext& context,
                      const Reach& reach, const std::string& condition) {
  const std::optional<int> gun = gun_out_in_reach(kind, settings, context, reach);
  if (!gun) return;
  const std::string fault =
      fmt::format("leaves this display's gamut ({} gun, condition \"{}\")", kGunNames[*gun], condition);

  // Blame the first of these that can mend it alone: a masker, the range of levels, or the texture's contrast.
  const auto blame = [&](const std::string& key, double least) {
    if (key == reach.tracked || !settings.declares(key) || !settings.has(key)) return;
    const auto fits = [&](double value) { return !gun_out_in_reach(kind, settings.with(key, value), context, reach); };
    const double asked = settings.number(key);
    if (asked == 0 || !fits(least * asked)) return;
    refuse_at(settings.place(key), "{} {}.\n  The largest that fits with the rest of this stimulus is {}.", asked,
              fault, rounded_inward(bisect(least * asked, asked, 14, fits)));
  };
  for (const Masker& masker : kind.maskers) blame(masker.strength, 0);
  const auto fits_up_to = [&](double high) {
    return !gun_out_in_reach(kind, settings, context, {reach.tracked, reach.low, high});
  };
  if (fits_up_to(reach.low)) {
    refuse_at(reach.place, "a {} of {} {}.\n  The largest that fits is {}.", reach.tracked, reach.high, fault,
              rounded_inward(bisect(reach.low, reach.high, 16, fits_up_to)));
  }
  for (const char* key : {"rms_contrast", "texture_gain", "contrast"}) blame(key, 0.01);

  // No one key is enough: find how far all the contrasts must come down together.
  std::vector<std::string> keys;
  for (const Parameter& parameter : kind.parameters) {
    if (parameter.unit == "contrast" && parameter.name != reach.tracked && settings.number_or(parameter.name, 0) != 0)
      keys.push_back(parameter.name);
  }
  const double share = bisect(0, 1, 12, [&](double factor) {
    Settings scaled = settings;
    for (const std::string& key : keys) scaled.set(key, factor * settings.number(key));
    return !gun_out_in_reach(kind, scaled, context, reach);
  });
  std::vector<std::string> fitting;
  fitting.reserve(keys.size());
  for (const std::string& key : keys) fitting.push_back(key + " " + rounded_inward(share * settings.number(key)));
  refuse_at(settings.place(), "this {}.\n  {}", fault,
            share > 0 && !keys.empty()
                ? fmt::format("The largest contrasts that fit together are {}.", join(fitting, ", "))
                : "Lower its contrast, the range of levels or the mean luminance.");
}

}  // namespace limen
