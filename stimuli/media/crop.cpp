#include "stimuli/media/crop.h"

#include <cstring>

#include "core/numbers.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

class CroppedClip final : public Clip {
 public:
  CroppedClip(std::unique_ptr<Clip> source, Settings settings, Rect area)
      : source_(std::move(source)), settings_(std::move(settings)), info_(source_->info()), area_(area) {
    info_.size = area.size();
  }

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    const std::optional<VideoFrame> frame = source_->next();
    if (!frame) return std::nullopt;
    const std::ptrdiff_t sample_bytes = frame->coding.bits > 8 ? 2 : 1;
    auto storage = std::make_shared<std::array<std::vector<std::uint8_t>, 3>>();
    VideoFrame part{.coding = frame->coding, .storage = storage};
    for (int plane = 0; plane < 3; ++plane) {
      const auto [across, down] = plane == 0 ? std::array{1, 1} : frame->coding.chroma_step;
      if (area_.x % across != 0 || area_.y % down != 0) {
        refuse_at(settings_.place(area_.x % across != 0 ? "crop.x" : "crop.y"),
                  "this clip has a chroma sample to {}x{} pixels, and a crop must start at one.", across, down);
      }
      const Size size{(area_.width + across - 1) / across, (area_.height + down - 1) / down};
      const std::ptrdiff_t row_bytes = sample_bytes * size.width;
      const CodePlane& from = frame->planes[plane];
      std::vector<std::uint8_t>& bytes = (*storage)[plane];
      bytes.resize(row_bytes * size.height);
      for (std::ptrdiff_t y = 0; y < size.height; ++y) {
        std::memcpy(bytes.data() + y * row_bytes,
                    from.data + (area_.y / down + y) * from.stride_bytes + area_.x / across * sample_bytes, row_bytes);
      }
      part.planes[plane] = {bytes.data(), static_cast<int>(row_bytes), size};
    }
    return timed_like(std::move(part), *frame);
  }

 private:
  std::unique_ptr<Clip> source_;
  Settings settings_;
  ClipInfo info_;
  Rect area_;
};

/// The start and the length along one side.
std::array<int, 2> span_of(const Settings& settings, const char* start_key, const char* length_key, int whole) {
  // A multiple of every chroma step, so that clips of different formats are cut alike.
  constexpr int kAlignmentPx = 4;
  const int length =
      nearest_int(settings.number_or(length_key, std::max(1.0, whole - settings.number_or(start_key, 0))));
  const int middle = std::max(0, whole - length) / 2 / kAlignmentPx * kAlignmentPx;
  const int start = nearest_int(settings.number_or(start_key, middle));
  if (start + length > whole) {
    refuse_at(settings.place(settings.has(length_key) ? length_key : start_key),
              "the crop ends at pixel {}, and the picture at {}.", start + length, whole);
  }
  return {start, length};
}

}  // namespace

Parameters crop_parameters() {
  return {
      Parameter::integer("crop.width", {}, "px",
                         "The width of the cropped region of the reference and the test. Cropping is applied after all "
                         "other processing.")
          .within(1, 1e5),
      Parameter::integer("crop.height", {}, "px", "The height of the cropped region.").within(1, 1e5),
      Parameter::integer("crop.x", {}, "px",
                         "The left edge of the cropped region. By default the region is centred, to within 4 pixels.")
          .within(0, 1e5),
      Parameter::integer("crop.y", {}, "px",
                         "The top edge of the cropped region. By default the region is centred, to within 4 pixels.")
          .within(0, 1e5),
  };
}

std::unique_ptr<Clip> cropped_clip(std::unique_ptr<Clip> clip, const Settings& settings) {
  const Size whole = clip->info().size;
  const auto [x, width] = span_of(settings, "crop.x", "crop.width", whole.width);
  const auto [y, height] = span_of(settings, "crop.y", "crop.height", whole.height);
  if (Size{width, height} == whole) return clip;
  return std::make_unique<CroppedClip>(std::move(clip), settings, Rect{x, y, width, height});
}

}  // namespace limen
