#include "stimuli/media/siti.h"

#include <cstring>

#include "stimuli/media/filter_graph.h"
#include "stimuli/media/frame_export.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

/// The filter reads the luma alone, and takes few formats. It would give four times the values for 10 bits.
AvFrame eight_bit_luma(const VideoFrame& original) {
  const bool is_plain = original.coding.bits == 8 && !original.coding.is_rgb;
  const VideoFrame frame =
      is_plain ? original
               : frame_from_planes(original.coding.is_rgb ? ycbcr_planes(original) : native_planes(original), {});
  AvFrame luma = blank_frame(frame.size(), AV_PIX_FMT_YUV420P);
  luma->pts = original.index;
  luma->color_range = frame.coding.full_range ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  const CodePlane& from = frame.planes[0];
  for (std::ptrdiff_t y = 0; y < from.size.height; ++y)
    std::memcpy(luma->data[0] + y * luma->linesize[0], from.data + y * from.stride_bytes, from.size.width);
  return luma;
}

}  // namespace

PerceptualInformation measure_siti(Clip& clip, double most_pixels) {
  constexpr int kSobelWidth = 3;
  PerceptualInformation most;
  if (std::min(clip.info().size.width, clip.info().size.height) < kSobelWidth) return most;
  std::optional<FilterGraph> filter;
  const double most_frames = std::max(2.0, most_pixels / clip.info().size.width / clip.info().size.height);
  for (int taken = 0;; ++taken) {
    const std::optional<VideoFrame> frame = clip.next();
    if (frame && taken + 1 > most_frames) most.cut_at_frames = taken;
    if (!frame || most.cut_at_frames > 0) break;
    AvFrame luma = eight_bit_luma(*frame);
    if (!filter) filter.emplace("siti", nullptr, *luma, AVRational{1, 1});
    filter->push(std::move(luma));
    while (const AvFrame measured = filter->pull()) {
      most.spatial = std::fmax(most.spatial, measurement_of(*measured, "lavfi.siti.si"));
      if (taken > 0) most.temporal = std::fmax(most.temporal, measurement_of(*measured, "lavfi.siti.ti"));
    }
  }
  return most;
}

}  // namespace limen
