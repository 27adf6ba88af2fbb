#include "stimuli/media/ssim.h"

#include "core/numbers.h"
#include "stimuli/media/filter_graph.h"
#include "stimuli/media/frame_export.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

std::array<VideoFrame, 2> in_one_format(const VideoFrame& reference, const VideoFrame& test) {
  const bool native = same_planes(reference.coding, test.coding);
  if (native && reference.coding.bits == test.coding.bits) return {reference, test};
  FrameCoding coding = reference.coding;
  coding.bits = 16;
  coding.is_rgb = false;
  if (!native) coding.chroma_step = {1, 1};
  const auto [first, second] = comparable_planes(reference, test);
  return {frame_from_planes(first, coding), frame_from_planes(second, coding)};
}

}  // namespace

Ssim::Ssim() = default;
Ssim::~Ssim() = default;

void Ssim::add(const VideoFrame& reference, const VideoFrame& test) {
  constexpr int kWindowPx = 8;
  if (std::min(reference.planes[1].size.width, reference.planes[1].size.height) < kWindowPx) return;
  int input = 0;
  for (const VideoFrame& frame : in_one_format(reference, test)) {
    AvFrame copy = export_frame(frame);
    copy->pts = added_;
    if (!filter_) filter_ = std::make_unique<FilterGraph>("ssim", nullptr, *copy, AVRational{1, 1}, 2);
    filter_->push(std::move(copy), input++);
  }
  ++added_;
  collect();
}

void Ssim::collect() {
  constexpr std::array kKeys{"lavfi.ssim.Y", "lavfi.ssim.U", "lavfi.ssim.V", "lavfi.ssim.All"};
  for (; const AvFrame frame = filter_->pull(); ++measured_) {
    for (std::size_t i = 0; i < kKeys.size(); ++i) sums_.at(i) += measurement_of(*frame, kKeys.at(i));
  }
}

std::array<double, 4> Ssim::finish() {
  if (!filter_) return {kMissing, kMissing, kMissing, kMissing};
  for (const int input : {0, 1}) filter_->push(nullptr, input);
  collect();
  std::array<double, 4> means = sums_;
  for (double& mean : means) mean /= measured_;
  return means;
}

}  // namespace limen
