#include "vision/sample_maths.h"

#include <bit>
#include <numbers>

#include "core/vector_code.h"

namespace limen {
namespace {

LIMEN_VECTOR_CODE void raise_samples(float* samples, std::size_t count, float exponent) {
  constexpr int kMantissaBits = 23;
  constexpr auto kRootHalf = std::bit_cast<std::int32_t>(1 / std::numbers::sqrt2_v<float>);
  constexpr float kRounder = 12582912.0F;
  constexpr float kMostOctaves = 100;
  for (std::size_t i = 0; i < count; ++i) {
    // The sample is 2^octaves times a number near 1, whose logarithm is the series of 2 artanh(z).
    const auto bits = std::bit_cast<std::int32_t>(samples[i]);
    const std::int32_t octaves = (bits - kRootHalf) >> kMantissaBits;
    const auto near_one = std::bit_cast<float>(bits - octaves * (1 << kMantissaBits));
    const float z = (near_one - 1) / (near_one + 1);
    const float zz = z * z;
    const float log = 2 * z * (1 + zz * (1.0F / 3 + zz * (1.0F / 5 + zz * (1.0F / 7))));
    float power = exponent * (static_cast<float>(octaves) + log * std::numbers::log2e_v<float>);
    power = power < -kMostOctaves ? -kMostOctaves : power;
    power = power > kMostOctaves ? kMostOctaves : power;
    const float whole = (power + kRounder) - kRounder;
    const float t = (power - whole) * std::numbers::ln2_v<float>;
    const float rest =
        1 + t * (1 + t * (1.0F / 2 + t * (1.0F / 6 + t * (1.0F / 24 + t * (1.0F / 120 + t * (1.0F / 720))))));
    samples[i] = rest * std::bit_cast<float>((static_cast<std::int32_t>(whole) + 127) << kMantissaBits);
  }
}

}  // namespace

void raise_to(Image& image, double exponent) {
  raise_samples(image.samples().data(), image.samples().size(), static_cast<float>(exponent));
}

Planes transformed(Planes planes, const Matrix3& matrix) {
  float* a = planes[0].samples().data();
  float* b = planes[1].samples().data();
  float* c = planes[2].samples().data();
  for (std::size_t i = 0; i < planes[0].size().area(); ++i) {
    const Vector3 result = matrix * Vector3(a[i], b[i], c[i]);
    a[i] = static_cast<float>(result[0]);
    b[i] = static_cast<float>(result[1]);
    c[i] = static_cast<float>(result[2]);
  }
  return planes;
}

Image enlarged(const Image& image, Size size) {
  return resampled(resampled(image, {size.width, image.height()}), size);
}

Image squared_sizes(const ComplexImage& samples) {
  Image squares = Image::unfilled(samples.size());
  const auto* parts = reinterpret_cast<const float*>(samples.row(0));
  float* result = squares.row(0);
  for (std::size_t i = 0; i < samples.size().area(); ++i)
    result[i] = parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1];
  return squares;
}

void multiply(Image& image, const Image& factors) {
  float* samples = image.row(0);
  for (std::size_t i = 0; i < factors.size().area(); ++i) samples[i] *= factors.samples()[i];
}

}  // namespace limen
