#include "stimuli/patch.h"
#include "tests/docs/worked_examples.h"

namespace limen {

StimulusKind checkerboard_kind() {
  const Parameters own{
      Parameter::number("contrast", 0.05, "contrast", "The squares' luminance contrast.").within(0, 1),
      Parameter::integer("square_px", 8, "px", "The side of a square.").within(1, 512),
  };
  const auto render = [](const Settings& settings, const StimulusContext& context) -> StimulusPair {
    PatchBuilder patch(settings, context);
    const SharedImage blank = patch.image();
    const int side = settings.integer("square_px");
    const Image squares = make_image(patch.size(), [&](int x, int y) { return (x / side + y / side) % 2 * 2 - 1; });
    return {blank, patch.add(Axis::kA, squares, settings.number("contrast")).image()};
  };
  return {{"checkerboard", "A checkerboard against a blank.", own + PatchBuilder::parameters()}, render, "contrast"};
}

}  // namespace limen
