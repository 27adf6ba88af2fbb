#include "stimuli/media/frames/planes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace limen {
namespace {

/// A plane's codes as signal, at the plane's own size.
Image signal_plane(const VideoFrame& frame, int plane) {
  const auto zero = static_cast<float>(frame.coding.zero_codes()[plane]);
  const auto scale = static_cast<float>(1 / frame.coding.unit_codes()[plane]);
  return make_image(frame.planes[plane].size,
                    [&](int x, int y) { return (static_cast<float>(frame.code(plane, x, y)) - zero) * scale; });
}

Image full_size_chroma(Image chroma, const VideoFrame& frame) {
  if (chroma.size() == frame.size()) return chroma;
  struct Neighbours {
    int before;
    int after;
    float weight;
  };
  const auto neighbours = [&](int axis, int pixels, int samples) {
    std::vector<Neighbours> all;
    for (int pixel = 0; pixel < pixels; ++pixel) {
      const double place =
          std::clamp((pixel - frame.coding.chroma_origin[axis]) / frame.coding.chroma_step[axis], 0.0, samples - 1.0);
      const int before = static_cast<int>(place);
      all.push_back({before, std::min(before + 1, samples - 1), static_cast<float>(place - before)});
    }
    return all;
  };
  const auto across = neighbours(0, frame.size().width, chroma.width());
  const auto down = neighbours(1, frame.size().height, chroma.height());
  const auto mix = [](float a, float b, float weight) { return a + weight * (b - a); };
  const Image wide = make_image({frame.size().width, chroma.height()}, [&](int x, int y) {
    return mix(chroma.at(across[x].before, y), chroma.at(across[x].after, y), across[x].weight);
  });
  return make_image(frame.size(), [&](int x, int y) {
    return mix(wide.at(x, down[y].before), wide.at(x, down[y].after), down[y].weight);
  });
}

Planes signal_planes(const VideoFrame& frame) {
  return {signal_plane(frame, 0), full_size_chroma(signal_plane(frame, 1), frame),
          full_size_chroma(signal_plane(frame, 2), frame)};
}

}  // namespace

Planes native_planes(const VideoFrame& frame) {
  return {signal_plane(frame, 0), signal_plane(frame, 1), signal_plane(frame, 2)};
}

Planes ycbcr_planes(const VideoFrame& frame) {
  return frame.coding.is_rgb ? transformed(signal_planes(frame), frame.coding.rgb_from_ycbcr().inverse())
                             : signal_planes(frame);
}

Planes rgb_planes(const VideoFrame& frame) {
  Planes planes =
      frame.coding.is_rgb ? signal_planes(frame) : transformed(signal_planes(frame), frame.coding.rgb_from_ycbcr());
  for (Image& plane : planes) {
    for (float& sample : plane.samples()) sample = std::clamp(sample, 0.0F, 1.0F);
  }
  return planes;
}

bool same_planes(const FrameCoding& a, const FrameCoding& b) {
  return !a.is_rgb && !b.is_rgb && a.chroma_step == b.chroma_step && a.full_range == b.full_range;
}

std::array<Planes, 2> comparable_planes(const VideoFrame& reference, const VideoFrame& test) {
  if (same_planes(reference.coding, test.coding)) return {native_planes(reference), native_planes(test)};
  Planes tested = ycbcr_planes(test);
  if (reference.coding.kr != test.coding.kr)
    tested = transformed(std::move(tested), reference.coding.rgb_from_ycbcr().inverse() * test.coding.rgb_from_ycbcr());
  return {ycbcr_planes(reference), std::move(tested)};
}

VideoFrame frame_from_codes(const std::array<CodeImage, 3>& codes, const FrameCoding& coding) {
  const int sample_bytes = coding.bits > 8 ? 2 : 1;
  auto storage = std::make_shared<std::array<std::vector<std::uint8_t>, 3>>();
  VideoFrame frame{.coding = coding, .storage = storage};
  for (int plane = 0; plane < 3; ++plane) {
    const auto samples = codes[plane].samples();
    std::vector<std::uint8_t>& bytes = (*storage)[plane];
    bytes.resize(samples.size() * sample_bytes);
    if (sample_bytes == 1) {
      std::copy(samples.begin(), samples.end(), bytes.begin());
    } else {
      std::memcpy(bytes.data(), samples.data(), bytes.size());
    }
    frame.planes[plane] = {bytes.data(), codes[plane].width() * sample_bytes, codes[plane].size()};
  }
  return frame;
}

VideoFrame frame_from_planes(const Planes& planes, const FrameCoding& coding) {
  std::array<CodeImage, 3> codes;
  const auto full = static_cast<float>(coding.full_code());
  for (int plane = 0; plane < 3; ++plane) {
    const auto zero = static_cast<float>(coding.zero_codes()[plane]);
    const auto unit = static_cast<float>(coding.unit_codes()[plane]);
    codes[plane] = CodeImage(planes[plane].size());
    std::transform(
        planes[plane].samples().begin(), planes[plane].samples().end(), codes[plane].samples().begin(),
        [=](float signal) { return static_cast<std::uint16_t>(std::clamp(zero + unit * signal + 0.5F, 0.0F, full)); });
  }
  return frame_from_codes(codes, coding);
}

VideoFrame over_grey(const VideoFrame& frame, const CodeImage& alpha, double opaque) {
  Planes rgb = rgb_planes(frame);
  const double grey = linear_from_srgb(128.0 / 255);
  for (Image& plane : rgb) {
    for (std::size_t i = 0; i < plane.size().area(); ++i) {
      const double light = std::lerp(grey, linear_from_srgb(plane.samples()[i]), alpha.samples()[i] / opaque);
      plane.samples()[i] = static_cast<float>(srgb_from_linear(light));
    }
  }
  return frame_from_planes(rgb, {.bits = frame.coding.bits, .is_rgb = true});
}

VideoFrame timed_like(VideoFrame frame, const VideoFrame& original) {
  frame.index = original.index;
  frame.time_s = original.time_s;
  frame.duration_s = original.duration_s;
  return frame;
}

}  // namespace limen
