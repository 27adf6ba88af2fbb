#include "core/image.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace limen {
namespace {

/// The source samples, from `first` on, that make one output sample.
struct Taps {
  int first;
  std::vector<float> weights;
};

std::vector<Taps> resampling_taps(int from, int to) {
  const double ratio = static_cast<double>(from) / to;
  // A box one source pixel wide, slid over the source, interpolates linearly; a wider one averages.
  const double half_width = std::max(ratio, 1.0) / 2;
  std::vector<Taps> all;
  for (int i = 0; i < to; ++i) {
    const double low = std::max(0.0, (i + 0.5) * ratio - half_width);
    const double high = std::min<double>(from, (i + 0.5) * ratio + half_width);
    Taps taps{static_cast<int>(low), {}};
    for (int j = taps.first; j < high; ++j) {
      taps.weights.push_back(static_cast<float>((std::min(high, j + 1.0) - std::max<double>(low, j)) / (high - low)));
    }
    all.push_back(std::move(taps));
  }
  return all;
}

}  // namespace

void add_to(Image& sum, const Image& image, float weight) {
  if (sum.bytes() == 0) sum = Image(image.size(), image.channels());
  for (std::size_t i = 0; i < image.samples().size(); ++i) sum.samples()[i] += weight * image.samples()[i];
}

double mean_of(const Image& image) {
  const auto samples = image.samples();
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double root_mean_square(const Image& image) {
  double sum = 0;
  for (const double sample : image.samples()) sum += sample * sample;
  return std::sqrt(sum / static_cast<double>(image.samples().size()));
}

Image resampled(const Image& image, Size size) {
  if (size == image.size()) return image;
  const std::vector<Taps> across = resampling_taps(image.width(), size.width);
  const std::vector<Taps> down = resampling_taps(image.height(), size.height);
  Image result(size);
  std::vector<float> line(image.width());
  for (int y = 0; y < size.height; ++y) {
    std::fill(line.begin(), line.end(), 0.0F);
    int source_y = down[y].first;
    for (const float weight : down[y].weights) {
      const float* source = image.row(source_y++);
      for (std::size_t x = 0; x < line.size(); ++x) line[x] += weight * source[x];
    }
    if (size.width == image.width()) std::copy(line.begin(), line.end(), result.row(y));
    for (int x = 0; x < size.width && size.width != image.width(); ++x) {
      const Taps& taps = across[x];
      result.at(x, y) = std::inner_product(taps.weights.begin(), taps.weights.end(), &line[taps.first], 0.0F);
    }
  }
  return result;
}

}  // namespace limen
