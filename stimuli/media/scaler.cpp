#include "stimuli/media/scaler.h"

#include <algorithm>

#include "core/error.h"
#include "core/numbers.h"
#include "stimuli/media/frame_export.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

constexpr std::array<std::pair<std::string_view, int>, 4> kScalers{
    {{"lanczos", SWS_LANCZOS}, {"bicubic", SWS_BICUBIC}, {"bilinear", SWS_BILINEAR}, {"nearest", SWS_POINT}}};

void require_scaled(int error) {
  if (error < 0) fail("scaling failed: {}.", av_message(error));
}

class ResizedClip final : public Clip {
 public:
  ResizedClip(std::unique_ptr<Clip> source, Size size, const std::string& scaler)
      : source_(std::move(source)),
        info_(source_->info()),
        kernel_(std::ranges::find(kScalers, scaler, [](const auto& entry) { return entry.first; })->second) {
    info_.size = size;
  }

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    const std::optional<VideoFrame> frame = source_->next();
    if (!frame) return std::nullopt;
    if (!scaler_) start(*frame);
    copy_codes(*frame, *input_);
    AvFrame output = blank_frame(info_.size, static_cast<AVPixelFormat>(input_->format));
    require_scaled(ffmpeg::sws_scale_frame(scaler_.get(), output.get(), input_.get()));
    VideoFrame resized{.coding = frame->coding};
    const auto [across, down] = frame->coding.chroma_step;
    const Size chroma{(info_.size.width + across - 1) / across, (info_.size.height + down - 1) / down};
    for (int plane = 0; plane < 3; ++plane)
      resized.planes[plane] = {output->data[plane], output->linesize[plane], plane == 0 ? info_.size : chroma};
    resized.storage = std::shared_ptr<AVFrame>(std::move(output));
    return timed_like(std::move(resized), *frame);
  }

 private:
  void start(const VideoFrame& first) {
    input_ = export_frame(first);
    scaler_.reset(ffmpeg::sws_alloc_context());
    const auto set = [&](const char* option, std::int64_t value) {
      require_scaled(ffmpeg::av_opt_set_int(scaler_.get(), option, value, 0));
    };
    set("srcw", first.size().width);
    set("srch", first.size().height);
    set("dstw", info_.size.width);
    set("dsth", info_.size.height);
    set("src_format", input_->format);
    set("dst_format", input_->format);
    set("sws_flags", kernel_ | SWS_ACCURATE_RND | SWS_BITEXACT);
    set("threads", info_.is_still ? 1 : std::min(processor_count(), 8));
    for (const char* option : {"src_h_chr_pos", "dst_h_chr_pos"})
      set(option, nearest_int(256 * first.coding.chroma_origin[0]));
    for (const char* option : {"src_v_chr_pos", "dst_v_chr_pos"})
      set(option, nearest_int(256 * first.coding.chroma_origin[1]));
    require_scaled(ffmpeg::sws_init_context(scaler_.get(), nullptr, nullptr));
  }

  std::unique_ptr<Clip> source_;
  ClipInfo info_;
  int kernel_;
  AvFrame input_;
  std::unique_ptr<SwsContext, void (*)(SwsContext*)> scaler_{nullptr, ffmpeg::sws_freeContext};
};

}  // namespace

std::vector<std::string> scaler_names() {
  std::vector<std::string> names;
  names.reserve(kScalers.size());
  for (const auto& [name, kernel] : kScalers) names.emplace_back(name);
  return names;
}

std::string scaler_description(const std::string& name) {
  const unsigned version = ffmpeg::swscale_version();
  return fmt::format("the {} scaler of FFmpeg's libswscale {}.{}", name, AV_VERSION_MAJOR(version),
                     AV_VERSION_MINOR(version));
}

std::unique_ptr<Clip> resized_clip(std::unique_ptr<Clip> clip, Size size, const std::string& scaler) {
  if (clip->info().size == size) return clip;
  return std::make_unique<ResizedClip>(std::move(clip), size, scaler);
}

}  // namespace limen
