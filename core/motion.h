#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/image.h"
#include "core/matrix.h"
#include "core/numbers.h"

namespace limen {

/// A pattern that drifts and flickers. At t seconds from the onset it adds to the light
///
///     direction (cosine cos(2 pi drift t) + sine sin(2 pi drift t)) cos(2 pi flicker t)
struct Oscillation {
  /// One channel each, windowed, and of the patch's size. `sine` is null where there is no drift.
  SharedImage cosine;
  SharedImage sine;
  /// The change in linear channel output for a sample of 1.
  Vector3 direction;
  double drift_hz = 0;
  double flicker_hz = 0;

  /// The weights of `cosine` and `sine` at a time.
  std::array<double, 2> weights(double time_s) const {
    const double flicker = std::cos(2 * kPi * flicker_hz * time_s);
    return {flicker * std::cos(2 * kPi * drift_hz * time_s), flicker * std::sin(2 * kPi * drift_hz * time_s)};
  }
};

/// Small marks that are drawn anew for each frame, on a patch that is otherwise the surround. What is drawn depends on
/// the time alone.
class Sprites {
 public:
  virtual ~Sprites() = default;

  /// The change in linear channel output where a mark covers a whole pixel.
  virtual Vector3 direction() const = 0;
  /// No frame has more boxes than this.
  virtual int most_boxes() const = 0;
  /// `cover` has one channel and the patch's size, and is zero outside `boxes`, both before and after. Inside, it runs
  /// from -1 to 1. The boxes lie inside the patch, and may overlap. Allocates nothing if `boxes` has the room.
  virtual void draw(double time_s, Image& cover, std::vector<Rect>& boxes) const = 0;
  /// Differs when any frame does.
  virtual std::uint64_t hash() const = 0;
};

struct Footage;

/// How a patch changes in time. It has oscillations, sprites or footage, or nothing when it is still.
struct Motion {
  /// The shader sums no more than this many.
  static constexpr int kMostOscillations = 8;

  std::vector<Oscillation> oscillations;
  std::shared_ptr<const Sprites> sprites;
  /// A clip, which takes the place of the steady image.
  std::shared_ptr<const Footage> footage;

  bool is_still() const { return oscillations.empty() && !sprites && !footage; }
};

}  // namespace limen
