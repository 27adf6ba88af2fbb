#include "engine/packed_patch.h"

#include <algorithm>
#include <array>
#include <bit>

#include "engine/encoder.h"

namespace limen {
namespace {

constexpr int kWordsInLayer = 4;

bool is_one_colour(const Image& guns) {
  const std::span<const float> samples = guns.samples();
  return !samples.empty() && std::equal(samples.begin() + 3, samples.end(), samples.begin());
}

void pack_gun(const Image& guns, int gun, Raster<std::uint32_t>& layer) {
  for (std::size_t i = 0; i < layer.size().area(); ++i)
    layer.samples()[i * layer.channels() + gun] = std::bit_cast<std::uint32_t>(guns.samples()[3 * i + gun]);
}

/// Moves the images into one channel of `layer`, and scales the direction to match.
void pack_oscillation(Oscillation& oscillation, int channel, Raster<std::uint32_t>& layer) {
  const SharedImage cosine = std::move(oscillation.cosine);
  const SharedImage sine = std::move(oscillation.sine);
  float peak = 0;
  for (const Image* image : {cosine.get(), sine.get()}) {
    if (image == nullptr) continue;
    for (const float sample : image->samples()) peak = std::max(peak, std::abs(sample));
  }
  const double step = (peak > 0 ? peak : 1) / 32767.0;
  const auto half_word = [&](const Image& image, std::size_t i) -> std::uint32_t {
    const double steps = image.samples()[i] / step;
    return static_cast<std::uint16_t>(static_cast<int>(steps + std::copysign(0.5, steps)));
  };
  for (std::size_t i = 0; i < layer.size().area(); ++i)
    layer.samples()[i * layer.channels() + channel] = (half_word(*cosine, i) << 16) | (sine ? half_word(*sine, i) : 0);
  oscillation.direction = step * oscillation.direction;
}

}  // namespace

PackedPatch::PackedPatch(const Image& steady, std::vector<Oscillation> oscillations)
    : steady_words_(is_one_colour(steady) ? 0 : 3), oscillations_(std::move(oscillations)) {
  if (steady_words_ == 0) uniform_steady_ = {steady.at(0, 0, 0), steady.at(0, 0, 1), steady.at(0, 0, 2)};
  const int words = steady_words_ + count_of(oscillations_);
  if (words == 0) return;
  const bool single = words == 1;
  words_.reserve(steady.size(), (words + kWordsInLayer - 1) / kWordsInLayer, single ? GL_R32UI : GL_RGBA32UI);
  Raster<std::uint32_t> layer(steady.size(), single ? 1 : kWordsInLayer);
  for (int word = 0; word < words; ++word) {
    if (word < steady_words_) {
      pack_gun(steady, word, layer);
    } else {
      pack_oscillation(oscillations_[word - steady_words_], word % kWordsInLayer, layer);
    }
    if (word + 1 == words || (word + 1) % kWordsInLayer == 0)
      words_.upload(word / kWordsInLayer, single ? GL_RED_INTEGER : GL_RGBA_INTEGER, layer.samples().data());
  }
}

bool PackedPatch::is_only(Vector3 light) const {
  const auto matches = [&](int gun) { return uniform_steady_[gun] == static_cast<float>(light[gun]); };
  return steady_words_ == 0 && oscillations_.empty() && matches(0) && matches(1) && matches(2);
}

void PackedPatch::load(const Program& program, double time_s, double envelope, Vector3 surround) const {
  words_.bind(kWordsUnit);
  program.set("base", (1 - envelope) * surround + envelope * uniform_steady_);
  program.set("envelope", envelope);
  const std::size_t count = oscillations_.size();
  if (count == 0) return;
  // The weights are found here in double precision, so that the phase is as exact after an hour as at the onset.
  std::array<std::array<float, 2>, Motion::kMostOscillations> weights{};
  std::array<std::array<float, 3>, Motion::kMostOscillations> directions{};
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::copy(oscillations_[i].weights(time_s), weights[i].begin());
    std::ranges::copy((envelope * oscillations_[i].direction).values, directions[i].begin());
  }
  program.set("weights", std::span(weights).first(count));
  program.set("directions", std::span(directions).first(count));
}

}  // namespace limen
