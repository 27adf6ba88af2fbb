#include "stimuli/media/psnr.h"

#include <fmt/core.h>

#include <optional>

#include "core/numbers.h"
#include "core/text.h"
#include "stimuli/media/planes.h"

namespace limen {
namespace {

template <typename Sample>
double mean_squared_difference(const CodePlane& a, const CodePlane& b) {
  std::int64_t sum = 0;
  for (std::ptrdiff_t y = 0; y < a.size.height; ++y) {
    const auto* row_a = reinterpret_cast<const Sample*>(a.data + y * a.stride_bytes);
    const auto* row_b = reinterpret_cast<const Sample*>(b.data + y * b.stride_bytes);
    std::conditional_t<sizeof(Sample) == 1, std::int32_t, std::int64_t> row_sum = 0;
    for (int x = 0; x < a.size.width; ++x) {
      const decltype(row_sum) difference = row_a[x] - row_b[x];
      row_sum += difference * difference;
    }
    sum += row_sum;
  }
  return static_cast<double>(sum) / static_cast<double>(a.size.area());
}

bool same_format(const FrameCoding& a, const FrameCoding& b) {
  return !a.is_rgb && !b.is_rgb && a.bits == b.bits && a.chroma_step == b.chroma_step && a.full_range == b.full_range;
}

/// For each plane, as a share of the square of the reference's full code.
Vector3 relative_errors(const VideoFrame& reference, const VideoFrame& test) {
  const FrameCoding& coding = reference.coding;
  Vector3 errors;
  if (same_format(coding, test.coding)) {
    for (int c = 0; c < 3; ++c) {
      errors[c] = coding.bits > 8 ? mean_squared_difference<std::uint16_t>(reference.planes[c], test.planes[c])
                                  : mean_squared_difference<std::uint8_t>(reference.planes[c], test.planes[c]);
    }
    return (1 / square(coding.full_code())) * errors;
  }
  const Planes a = ycbcr_planes(reference);
  Planes b = ycbcr_planes(test);
  if (coding.kr != test.coding.kr)
    b = transformed(std::move(b), coding.rgb_from_ycbcr().inverse() * test.coding.rgb_from_ycbcr());
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < a[c].size().area(); ++i) errors[c] += square(a[c].samples()[i] - b[c].samples()[i]);
    errors[c] *= square(coding.unit_codes()[c] / coding.full_code()) / static_cast<double>(a[c].size().area());
    if (errors[c] < 1e-14) errors[c] = 0;  // Only the rounding of the conversion.
  }
  return errors;
}

}  // namespace

Psnr measure_psnr(Clip& reference, Clip& test, int most_frames) {
  Psnr psnr;
  Vector3 total;
  for (; psnr.frames < most_frames; ++psnr.frames) {
    const std::optional<VideoFrame> a = reference.next();
    const std::optional<VideoFrame> b = test.next();
    if (!a || !b) break;
    total = total + relative_errors(*a, *b);
    psnr.converted = !same_format(a->coding, b->coding);
  }
  for (int c = 0; c < 3; ++c) psnr.db[c] = -10 * std::log10(total[c] / psnr.frames);
  return psnr;
}

std::string mismatch_between(const ClipInfo& reference, const ClipInfo& test) {
  std::vector<std::string> faults;
  if (reference.size != test.size) {
    faults.push_back(fmt::format("size ({}x{} against {}x{})", reference.size.width, reference.size.height,
                                 test.size.width, test.size.height));
  }
  if (reference.frames != test.frames)
    faults.push_back(fmt::format("length ({} frames against {})", reference.frames, test.frames));
  if (reference.frames > 1 && std::abs(reference.frame_rate_hz - test.frame_rate_hz) > 0.01) {
    faults.push_back(
        fmt::format("frame rate ({:.4g} against {:.4g} frames a second)", reference.frame_rate_hz, test.frame_rate_hz));
  }
  return join(faults, " and ");
}

}  // namespace limen
