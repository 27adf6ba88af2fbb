#include "core/random.h"

#include <cmath>
#include <random>

#include "core/hash.h"
#include "core/limits.h"
#include "core/numbers.h"

namespace limen {

Random::Random(std::uint64_t seed, std::string_view stream, std::uint64_t index)
    : state_(hash_bytes(stream.data(), stream.size(), seed)) {
  state_ = bits() ^ index;
  state_ = bits();
}

double Random::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));  // Box and Muller 1958.
  return radius * std::cos(2 * kPi * uniform());
}

std::uint64_t fresh_seed() {
  std::random_device device;
  return ((std::uint64_t{device()} << 32) | device()) & limits::kSeed;
}

}  // namespace limen
