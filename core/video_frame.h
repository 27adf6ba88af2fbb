#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "core/image.h"
#include "core/matrix.h"

namespace limen {

/// One plane of integer codes, in memory that the frame keeps alive.
struct CodePlane {
  const std::uint8_t* data = nullptr;
  int stride_bytes = 0;
  Size size;
};

/// How a frame's codes stand for colours.
struct FrameCoding {
  /// Samples of more than 8 bits take two bytes.
  int bits = 8;
  /// The planes are R', G' and B', not Y', Cb and Cr.
  bool is_rgb = false;
  bool full_range = true;
  /// The luma weights of red and blue; these are BT.601's.
  double kr = 0.299;
  double kb = 0.114;
  /// Luma pixels for each chroma sample, across and down.
  std::array<int, 2> chroma_step{1, 1};
  /// Where the first chroma sample sits, in luma pixels from the centre of the first luma sample.
  std::array<double, 2> chroma_origin{0, 0};

  double full_code() const { return (1 << bits) - 1; }
  /// The codes of black, and the codes that one unit of each plane spans.
  Vector3 zero_codes() const;
  Vector3 unit_codes() const;
  /// From Y' in 0..1 and Cb, Cr in -0.5..0.5, whatever the planes hold.
  Matrix3 rgb_from_ycbcr() const;
  /// R'G'B' in 0..1 is this times (codes - zero_codes()).
  Matrix3 rgb_from_codes() const;
};

/// A decoded picture, or one frame of a clip.
struct VideoFrame {
  std::array<CodePlane, 3> planes;
  FrameCoding coding;
  /// Counted from 0 in the clip.
  int index = 0;
  /// When it is due, from the clip's start, and for how long.
  double time_s = 0;
  double duration_s = 0;
  std::shared_ptr<const void> storage;

  Size size() const { return planes[0].size; }
  std::size_t bytes() const {
    std::size_t sum = 0;
    for (const CodePlane& plane : planes)
      sum += static_cast<std::size_t>(std::abs(plane.stride_bytes)) * plane.size.height;
    return sum;
  }
  /// True when the next frame is due. A millisecond is let pass, since containers round their timestamps to that.
  bool is_over_at(double clip_time_s) const { return time_s + duration_s <= clip_time_s + 1e-3; }
  int code(int plane, int x, int y) const {
    const std::uint8_t* row = planes[plane].data + static_cast<std::ptrdiff_t>(y) * planes[plane].stride_bytes;
    return coding.bits > 8 ? reinterpret_cast<const std::uint16_t*>(row)[x] : row[x];
  }
};

/// The curve from R'G'B' to light.
enum class Transfer {
  kPassthrough,  ///< None: the codes go to the screen as they are.
  kSrgb,
  kBt1886,
};

/// How a frame's R'G'B' becomes light on one display.
struct FrameRendering {
  Transfer transfer = Transfer::kPassthrough;
  /// BT.1886's b, which lifts the curve to meet the display's black.
  double black_lift = 0;
  Matrix3 guns_from_rgb = Matrix3::identity();

  bool operator==(const FrameRendering&) const = default;
  /// Linear light above the display's black, 0..1, for a signal in 0..1.
  double linear(double signal) const;
  /// Its inverse.
  double signal(double linear) const;
};

/// IEC 61966-2-1, both ways, on 0..1.
double linear_from_srgb(double signal);
double srgb_from_linear(double linear);

}  // namespace limen
