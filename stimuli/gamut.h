#pragma once

#include <optional>

#include "stimuli/stimulus.h"

namespace limen {

/// The levels that one parameter of a stimulus can be given.
struct Reach {
  std::string tracked;
  double low = 0;
  double high = 0;
  /// All of them, where they are few; otherwise empty.
  std::vector<double> levels;
  /// Where the protocol sets `high`.
  Place place;
};

/// The gun that leaves 0..1 the furthest, if any does.
std::optional<int> gun_out_of_gamut(const Image& guns);

/// Refuses a stimulus that leaves the display's gamut at any level in reach, and says what would fit.
void require_in_gamut(const StimulusKind& kind, const Settings& settings, const StimulusContext& context,
                      const Reach& reach, const std::string& condition);

}  // namespace limen
