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

std::size_t summed_area(const std::vector<Rect>& boxes) {
  std::size_t area = 0;
  for (const Rect& box : boxes) area += box.size().area();
  return area;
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
  if (motion.sprites) marks_.emplace(motion.sprites, guns.size());
  defines_.clear();
  if (steady_) defines_ += "#define STEADY_IMAGE\n";
  if (patterns_) defines_ += fmt::format("#define OSCILLATIONS {}\n", oscillations_.size());
  if (marks_) defines_ += "#define SPRITES\n";
}

void PatchSlot::set_steady(const Image& guns, bool is_still) {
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

PatchSlot::Marks::Marks(std::shared_ptr<const Sprites> source, Size size)
    : sprites(std::move(source)), cover(size), list(sprites->most_boxes()) {
  boxes.reserve(sprites->most_boxes());
  move_to(0);
  are_sparse = summed_area(boxes) < size.area();
}

void PatchSlot::Marks::move_to(double new_time_s) {
  if (new_time_s == time_s) return;
  time_s = new_time_s;
  sprites->draw(time_s, cover, boxes);
  texture.upload(cover.size(), GL_R32F, GL_RED, GL_FLOAT, cover.samples().data());
}

bool PatchSlot::is_surround_outside_boxes(Vector3 surround) const {
  const auto matches = [&](int gun) { return uniform_steady_[gun] == static_cast<float>(surround[gun]); };
  return marks_ && !patterns_ && !steady_ && matches(0) && matches(1) && matches(2);
}

void PatchSlot::load_oscillations(const Program& program, const PatchView& view) const {
  // The weights are found here in double precision, so that the phase is as exact after an hour as at the onset.
  std::array<std::array<float, 2>, Motion::kMostOscillations> weights{};
  std::array<std::array<float, 3>, Motion::kMostOscillations> directions{};
  const std::size_t count = oscillations_.size();
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::copy(oscillations_[i].weights(view.time_s), weights[i].begin());
    std::ranges::copy((view.envelope * oscillations_[i].direction).values, directions[i].begin());
  }
  program.set("weights", std::span(weights).first(count));
  program.set("directions", std::span(directions).first(count));
}

void PatchSlot::draw(const PatchView& view, Vector3 surround, bool on_surround, std::uint32_t dither_seed,
                     int target_height, Encoder& encoder) {
  const bool is_still = !patterns_ && !marks_;
  const Program& program = is_still ? encoder.use("patch.frag") : encoder.use("moving_patch.frag", defines_);
  program.set("dither_seed", dither_seed);
  program.set("envelope", view.envelope);
  if (is_still) {
    program.set("surround", surround);
  } else {
    program.set("base", (1 - view.envelope) * surround + (steady_ ? 0 : view.envelope) * uniform_steady_);
  }
  if (marks_) {
    marks_->move_to(view.time_s);
    marks_->texture.bind(kCoverUnit);
    program.set("sprite_direction", view.envelope * marks_->sprites->direction());
  }
  if (patterns_) {
    patterns_->bind(kPatternsUnit);
    load_oscillations(program, view);
  }
  if (steady_) steady_->bind(kImageUnit);
  // Shading only the boxes makes the cost that of the sprites, however large their patch is.
  if (on_surround && is_surround_outside_boxes(surround) && marks_->are_sparse) {
    program.draw(view.area, target_height, marks_->boxes, marks_->list);
  } else {
    program.draw(view.area, target_height);
  }
}

}  // namespace limen
