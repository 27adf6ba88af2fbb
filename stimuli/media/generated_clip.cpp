#include "stimuli/media/generated_clip.h"

#include <optional>

#include "stimuli/inputs/generators.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

/// The picture twice, side by side, so that any pan is a window on it.
struct DoubledPicture {
  VideoFrame frame;

  std::size_t bytes() const { return 3 * frame.size().area(); }
};

class PanningClip final : public Clip {
 public:
  PanningClip(VideoFrame doubled, ClipInfo info, int pan_px)
      : doubled_(std::move(doubled)), info_(std::move(info)), pan_px_(pan_px) {}

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    if (index_ == info_.frames) return std::nullopt;
    VideoFrame frame = doubled_;
    for (CodePlane& plane : frame.planes) {
      plane.data += std::int64_t{index_} * pan_px_ % info_.size.width;
      plane.size = info_.size;
    }
    frame.index = index_++;
    frame.duration_s = info_.duration_s / info_.frames;
    frame.time_s = frame.index * frame.duration_s;
    return frame;
  }

 private:
  VideoFrame doubled_;
  ClipInfo info_;
  int pan_px_;
  int index_ = 0;
};

}  // namespace

std::unique_ptr<Clip> open_generated_clip(const Json& description, const Place& place, const StimulusContext& context) {
  const Generator generator(description, place);
  const Settings& settings = generator.settings();
  ClipInfo info{generator.size({640, 360}), !settings.has("duration_s")};
  if (!info.is_still) {
    info.frame_rate_hz = settings.number("frame_rate_hz");
    info.frames = std::max(1, nearest_int(settings.number("duration_s") * info.frame_rate_hz));
    info.duration_s = info.frames / info.frame_rate_hz;
  }
  const Size size = info.size;
  const auto doubled = context.cached("generated " + description.dump(), [&] {
    Image picture = generator.generate(size, 3);
    for (float& sample : picture.samples()) sample = static_cast<float>(srgb_from_linear(sample));
    Planes planes;
    for (int c = 0; c < 3; ++c)
      planes[c] =
          make_image({2 * size.width, size.height}, [&](int x, int y) { return picture.at(x % size.width, y, c); });
    return DoubledPicture{frame_from_planes(planes, {.is_rgb = true})};
  });
  return std::make_unique<PanningClip>(doubled->frame, std::move(info), settings.integer("pan_px"));
}

}  // namespace limen
