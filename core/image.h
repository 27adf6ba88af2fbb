#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>

#include "core/buffer.h"

namespace limen {

struct Size {
  int width = 0;
  int height = 0;

  std::size_t area() const { return static_cast<std::size_t>(width) * height; }
  bool operator==(const Size&) const = default;
};

/// In pixels from the top left.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  static Rect centred(int centre_x, int centre_y, Size size) {
    return {centre_x - size.width / 2, centre_y - size.height / 2, size.width, size.height};
  }
  int right() const { return x + width; }
  int bottom() const { return y + height; }
  int centre_x() const { return x + width / 2; }
  int centre_y() const { return y + height / 2; }
  Size size() const { return {width, height}; }
  bool holds(int px, int py) const { return px >= x && px < right() && py >= y && py < bottom(); }
  bool inside(Size screen) const { return x >= 0 && y >= 0 && right() <= screen.width && bottom() <= screen.height; }
};

/// Rows from the top, channels interleaved.
template <typename Sample>
class Raster {
 public:
  Raster() = default;
  explicit Raster(Size size, int channels = 1, Sample fill = {})
      : size_(size), channels_(channels), samples_(size.area() * channels, fill) {}

  /// For a caller that will write every sample.
  static Raster unfilled(Size size, int channels = 1) {
    Raster raster({}, channels);
    raster.size_ = size;
    raster.samples_.resize(size.area() * channels);
    return raster;
  }

  Size size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  int channels() const { return channels_; }
  std::size_t bytes() const { return samples_.size() * sizeof(Sample); }

  Sample* row(int y) { return samples_.data() + offset(0, y); }
  const Sample* row(int y) const { return samples_.data() + offset(0, y); }
  Sample& at(int x, int y, int channel = 0) { return samples_[offset(x, y) + channel]; }
  Sample at(int x, int y, int channel = 0) const { return samples_[offset(x, y) + channel]; }
  std::span<Sample> samples() { return samples_; }
  std::span<const Sample> samples() const { return samples_; }
  bool operator==(const Raster&) const = default;

  Raster cropped(Rect area) const {
    Raster part(area.size(), channels_);
    for (int y = 0; y < area.height; ++y) {
      std::copy_n(&samples_[offset(area.x, area.y + y)], area.width * channels_, part.row(y));
    }
    return part;
  }

 private:
  std::size_t offset(int x, int y) const { return (static_cast<std::size_t>(y) * size_.width + x) * channels_; }

  Size size_;
  int channels_ = 1;
  Buffer<Sample> samples_;
};

using Image = Raster<float>;
using SharedImage = std::shared_ptr<const Image>;
/// Framebuffer codes, red, green and blue.
using CodeImage = Raster<std::uint16_t>;

inline SharedImage shared(Image image) { return std::make_shared<const Image>(std::move(image)); }

/// An image of one channel whose samples are `value(x, y)`.
template <typename Function>
Image make_image(Size size, Function value) {
  Image image = Image::unfilled(size);
  for (int y = 0; y < size.height; ++y) {
    float* row = image.row(y);
    for (int x = 0; x < size.width; ++x) row[x] = static_cast<float>(value(x, y));
  }
  return image;
}

/// Adds `weight` times an image of the same size. An empty image counts as zeros, on either side.
void add_to(Image& sum, const Image& image, float weight = 1);
double mean_of(const Image& image);
double root_mean_square(const Image& image);
/// Another size of one channel: averages of areas when shrinking, linear interpolation when growing.
Image resampled(const Image& image, Size size);

}  // namespace limen
