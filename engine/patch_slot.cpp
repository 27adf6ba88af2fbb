#include "engine/patch_slot.h"

#include "core/error.h"

namespace limen {
namespace {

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
  moving_.reset();
  marks_.reset();
  if (motion.oscillations.empty() && !motion.sprites) {
    if (!still_) still_.emplace();
    still_->upload(guns.size(), GL_RGBA32F, GL_RGB, GL_FLOAT, guns.samples().data());
    return;
  }
  still_.reset();
  moving_.emplace(guns, motion.oscillations);
  if (motion.sprites) marks_.emplace(motion.sprites, guns.size());
  defines_ = fmt::format("#define STEADY_WORDS {}\n#define OSCILLATIONS {}\n#define SPRITES {:d}",
                         moving_->steady_words(), motion.oscillations.size(), marks_.has_value());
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

void PatchSlot::draw(const PatchView& view, Vector3 surround, bool on_surround, std::uint32_t dither_seed,
                     int target_height, Encoder& encoder) {
  const Program& program = moving_ ? encoder.use("moving_patch.frag", defines_) : encoder.use("patch.frag");
  program.set("dither_seed", dither_seed);
  if (still_) {
    program.set("surround", surround);
    program.set("envelope", view.envelope);
    still_->bind(kImageUnit);
  }
  if (moving_) moving_->load(program, view.time_s, view.envelope, surround);
  if (marks_) {
    marks_->move_to(view.time_s);
    marks_->texture.bind(kCoverUnit);
    program.set("sprite_direction", view.envelope * marks_->sprites->direction());
  }
  // Shading only the boxes makes the cost that of the sprites, however large their patch is.
  if (on_surround && marks_ && marks_->are_sparse && moving_ && moving_->is_only(surround)) {
    program.draw(view.area, target_height, marks_->boxes, marks_->list);
  } else {
    program.draw(view.area, target_height);
  }
}

}  // namespace limen
