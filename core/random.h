#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace limen {

/// A named stream of random numbers (SplitMix64; Steele, Lea and Flood 2014). A stream depends on the seed, its name
/// and its index alone, and no draw uses the standard library's distributions. Resuming an old journal depends on
/// these draws, so they must never change.
class Random {
 public:
  Random(std::uint64_t seed, std::string_view stream, std::uint64_t index = 0);

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
  }
  /// In [0, 1).
  double uniform() { return static_cast<double>(static_cast<std::int64_t>(bits() >> 11)) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// In 0 .. count - 1.
  int below(std::size_t count) { return static_cast<int>(uniform() * static_cast<double>(count)); }
  bool chance(double probability) { return uniform() < probability; }
  /// Mean 0, standard deviation 1.
  double normal();
  /// A seed for a stream of streams, small enough to be stored in a journal.
  std::uint64_t seed() { return bits() >> 11; }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

/// A seed from the system's entropy, for a run that was given none.
std::uint64_t fresh_seed();

}  // namespace limen
