#include "stimuli/media/frames/file_tags.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "core/limits.h"

namespace limen {

void require_picture_size(const std::string& path, std::int64_t width, std::int64_t height) {
  if (std::max(width, height) <= limits::kPictureSide && width * height <= limits::kPicturePixels) return;
  refuse_at({path}, "{}x{} is too large: the limit is {} pixels, and {} on a side.", width, height,
            limits::kPicturePixels, limits::kPictureSide);
}

void require_standard_dynamic_range(const std::string& path, int transfer) {
  constexpr int kPq = 16;
  constexpr int kHlg = 18;
  if (transfer != kPq && transfer != kHlg) return;
  refuse_at({path},
            "this is HDR (its transfer curve is {}), which limen cannot show truthfully. Tone-map it to SDR first.",
            transfer == kPq ? "PQ" : "HLG");
}

Primaries primaries_of_code_point(int code_point) {
  switch (code_point) {
    case 5:
      return kBt601Primaries625;
    case 6:
      return kBt601Primaries525;
    case 9:
      return kBt2020Primaries;
    case 12:
      return kP3Primaries;
    default:
      return kBt709Primaries;
  }
}

void note_pixel_shape(double width, double height, std::vector<std::string>& notes) {
  // Scaling to an even width, as 854x480 is, leaves a tag that differs from square by less than this.
  constexpr double kTolerance = 0.005;
  if (!(width > 0 && height > 0) || std::abs(width / height - 1) <= kTolerance) return;
  notes.push_back(
      fmt::format("its pixels are not square ({:.3g} times as wide as high), and are shown one for one all the same.",
                  width / height));
}

}  // namespace limen
