#include "engine/patch_slot.h"

#include <algorithm>
#include <array>

#include "core/error.h"

namespace limen {
namespace {

bool is_one_colour(const Image& guns) {
  const std::span<const float> samples = guns.samples();
  return !samples.empty() && std::equal(samples.begin() + 3, samples.end(), samples.begin());
}

void require_drawable(const Image& guns, const Motion& motion) {
  if (guns.channels() != 3) fail("a patch has {} channels, and needs one for each gun.", guns.channels());
  if (count_of(motion.oscillations) > Motion::kMostOscillations) {
    fail("a patch has {} patterns that drift or flicker, and at most {} can be drawn.", motion.oscillations.size(),
         Motion::kMostOscillations);
  }
  const auto fits = [&](const SharedImage& image) {
    return image && image->size() == guns.size() && image->channels() == 1;
  };
  for (const Oscillation& oscillation : motion.oscillations) {
    if (!fits(oscillation.cosine) || (oscillation.sine && !fits(oscillation.sine)))
      fail("a pattern that drifts or flickers must have one channel, and its patch's size.");
  }
}

}  // namespace

void PatchSlot::set(const Image& guns, const Motion& motion) {
  require_drawable(guns, motion);
  set_steady(guns, motion.oscillations.empty() && !motion.sprites);
  set_oscillations(motion.oscillations, guns.size());
  marks_.reset();
  if (motion.sprites) {
    marks_.emplace(Marks{motion.sprites, Image(guns.size())});
    marks_->boxes.reserve(motion.sprites->most_boxes());
    marks_->move_to(0);
  }
  defines_.clear();
  if (!steady_) defines_ += "#define UNIFORM_STEADY\n";
  if (patterns_) defines_ += fmt::format("#define OSCILLATIONS {}\n", oscillations_.size());
  if (marks_) defines_ += "#define SPRITES\n";
}

void PatchSlot::set_steady(const Image& guns, bool is_still) {
  // Still patches all take one shader, so that a blank and a faint pattern cost the same, and round alike.
  if (!is_still && is_one_colour(guns)) {
    steady_.reset();
    uniform_steady_ = {guns.at(0, 0, 0), guns.at(0, 0, 1), guns.at(0, 0, 2)};
    return;
  }
  if (!steady_) steady_.emplace();
  steady_->upload(guns.size(), GL_RGBA32F, GL_RGB, GL_FLOAT, guns.samples().data());
}

void PatchSlot::set_oscillations(const std::vector<Oscillation>& oscillations, Size size) {
  oscillations_ = oscillations;
  if (oscillations_.empty()) return patterns_.reset();
  if (!patterns_) patterns_.emplace();
  patterns_->reserve(size, count_of(oscillations_), GL_RG32F);
  Image pairs = Image::unfilled(size, 2);
  for (int layer = 0; layer < count_of(oscillations_); ++layer) {
    const SharedImage cosine = std::move(oscillations_[layer].cosine);
    const SharedImage sine = std::move(oscillations_[layer].sine);
    for (std::size_t i = 0; i < size.area(); ++i) {
      pairs.samples()[2 * i] = cosine->samples()[i];
      pairs.samples()[2 * i + 1] = sine ? sine->samples()[i] : 0;
    }
    patterns_->upload(layer, GL_RG, GL_FLOAT, pairs.samples().data());
  }
}

void PatchSlot::Marks::move_to(double new_time_s) {
  if (new_time_s == time_s) return;
  time_s = new_time_s;
  sprites->draw(time_s, cover, boxes);
  texture.upload(cover.size(), GL_R32F, GL_RED, GL_FLOAT, cover.samples().data());
}

void PatchSlot::draw(const PatchView& view, Vector3 surround, std::uint32_t dither_seed, int target_height,
                     Encoder& encoder) {
  const Program& program = encoder.use("patch.frag", defines_);
  program.set("surround", surround);
  program.set("envelope", view.envelope);
  program.set("dither_seed", dither_seed);
  if (marks_) {
    marks_->move_to(view.time_s);
    marks_->texture.bind(kCoverUnit);
    program.set("sprite_direction", marks_->sprites->direction());
  }
  if (patterns_) {
    // The weights are found here in double precision, so that the phase is as exact after an hour as at the onset.
    std::array<float, 2 * 3 * Motion::kMostOscillations> directions{};
    std::size_t count = 0;
    for (const Oscillation& oscillation : oscillations_) {
      for (const double weight : oscillation.weights(view.time_s)) {
        for (int gun = 0; gun < 3; ++gun) directions[count++] = static_cast<float>(weight * oscillation.direction[gun]);
      }
    }
    program.set_vectors("weighted_directions", std::span(directions).first(count));
    patterns_->bind(kPatternsUnit);
  }
  if (steady_) {
    steady_->bind(kImageUnit);
  } else {
    program.set("steady", uniform_steady_);
  }
  program.draw(view.area, target_height);
}

}  // namespace limen
