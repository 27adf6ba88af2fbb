#pragma once

#include <memory>

#include "core/video_frame.h"

namespace limen {

class FilterGraph;

/// The structural similarity of two clips, by FFmpeg's ssim filter: the mean over 8 x 8 windows, and then over frames.
class Ssim {
 public:
  Ssim();
  ~Ssim();

  /// Frames of different formats are converted as they are for the PSNR.
  void add(const VideoFrame& reference, const VideoFrame& test);
  /// Y', Cb, Cr, and all three weighted by their numbers of samples. They are missing if a plane is smaller than a
  /// window.
  std::array<double, 4> finish();

 private:
  void collect();

  std::unique_ptr<FilterGraph> filter_;
  std::array<double, 4> sums_{};
  int added_ = 0;
  int measured_ = 0;
};

}  // namespace limen
