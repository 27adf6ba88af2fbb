#include "engine/frame_slot.h"

namespace limen {
namespace {

/// Two planes as one of two channels, which costs the shader half as much to interpolate.
template <typename Sample>
void interleave(const CodePlane& first, const CodePlane& second, std::vector<std::uint8_t>& bytes) {
  bytes.resize(2 * sizeof(Sample) * first.size.area());
  auto* __restrict out = reinterpret_cast<Sample*>(bytes.data());
  const std::ptrdiff_t width = first.size.width;
  for (std::ptrdiff_t y = 0; y < first.size.height; ++y, out += 2 * width) {
    const auto* a = reinterpret_cast<const Sample*>(first.data + y * first.stride_bytes);
    const auto* b = reinterpret_cast<const Sample*>(second.data + y * second.stride_bytes);
    for (std::ptrdiff_t x = 0; x < width; ++x) {
      out[2 * x] = a[x];
      out[2 * x + 1] = b[x];
    }
  }
}

bool is_direct(const FrameRendering& rendering) { return rendering.guns_from_rgb == Matrix3::identity(); }

bool is_subsampled(const FrameCoding& coding) { return coding.chroma_step != std::array{1, 1}; }

std::string_view frame_variant(const FrameRendering& rendering, bool subsampled) {
  if (rendering.transfer == Transfer::kPassthrough)
    return subsampled ? "#define PASSTHROUGH\n#define SUBSAMPLED" : "#define PASSTHROUGH";
  if (is_direct(rendering)) return subsampled ? "#define DIRECT\n#define SUBSAMPLED" : "#define DIRECT";
  return subsampled ? "#define CONVERTED\n#define SUBSAMPLED" : "#define CONVERTED";
}

}  // namespace

void FrameSlot::set(const VideoFrame& frame, const FrameRendering& rendering, const Encoder& encoder) {
  coding_ = frame.coding;
  const bool deep = coding_.bits > 8;
  const GLenum type = deep ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
  const auto upload = [&](Texture& texture, const CodePlane& plane) {
    texture.upload(plane.size, deep ? GL_R16 : GL_R8, GL_RED, type, plane.data, plane.stride_bytes / (deep ? 2 : 1));
  };
  upload(first_plane_, frame.planes[0]);
  if (is_subsampled(coding_)) {
    (deep ? interleave<std::uint16_t> : interleave<std::uint8_t>)(frame.planes[1], frame.planes[2], chroma_bytes_);
    chroma_.upload(frame.planes[1].size, deep ? GL_RG16 : GL_RG8, GL_RG, type, chroma_bytes_.data());
  } else {
    upload(chroma_, frame.planes[1]);
    upload(last_plane_, frame.planes[2]);
  }

  if (has_table_ && rendering == rendering_) return;
  has_table_ = true;
  rendering_ = rendering;
  const bool direct = is_direct(rendering);
  upload_table(signal_table_, [&](int gun, double signal) {
    return direct ? encoder.code_of(gun, rendering.linear(signal)) : rendering.linear(signal);
  });
}

void FrameSlot::draw(Rect area, std::uint32_t dither_seed, int target_height, Encoder& encoder) const {
  const Program& program = encoder.use("frame.frag", frame_variant(rendering_, is_subsampled(coding_)));
  program.set("dither_seed", dither_seed);
  program.set("guns_from_rgb", rendering_.guns_from_rgb);
  const double codes_per_sample = coding_.bits > 8 ? 65535 : 255;
  program.set("zero_samples", (1 / codes_per_sample) * coding_.zero_codes());
  program.set("rgb_from_samples",
              coding_.rgb_from_codes() * Matrix3::diagonal({codes_per_sample, codes_per_sample, codes_per_sample}));
  const std::array samples{chroma_.size().width, chroma_.size().height};
  const auto scale = [&](int axis) { return 1.0 / (coding_.chroma_step[axis] * samples[axis]); };
  const auto offset = [&](int axis) { return 0.5 / samples[axis] - (0.5 + coding_.chroma_origin[axis]) * scale(axis); };
  program.set("chroma_scale", scale(0), scale(1));
  program.set("chroma_offset", offset(0), offset(1));
  first_plane_.bind(kImageUnit);
  chroma_.bind(kChromaUnit);
  last_plane_.bind(kLastPlaneUnit);
  signal_table_.bind(kSignalTableUnit);
  program.draw(area, target_height);
}

}  // namespace limen
