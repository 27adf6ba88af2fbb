#include "stimuli/dot_paths.h"

#include "core/hash.h"
#include "core/random.h"

namespace limen {
namespace {

PlanePoint turned(PlanePoint point, double angle) {
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  return {point.x * cosine - point.y * sine, point.x * sine + point.y * cosine};
}

double wrapped(double value, double period) { return value - period * std::floor(value / period); }

/// The disc cut into thin level chords, which are shuffled and joined end to end in a loop. A dot that follows the loop
/// leaves on the right and comes back on the left at another height. Equal lengths of the loop stand for equal areas,
/// so dots that are spread evenly along it stay spread evenly over the disc.
class ChordLoop {
 public:
  ChordLoop() : heights_(kChords), starts_(kChords + 1) {
    for (int i = 0; i < kChords; ++i) heights_[i] = (2 * i + 1.0) / kChords - 1;
    Random(0, "dot chords").shuffle(heights_);
    for (int i = 0; i < kChords; ++i) starts_[i + 1] = starts_[i] + 2 * std::sqrt(1 - square(heights_[i]));
  }

  double length() const { return starts_.back(); }
  PlanePoint at(double distance) const {
    distance = wrapped(distance, length());
    const auto chord = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, distance) - starts_.begin() - 1;
    return {distance - (starts_[chord] + starts_[chord + 1]) / 2, heights_[chord]};
  }

 private:
  /// More than an aperture has rows of pixels.
  static constexpr int kChords = 4096;

  std::vector<double> heights_;
  std::vector<double> starts_;
};

/// One long walk of unit steps in random directions, which then repeats. Each dot follows its own stretch of it, turned
/// by its own angle, so no frame has to add up the steps before it.
class LongWalk {
 public:
  static constexpr int kSteps = 16384;

  LongWalk() : places_(kSteps + 1) {
    Random random(0, "dot walk");
    for (int i = 0; i < kSteps; ++i) {
      const PlanePoint step = turned({1, 0}, random.uniform(0, 2 * kPi));
      places_[i + 1] = {places_[i].x + step.x, places_[i].y + step.y};
    }
  }

  PlanePoint after(double steps) const {
    const double laps = std::floor(steps / kSteps);
    steps -= laps * kSteps;
    const int whole = std::clamp(static_cast<int>(steps), 0, kSteps - 1);
    return {laps * places_.back().x + std::lerp(places_[whole].x, places_[whole + 1].x, steps - whole),
            laps * places_.back().y + std::lerp(places_[whole].y, places_[whole + 1].y, steps - whole)};
  }

 private:
  std::vector<PlanePoint> places_;
};

const ChordLoop& chord_loop() {
  static const ChordLoop loop;
  return loop;
}

const LongWalk& long_walk() {
  static const LongWalk walk;
  return walk;
}

PlanePoint travelling(Random& random, double angle, double distance) {
  return turned(chord_loop().at(random.uniform(0, chord_loop().length()) + distance), angle);
}

/// A walk wraps at the edges of the square around the disc. While it is in a corner, another walk stands in for it.
PlanePoint walking(Random& random, double steps, double step_length) {
  while (true) {
    const PlanePoint walked = long_walk().after(random.below(LongWalk::kSteps) + steps);
    const PlanePoint moved = turned(walked, random.uniform(0, 2 * kPi));
    const PlanePoint place{wrapped(random.uniform(0, 2) + step_length * moved.x, 2) - 1,
                           wrapped(random.uniform(0, 2) + step_length * moved.y, 2) - 1};
    if (square(place.x) + square(place.y) <= 1) return place;
  }
}

/// The number of the period that a time falls in, fit to index a random stream.
std::uint64_t period_at(double periods) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::clamp(std::floor(periods), -1e18, 1e18)));
}

}  // namespace

PlanePoint DotPaths::position(int dot, double time_s) const {
  // Multiples of the golden ratio spread the births evenly, among the first few dots as among all.
  const double head_start = wrapped(Random(seed, "dot births").uniform() + dot * std::numbers::phi, 1);
  Random life(Random(seed, "dot", dot).bits(), "dot life", period_at(time_s / lifetime_s + head_start));
  // The first dots are the signal. The one that coherence times count ends in is so in that share of its lives.
  const bool is_signal = life.uniform() < coherence * count - dot;
  const double own_angle = life.uniform(0, 2 * kPi);
  if (is_signal || noise == DotNoise::kDirection)
    return travelling(life, is_signal ? radians(direction_deg) : own_angle, speed_radii_s * time_s);
  if (noise == DotNoise::kWalk) return walking(life, time_s / step_s, speed_radii_s * step_s);
  // Each dot jumps at its own moment, so a refresh that is slightly off the step never repeats a whole frame.
  const std::uint64_t step = period_at(time_s / step_s + life.uniform());
  Random jump(life.bits(), "dot jump", step);
  return travelling(jump, own_angle, 0);
}

std::uint64_t DotPaths::hash() const {
  const std::array values{1.0 * count, coherence, coherence > 0 ? direction_deg : 0,           speed_radii_s,
                          lifetime_s,  step_s,    static_cast<double>(static_cast<int>(noise))};
  return hash_bytes(values.data(), sizeof values, seed);
}

void prepare_dot_paths() {
  chord_loop();
  long_walk();
}

}  // namespace limen
