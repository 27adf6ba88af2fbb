#include "prediction/pictures/visibility_map.h"

#include <algorithm>

#include "core/formats/image_files.h"
#include "core/system/files.h"
#include "core/system/parallel.h"
#include "vision/pooling.h"

namespace limen {
namespace {

/// The reference in dim grey, which turns blue from half the threshold, yellow at it, and red by four times it.
CodeImage painted(const Image& map, const Image& light) {
  constexpr Vector3 kBlue(0, 114, 178);
  constexpr Vector3 kYellow(240, 228, 66);
  constexpr Vector3 kRed(213, 30, 0);
  const auto mix = [](Vector3 from, Vector3 to, double share) {
    return from + std::clamp(share, 0.0, 1.0) * (to - from);
  };
  CodeImage codes(map.size(), 3);
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      const double grey = 160 * std::sqrt(light.at(x, y, 1));
      const double visibility = map.at(x, y);
      const Vector3 colour = visibility < 1 ? mix({grey, grey, grey}, kBlue, 1.5 * (visibility - 0.5))
                                            : mix({grey, grey, grey}, mix(kYellow, kRed, (visibility - 1) / 3), 0.8);
      for (int i = 0; i < 3; ++i) codes.at(x, y, i) = static_cast<std::uint16_t>(colour[i]);
    }
  }
  return codes;
}

}  // namespace

VisibleDifference write_visibility_map(const ShownPicture& reference, const ShownPicture& test,
                                       const DisplayAtDistance& display, const ModelFile& model,
                                       const std::string& folder) {
  const AdaptedScene scene = reference.seen_on(display);
  const AxisSpectra difference = scene.difference(*test.light);
  const Visibility visibility(GainControl(model.values, scene), difference);
  const Image map = visibility.map();
  make_folder(folder);
  parallel_for(2, [&](int file) {
    if (file == 0) write_npy(join_path(folder, "visibility.npy"), map);
    if (file == 1) write_png(join_path(folder, "visibility.png"), painted(map, *reference.light), 8);
  });
  const auto visible =
      std::count_if(map.samples().begin(), map.samples().end(), [](float value) { return value >= 1; });
  return {visibility.overall(), static_cast<double>(visible) / static_cast<double>(map.size().area()),
          model.warnings(colour_acts_on(scene, difference))};
}

}  // namespace limen
