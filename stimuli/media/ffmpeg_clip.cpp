#include "stimuli/media/ffmpeg_clip.h"

#include <array>
#include <optional>
#include <utility>

#include "core/limits.h"
#include "core/system/files.h"
#include "core/system/platform.h"
#include "stimuli/media/clip_scan.h"
#include "stimuli/media/container.h"
#include "stimuli/media/filter_graph.h"
#include "stimuli/media/frame_coding.h"
#include "stimuli/media/frame_import.h"
#include "stimuli/media/frames/file_tags.h"
#include "stimuli/media/frames/planes.h"
#include "stimuli/media/stills/jpeg_header.h"
#include "stimuli/media/stills/orientation.h"
#include "stimuli/media/stills/still.h"

namespace limen {
namespace {

/// This comes before FFmpeg sees the file, because its releases treat an animated WebP differently.
void require_still_webp(const std::string& path) {
  const std::string bytes = read_start_of_file(path, 21);
  constexpr int kAnimationFlag = 2;
  if (bytes.size() > 20 && bytes.substr(8).starts_with("WEBPVP8X") && (bytes[20] & kAnimationFlag) != 0)
    refuse_at({path}, "this is an animated WebP. Save one frame as a picture, or all of them as a video.");
}

class FfmpegClip final : public Clip {
 public:
  FfmpegClip(const std::string& path, const MediaHints& hints, const ClipInfo* known) : container_(path, hints) {
    info_.is_still = container_.is_still();
    if (info_.is_still) {
      const std::string bytes = read_file(path, limits::kPictureFileBytes);
      require_decodable_jpeg(bytes, path);
      orientation_ = exif_orientation(bytes);
    } else {
      find_length(hints, known);
    }
    open_codec();
    AvFrame first = decode();
    if (!first) damaged("no frame can be decoded");
    describe(*first, hints);
    const bool fields = is_interlaced(*first) || container_.stream().codecpar->field_order > AV_FIELD_PROGRESSIVE;
    if (!info_.is_still && hints.deinterlace) info_.treatment["scan"] = fields ? "deinterlaced" : "progressive";
    if (fields && !info_.is_still && hints.deinterlace) {
      info_.notes.emplace_back("interlaced, so it is deinterlaced (bwdif, one frame for each frame).");
      deinterlacer_.emplace("bwdif", "mode=send_frame", *first, container_.stream().time_base);
      deinterlacer_->push(std::move(first));
      first = progressive_frame();
    }
    ahead_ = finish(std::move(first));
    info_.size = ahead_->size();
    if (had_transparency_) info_.notes.emplace_back(kTransparencyNote);
  }

  const ClipInfo& info() const override { return info_; }
  /// Empty when there is none.
  const std::string& icc_profile() const { return icc_profile_; }

  std::optional<VideoFrame> next() override {
    std::optional<VideoFrame> frame = ahead_ ? std::exchange(ahead_, std::nullopt) : following_frame();
    if (!frame || !info_.has_variable_rate()) return frame;
    ahead_ = following_frame();
    frame->duration_s = (ahead_ ? ahead_->time_s : info_.duration_s) - frame->time_s;
    return frame;
  }

 private:
  [[noreturn]] void damaged(const std::string& cause) const {
    require_picture_size(container_.path(), asked_size_.width, asked_size_.height);
    if (info_.is_still) refuse_at({container_.path()}, "the picture is truncated or damaged ({}).", cause);
    refuse_at({container_.path()}, "the clip is truncated or damaged near frame {}: {}.", delivered_, cause);
  }

  void find_length(const MediaHints& hints, const ClipInfo* known) {
    info_.frame_rate_hz = container_.frame_rate_hz();
    if (known == nullptr) {
      Container scanned(container_.path(), hints);
      scan_clip(scanned, info_);
    } else {
      info_.frames = known->frames;
      info_.duration_s = known->duration_s;
      info_.longest_frame_s = known->longest_frame_s;
    }
    if (info_.has_variable_rate())
      info_.notes.emplace_back("its frame rate varies, so each frame is held until the time of the next.");
  }

