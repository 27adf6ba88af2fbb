#include "stimuli/flicker_hazard.h"

#include <algorithm>

#include "stimuli/rhythm.h"

namespace limen {
namespace {

// A flash is a swing of 20 cd/m² in ITU-R BT.1702, and of a tenth of white in WCAG 2. The smaller is used. Both go
// easier on bright flashes, and WCAG on fine patterns; those exemptions are left out, which errs toward a warning.
constexpr double kFlashCdM2 = 20;
constexpr double kFlashShareOfWhite = 0.1;
// WCAG 2.0's red flash, after Harding and Binnie (2002): either state has R / (R + G + B) of 0.8 or more, and R - G -
// B, taken as 0 where it is negative, changes by more than 20/320.
constexpr double kSaturatedRedShare = 0.8;
constexpr double kRedFlash = 20.0 / 320;
constexpr Vector3 kRedness{1, -1, -1};

bool is_provocative(double frequency_hz) { return frequency_hz >= 3 && frequency_hz <= 30; }

/// The furthest that the channels move from their steady values, at the phases that raise their sum by `weights` the
/// most.
Vector3 peak_change(const std::vector<Swing>& swings, std::size_t pixel, Vector3 weights) {
  Vector3 change;
  for (const Swing& swing : swings) {
    const auto [cosine, sine] = swing.at(pixel);
    const double amplitude = std::sqrt(square(dot(weights, cosine)) + square(dot(weights, sine)));
    if (amplitude > 0) change = change + (1 / amplitude) * (dot(weights, cosine) * cosine + dot(weights, sine) * sine);
  }
  return change;
}

bool is_red_flash(Vector3 one, Vector3 other) {
  const auto saturated = [](Vector3 guns) { return guns[0] >= kSaturatedRedShare * dot(guns, {1, 1, 1}); };
  const auto redness = [](Vector3 guns) { return std::max(0.0, dot(kRedness, guns)); };
  return (saturated(one) || saturated(other)) && std::abs(redness(one) - redness(other)) > kRedFlash;
}

}  // namespace

double flickering_area_deg2(const Movie& movie, const StimulusContext& context) {
  std::vector<Swing> swings = swings_of(movie.motion);
  std::erase_if(swings, [](const Swing& swing) {
    return !is_provocative(swing.rhythm.lower_hz()) && !is_provocative(swing.rhythm.upper_hz());
  });
  if (swings.empty()) return 0;
  const Vector3 luminances = context.profile().xyz_from_guns.rows[1];
  const double flash_cd_m2 = std::min(kFlashCdM2, kFlashShareOfWhite * context.profile().white_cd_m2());
  const std::span<const float> guns = movie.steady->samples();
  int pixels = 0;
  for (std::size_t i = 0; i < movie.size().area(); ++i) {
    const Vector3 steady(guns[3 * i], guns[3 * i + 1], guns[3 * i + 2]);
    const Vector3 redder = peak_change(swings, i, kRedness);
    pixels += static_cast<int>(2 * dot(luminances, peak_change(swings, i, luminances)) >= flash_cd_m2 ||
                               is_red_flash(steady + redder, steady - redder));
  }
  return context.geometry().area_deg2(pixels);
}

}  // namespace limen
