#include "core/video_frame.h"

#include <cmath>

namespace limen {

Vector3 FrameCoding::zero_codes() const {
  const double black = full_range ? 0 : std::ldexp(16, bits - 8);
  const double neutral = is_rgb ? black : std::ldexp(128, bits - 8);
  return {black, neutral, neutral};
}

Vector3 FrameCoding::unit_codes() const {
  if (full_range) return {full_code(), full_code(), full_code()};
  const double chroma = is_rgb ? 219 : 224;
  return std::ldexp(1, bits - 8) * Vector3(219, chroma, chroma);
}

Matrix3 FrameCoding::rgb_from_ycbcr() const {
  const double kg = 1 - kr - kb;
  return {{1, 0, 2 * (1 - kr)}, {1, -2 * kb * (1 - kb) / kg, -2 * kr * (1 - kr) / kg}, {1, 2 * (1 - kb), 0}};
}

Matrix3 FrameCoding::rgb_from_codes() const {
  const Vector3 unit = unit_codes();
  const Matrix3 signal_from_codes = Matrix3::diagonal({1 / unit[0], 1 / unit[1], 1 / unit[2]});
  return is_rgb ? signal_from_codes : rgb_from_ycbcr() * signal_from_codes;
}

double FrameRendering::linear(double signal) const {
  if (transfer != Transfer::kBt1886) return linear_from_srgb(signal);
  const double black = std::pow(black_lift, 2.4);
  return (std::pow(signal + black_lift, 2.4) - black) / (std::pow(1 + black_lift, 2.4) - black);
}

double FrameRendering::signal(double linear) const {
  if (transfer != Transfer::kBt1886) return srgb_from_linear(linear);
  return std::pow(std::lerp(std::pow(black_lift, 2.4), std::pow(1 + black_lift, 2.4), linear), 1 / 2.4) - black_lift;
}

double linear_from_srgb(double signal) {
  return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
}

double srgb_from_linear(double linear) {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

}  // namespace limen
