#include "stimuli/media/psnr.h"

#include <algorithm>
#include <optional>

#include "core/numbers.h"
#include "stimuli/media/frames/planes.h"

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

struct PlaneError {
  /// As a share of the square of the reference's full code.
  double mean_square = 0;
  /// No sample differs by more than the rounding of a 16-bit code, as those that limen has worked on do.
  bool is_rounding = true;
};

PlaneError error_between(const Image& a, const Image& b, double full_codes_per_unit) {
  constexpr double kRounding = 0.55 / (219 << 8);
  double sum = 0;
  float largest = 0;
  for (std::size_t i = 0; i < a.size().area(); ++i) {
    const float difference = std::abs(a.samples()[i] - b.samples()[i]);
    sum += square(difference);
    largest = std::max(largest, difference);
  }
  return {sum * (square(full_codes_per_unit) / static_cast<double>(a.size().area())), largest <= kRounding};
}

std::array<PlaneError, 3> errors_between(const VideoFrame& reference, const VideoFrame& test) {
  const FrameCoding& coding = reference.coding;
  const bool native = same_planes(coding, test.coding);
  std::array<PlaneError, 3> errors;
  if (native && coding.bits == test.coding.bits) {
    for (int c = 0; c < 3; ++c) {
      const double codes = coding.bits > 8 ? mean_squared_difference<std::uint16_t>(reference.planes[c], test.planes[c])
                                           : mean_squared_difference<std::uint8_t>(reference.planes[c], test.planes[c]);
      errors[c] = {1 / square(coding.full_code()) * codes, codes == 0};
    }
    return errors;
  }
  const auto [a, b] = comparable_planes(reference, test);
  for (int c = 0; c < 3; ++c) errors[c] = error_between(a[c], b[c], coding.unit_codes()[c] / coding.full_code());
  return errors;
}

}  // namespace

Psnr measure_psnr(Clip& reference, Clip& test, int most_frames, FramePairing pairing, Ssim* ssim) {
  Psnr psnr;
  std::array<PlaneError, 3> total;
  VideoFrame shown = test.first_frame();
  for (; psnr.frames < most_frames; ++psnr.frames) {
    const std::optional<VideoFrame> frame = reference.next();
    if (!frame) break;
    const auto is_behind = [&] {
      return pairing == FramePairing::kOneForOne ? shown.index < frame->index
                                                 : shown.is_over_at(frame->time_s + frame->duration_s / 2);
    };
    while (is_behind()) {
      std::optional<VideoFrame> next = test.next();
      if (!next) break;
      shown = std::move(*next);
    }
    if (ssim != nullptr) ssim->add(*frame, shown);
    const std::array<PlaneError, 3> errors = errors_between(*frame, shown);
    for (int c = 0; c < 3; ++c)
      total[c] = {total[c].mean_square + errors[c].mean_square, total[c].is_rounding && errors[c].is_rounding};
    psnr.converted = !same_planes(frame->coding, shown.coding);
  }
  for (int c = 0; c < 3; ++c)
    psnr.db[c] = total[c].is_rounding ? kInfinity : -10 * std::log10(total[c].mean_square / psnr.frames);
  return psnr;
}

}  // namespace limen