  /// A still's decoder would only call a picture past its limit invalid. This learns the size, and gives no memory.
  static int still_buffer(AVCodecContext* codec, AVFrame* frame, int flags) {
    const Size size = static_cast<FfmpegClip*>(codec->opaque)->asked_size_ = {codec->width, codec->height};
    if (size.area() > limits::kPicturePixels || std::max(size.width, size.height) > limits::kPictureSide)
      return AVERROR(ERANGE);
    return ffmpeg::avcodec_default_get_buffer2(codec, frame, flags);
  }

  void open_codec() {
    const AVCodecParameters* parameters = container_.stream().codecpar;
    const AVCodec* codec = ffmpeg::avcodec_find_decoder(parameters->codec_id);
    if (codec == nullptr)
      refuse_at({container_.path()}, "this FFmpeg has no decoder for {}.",
                ffmpeg::avcodec_get_name(parameters->codec_id));
    codec_.reset(ffmpeg::avcodec_alloc_context3(codec));
    ffmpeg::avcodec_parameters_to_context(codec_.get(), parameters);
    if (info_.is_still) {
      codec_->opaque = this;
      codec_->get_buffer2 = still_buffer;
    } else {
      codec_->max_pixels = limits::kPicturePixels;
    }
    // A concealed error would be a picture that nobody asked for.
    codec_->err_recognition = AV_EF_EXPLODE | AV_EF_CRCCHECK;
    codec_->pkt_timebase = container_.stream().time_base;
    codec_->thread_count = info_.is_still ? 1 : std::min(processor_count(), 8);
    if (const int error = ffmpeg::avcodec_open2(codec_.get(), codec, nullptr); error < 0) damaged(av_message(error));
  }

  /// Takes in what the first frame and its stream say of all the frames.
  void describe(const AVFrame& first, const MediaHints& hints) {
    const AVStream& stream = container_.stream();
    stored_size_ = {first.width, first.height};
    pixel_format_ = first.format;
    coding_ = coding_of(first, {stream.codecpar->codec_id, container_.is_y4m()}, hints, container_.path(), info_);
    if (hints.honours_png_gamma) info_.treatment["gamma"] = kSrgbGamma;
    if (const AVFrameSideData* profile = ffmpeg::av_frame_get_side_data(&first, AV_FRAME_DATA_ICC_PROFILE))
      icc_profile_.assign(reinterpret_cast<const char*>(profile->data), profile->size);
    const AVRational shape =
        stream.sample_aspect_ratio.num != 0 ? stream.sample_aspect_ratio : first.sample_aspect_ratio;
    note_pixel_shape(shape.num, shape.den, info_.notes);
    if (!info_.is_still) {
      const AVFrameSideData* in_frame = ffmpeg::av_frame_get_side_data(&first, AV_FRAME_DATA_DISPLAYMATRIX);
      const std::uint8_t* matrix = display_matrix_of(stream);
      if (matrix == nullptr && in_frame != nullptr) matrix = in_frame->data;
      if (matrix != nullptr) orientation_ = orientation_of_display_matrix(matrix, container_.path());
      if (!icc_profile_.empty()) info_.notes.emplace_back("its ICC profile is ignored, as that of any video is.");
    }
    if (orientation_ != 1) info_.notes.push_back(orientation_note(orientation_));
  }

  /// Nothing at the end.
  std::optional<VideoFrame> following_frame() {
    if (info_.is_still) return std::nullopt;
    if (AvFrame frame = progressive_frame()) return finish(std::move(frame));
    const bool complete =
        info_.has_variable_rate() ? delivered_ >= info_.frames : end_s_ >= info_.duration_s - 0.5 / info_.frame_rate_hz;
    if (!complete) damaged(fmt::format("it should last {:.2f} s, and ends at {:.2f} s", info_.duration_s, end_s_));
    return std::nullopt;
  }

