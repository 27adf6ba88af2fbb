#pragma once

#include <cstdint>

#include "core/numbers.h"
#include "stimuli/cover.h"

namespace limen {

/// The three kinds of noise of Scase, Braddick and Raymond (1996).
enum class DotNoise {
  kDirection,  ///< A dot keeps one random direction for its life.
  kWalk,       ///< It takes a new direction at each step.
  kPosition,   ///< It jumps to a new place at each step.
};

/// Where the dots of a kinematogram are, in a disc of radius 1 with y upward. At any time each dot is inside the disc,
/// and is as likely to be at one place as at another, whichever way it moves.
struct DotPaths {
  int count = 0;
  double coherence = 0;
  double direction_deg = 0;
  double speed_radii_s = 0;
  double lifetime_s = kInfinity;
  DotNoise noise = DotNoise::kDirection;
  double step_s = 0;
  std::uint64_t seed = 0;

  /// Takes as long at any time as at the first.
  PlanePoint position(int dot, double time_s) const;
  std::uint64_t hash() const;
};

/// Builds the tables that all paths share, so that no frame has to.
void prepare_dot_paths();

}  // namespace limen
