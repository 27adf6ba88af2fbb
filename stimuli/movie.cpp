#include "stimuli/movie.h"

#include "core/hash.h"
#include "stimuli/media.h"

namespace limen {
namespace {

void add_pattern(Image& light, const Image& pattern, Vector3 direction) {
  for (std::size_t i = 0; i < light.size().area(); ++i) {
    for (int gun = 0; gun < 3; ++gun)
      light.samples()[3 * i + gun] += static_cast<float>(pattern.samples()[i] * direction[gun]);
  }
}

}  // namespace

Image Movie::light_at(double time_s, const StimulusContext& context) const {
  if (motion.footage) {
    const std::unique_ptr<Clip> clip = motion.footage->open();
    VideoFrame frame = clip->first_frame();
    while (frame.is_over_at(time_s)) {
      std::optional<VideoFrame> next = clip->next();
      if (!next) break;
      frame = std::move(*next);
    }
    return light_of(frame, motion.footage->rendering, context.profile());
  }
  Image light = *steady;
  for (const Oscillation& oscillation : motion.oscillations) {
    const auto [of_cosine, of_sine] = oscillation.weights(time_s);
    add_pattern(light, *oscillation.cosine, of_cosine * oscillation.direction);
    if (oscillation.sine) add_pattern(light, *oscillation.sine, of_sine * oscillation.direction);
  }
  if (motion.sprites) {
    Image cover(size());
    std::vector<Rect> boxes;
    motion.sprites->draw(time_s, cover, boxes);
    add_pattern(light, cover, motion.sprites->direction());
  }
  return light;
}

std::uint64_t hash_of(const Motion& motion, std::uint64_t seed) {
  const auto add = [&](const auto& value) { seed = hash_bytes(&value, sizeof value, seed); };
  for (const Oscillation& oscillation : motion.oscillations) {
    for (const SharedImage& image : {oscillation.cosine, oscillation.sine}) {
      if (image) seed = hash_bytes(image->samples().data(), image->bytes(), seed);
    }
    add(oscillation.direction.values);
    add(std::array{oscillation.drift_hz, oscillation.flicker_hz});
  }
  if (motion.sprites) add(motion.sprites->hash());
  if (motion.footage) add(motion.footage->hash);
  return seed;
}

}  // namespace limen