  /// Null at the end.
  AvFrame decode() {
    AvFrame frame(ffmpeg::av_frame_alloc());
    int error = 0;
    while ((error = ffmpeg::avcodec_receive_frame(codec_.get(), frame.get())) == AVERROR(EAGAIN)) {
      error = ffmpeg::avcodec_send_packet(codec_.get(), container_.read(*packet_) ? packet_.get() : nullptr);
      if (error < 0) break;
    }
    if (error == AVERROR_EOF) return nullptr;
    if (error == AVERROR_PATCHWELCOME || error == AVERROR(EINVAL)) {
      refuse_at({container_.path()}, "this is a kind of {} that FFmpeg does not decode. Save it as PNG or Y4M.",
                ffmpeg::avcodec_get_name(codec_->codec_id));
    }
    if (error < 0) damaged(av_message(error));
    if (frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0)
      damaged("the decoder found errors");
    if (stored_size_.area() == 0) return frame;
    if (const Size size{frame->width, frame->height}; size != stored_size_)
      refuse_change_of_size(container_.path(), delivered_, stored_size_, size);
    if (frame->format != pixel_format_) {
      refuse_at({container_.path()}, "its pixel format changes to {} near frame {}. A clip must keep one.",
                layout_of(*frame).name, delivered_);
    }
    return frame;
  }

  AvFrame progressive_frame() {
    if (!deinterlacer_) return decode();
    while (true) {
      if (AvFrame frame = deinterlacer_->pull(); frame || drained_) return frame;
      AvFrame next = decode();
      drained_ = !next;
      deinterlacer_->push(std::move(next));
    }
  }

  VideoFrame finish(AvFrame decoded) {
    if (!decoded) damaged("no frame can be decoded");
    const std::int64_t stamp = decoded->best_effort_timestamp;
    VideoFrame frame = upright(import_frame(std::move(decoded), coding_, had_transparency_), orientation_);
    frame.index = delivered_++;
    if (info_.is_still) return frame;
    if (frame.index == 0) first_stamp_ = stamp;
    frame.duration_s = 1 / info_.frame_rate_hz;
    frame.time_s = end_s_;
    if (stamp != AV_NOPTS_VALUE && first_stamp_ != AV_NOPTS_VALUE) {
      // Containers round their timestamps, Matroska to a millisecond. Those near the frame rate's grid go back on it.
      const double frames = (static_cast<double>(stamp) - static_cast<double>(first_stamp_)) *
                            av_q2d(container_.stream().time_base) * info_.frame_rate_hz;
      frame.time_s = (std::abs(frames - std::round(frames)) < 0.15 ? std::round(frames) : frames) * frame.duration_s;
    }
    end_s_ = frame.time_s + frame.duration_s;
    return frame;
  }

  Container container_;
  AvOwner<AVCodecContext, ffmpeg::avcodec_free_context> codec_;
  AvPacket packet_{ffmpeg::av_packet_alloc()};
  std::optional<FilterGraph> deinterlacer_;
  bool drained_ = false;

  ClipInfo info_;
  /// These must not change.
  Size stored_size_;
  int pixel_format_ = 0;
  /// Of the buffer that a still's decoder asked for.
  Size asked_size_;
  std::string icc_profile_;
  FrameCoding coding_;
  int orientation_ = 1;
  bool had_transparency_ = false;

  /// Decoded, and not yet delivered.
  std::optional<VideoFrame> ahead_;
  int delivered_ = 0;
  std::int64_t first_stamp_ = 0;
  double end_s_ = 0;
};

/// A still that FFmpeg has decoded, with its ICC profile applied or noted.
std::unique_ptr<Clip> with_icc_profile(FfmpegClip& still, const MediaHints& hints, const std::string& path) {
  ClipInfo info = still.info();
  const VideoFrame frame = still.first_frame();
  if (!hints.converts_icc || still.icc_profile().empty()) {
    note_unused_icc_profile(still.icc_profile(), hints, info);
    return still_clip(std::move(info), frame);
  }
  StoredPicture picture{.bits = 16, .icc_profile = still.icc_profile(), .notes = std::move(info.notes)};
  for (const Image& plane : rgb_planes(frame)) {
    std::ranges::transform(plane.samples(), picture.channels.emplace_back(plane.size()).samples().begin(),
                           [&](double signal) { return nearest_int(signal * picture.full_code()); });
  }
  return developed_still(std::move(picture), hints, path);
}

}  // namespace

std::unique_ptr<Clip> open_with_ffmpeg(const std::string& path, const MediaHints& hints, const ClipInfo* known) {
  require_still_webp(path);
  auto clip = std::make_unique<FfmpegClip>(path, hints, known);
  if (clip->info().is_still) return with_icc_profile(*clip, hints, path);
  return clip;
}

}  // namespace limen
