#include "stimuli/gamut.h"

#include <algorithm>

#include "calibration/colorimetry.h"
#include "core/text.h"
#include "stimuli/rhythm.h"

namespace limen {
namespace {

/// Rounding in single precision, far below one code.
constexpr float kGamutTolerance = 1e-6F;
constexpr int kSampledLevels = 9;

/// The ends of the sprites' cover: -1 if they have dark marks, 1 if they have light ones, and otherwise 0. Sprites do
/// not declare their polarity, so it is read from frames spread over two seconds.
std::array<double, 2> cover_range(const Sprites& sprites, Size size) {
  constexpr int kFrames = 16;
  std::array<double, 2> range{0, 0};
  Image cover(size);
  std::vector<Rect> boxes;
  for (int frame = 0; frame < kFrames; ++frame) {
    sprites.draw(2.0 * frame / kFrames, cover, boxes);
    for (const Rect& box : boxes) {
      for (int y = box.y; y < box.bottom(); ++y) {
        for (const float sample : std::span(&cover.at(box.x, y), box.width)) {
          if (sample < 0) range[0] = -1;
          if (sample > 0) range[1] = 1;
        }
      }
    }
  }
  return range;
}

/// Widens each pixel's least and most light by what sprites of this size can add.
void widen_by_sprites(const Sprites& sprites, Size size, std::array<Image, 2>& range) {
  const std::array cover = cover_range(sprites, size);
  const Vector3 dark = cover[0] * sprites.direction();
  const Vector3 light = cover[1] * sprites.direction();
  const std::span<float> least = range[0].samples();
  const std::span<float> most = range[1].samples();
  for (int gun = 0; gun < 3; ++gun) {
    const auto down = static_cast<float>(std::min(dark[gun], light[gun]));
    const auto up = static_cast<float>(std::max(dark[gun], light[gun]));
    for (std::size_t i = gun; i < least.size(); i += 3) {
      least[i] += down;
      most[i] += up;
    }
  }
}

/// Two pixels: the least of each channel, and the most.
std::array<Image, 2> extremes_of(const Image& guns) {
  std::array range{Image({1, 1}, 3), Image({1, 1}, 3)};
  const std::span<const float> samples = guns.samples();
  for (int gun = 0; gun < 3; ++gun) {
    float least = samples[gun];
    float most = least;
    for (std::size_t i = gun; i < samples.size(); i += 3) {
      least = std::min(least, samples[i]);
      most = std::max(most, samples[i]);
    }
    range[0].samples()[gun] = least;
    range[1].samples()[gun] = most;
  }
  return range;
}

std::optional<int> first_out(const std::vector<SharedImage>& images) {
  for (const SharedImage& image : images) {
    if (const std::optional<int> gun = gun_out_of_gamut(*image)) return gun;
  }
  return std::nullopt;
}

std::optional<int> gun_out_with_any_seed(const StimulusKind& kind, const Settings& settings,
                                         const StimulusContext& context) {
  if (kind.bounds_over_seeds != nullptr) {
    const std::vector<SharedImage> bounds = kind.bounds_over_seeds(settings, context);
    if (!bounds.empty()) return first_out(bounds);
  }
  const StimulusPair pair = kind.render(settings, context);
  const std::optional<int> gun = gun_out_of_gamut(pair.side(false));
  return gun ? gun : gun_out_of_gamut(pair.side(true));
}

std::optional<int> gun_out_in_reach(const StimulusKind& kind, const Settings& settings, const StimulusContext& context,
                                    const Reach& reach) {
  if (reach.tracked.empty()) return gun_out_with_any_seed(kind, settings, context);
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
    if (const auto gun = gun_out_with_any_seed(kind, settings.with(reach.tracked, level), context)) return gun;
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

std::optional<int> gun_out_of_gamut(const Movie& movie) {
  if (movie.motion.footage) return std::nullopt;
  if (movie.motion.is_still()) return gun_out_of_gamut(*movie.steady);
  // Sprites can be anywhere, so where nothing else moves only the extremes under them matter.
  const bool only_sprites = movie.motion.sprites && swings_of(movie.motion).empty();
  std::array range = only_sprites ? extremes_of(*movie.steady) : light_range(movie);
  if (only_sprites) widen_by_sprites(*movie.motion.sprites, movie.size(), range);
  const std::optional<int> gun = gun_out_of_gamut(range[0]);
  return gun ? gun : gun_out_of_gamut(range[1]);
}

std::array<Image, 2> light_range(const Movie& movie) {
  std::array range{*movie.steady, *movie.steady};
  const std::size_t pixels = movie.size().area();
  for (const Swing& swing : swings_of(movie.motion)) {
    for (std::size_t i = 0; i < pixels; ++i) {
      const auto [cosine, sine] = swing.at(i);
      for (int gun = 0; gun < 3; ++gun) {
        const auto amplitude = static_cast<float>(std::sqrt(square(cosine[gun]) + square(sine[gun])));
        range[0].samples()[3 * i + gun] -= amplitude;
        range[1].samples()[3 * i + gun] += amplitude;
      }
    }
  }
  if (movie.motion.sprites) widen_by_sprites(*movie.motion.sprites, movie.size(), range);
  return range;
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
  if (!reach.tracked.empty() && fits_up_to(reach.low)) {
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
