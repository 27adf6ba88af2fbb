#pragma once

#include <optional>

#include "stimuli/stimulus.h"

namespace limen {

/// The levels that one parameter of a stimulus can be given.
struct Reach {
  /// Empty for one fixed stimulus, such as a mask or an adaptor. The rest is then not used.
  std::string tracked;
  double low = 0;
  double high = 0;
  /// All of them, where they are few; otherwise empty.
  std::vector<double> levels;
  /// Where the protocol sets `high`.
  Place place;
};

/// The channel that leaves 0..1 the furthest, if any does.
std::optional<int> gun_out_of_gamut(const Image& guns);

/// The channel that leaves 0..1 the furthest in any frame, if any does. Footage is always inside.
std::optional<int> gun_out_of_gamut(const Movie& movie);

/// The least and the most that each channel gives at each pixel, over all time. Patterns with different rhythms are
/// taken to peak together, and a sprite to be able to cover any pixel.
std::array<Image, 2> light_range(const Movie& movie);

/// Refuses a stimulus that leaves the display's gamut at any level in reach, in any frame and with any fresh seed, and
/// says what would fit.
void require_in_gamut(const StimulusKind& kind, const Settings& settings, const StimulusContext& context,
                      const Reach& reach, const std::string& condition);

}  // namespace limen
