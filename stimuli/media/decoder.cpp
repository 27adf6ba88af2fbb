#include "stimuli/media/decoder.h"

#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "core/files.h"
#include "core/limits.h"
#include "core/platform.h"
#include "stimuli/media/container.h"
#include "stimuli/media/deinterlacer.h"
#include "stimuli/media/frame_import.h"
#include "stimuli/media/orientation.h"

namespace limen {
namespace {

class FileClip final : public Clip {
 public:
  FileClip(const std::string& path, const MediaHints& hints, const ClipInfo* known) : container_(path, hints) {
    info_.is_still = container_.is_still();
    if (!info_.is_still) {
      info_.frame_rate_hz = container_.frame_rate_hz();
      if (known == nullptr) {
        Container(path, hints).measure(info_);
      } else {
        std::tie(info_.frames, info_.duration_s) = std::pair(known->frames, known->duration_s);
      }
    }
    open_codec();
    AvFrame first = decode();
    if (!first) damaged("no frame can be decoded");
    format_ = {first->width, first->height, first->format};
    coding_ = coding_of(*first, hints, path, info_);
    find_orientation();
    const bool fields =
        first->interlaced_frame != 0 || container_.stream().codecpar->field_order > AV_FIELD_PROGRESSIVE;
    if (fields && !info_.is_still && hints.deinterlace) {
      info_.notes.emplace_back("interlaced, so it is deinterlaced (bwdif, one frame for each frame).");
      deinterlacer_.emplace(*first, container_.stream().time_base);
      deinterlacer_->push(std::move(first));
      first = progressive_frame();
    }
    first_ = finish(std::move(first));
    info_.size = first_->size();
    if (had_transparency_) info_.notes.emplace_back("its transparent parts are laid over mid grey.");
  }

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    if (first_) return std::exchange(first_, std::nullopt);
    if (info_.is_still) return std::nullopt;
    if (AvFrame frame = progressive_frame()) return finish(std::move(frame));
    if (end_s_ < info_.duration_s - 0.5 / info_.frame_rate_hz)
      damaged(fmt::format("it should last {:.2f} s, and ends at {:.2f} s", info_.duration_s, end_s_));
    return std::nullopt;
  }

 private:
  [[noreturn]] void damaged(const std::string& cause) const {
    if (info_.is_still) {
      refuse_at({container_.path()}, "the picture is truncated, damaged, or too large for the limit of {} pixels ({}).",
                limits::kPicturePixels, cause);
    }
    refuse_at({container_.path()}, "the clip is truncated or damaged near frame {}: {}.", delivered_, cause);
  }

  void open_codec() {
    const AVCodecParameters* parameters = container_.stream().codecpar;
    const AVCodec* codec = ffmpeg::avcodec_find_decoder(parameters->codec_id);
    if (codec == nullptr)
      refuse_at({container_.path()}, "this FFmpeg has no decoder for {}.",
                ffmpeg::avcodec_get_name(parameters->codec_id));
    codec_.reset(ffmpeg::avcodec_alloc_context3(codec));
    ffmpeg::avcodec_parameters_to_context(codec_.get(), parameters);
    codec_->max_pixels = limits::kPicturePixels;
    // A concealed error would be a picture that nobody asked for.
    // The TIFF decoder, though, would count every tag that it does not know as one.
    codec_->err_recognition = parameters->codec_id == AV_CODEC_ID_TIFF ? 0 : AV_EF_EXPLODE | AV_EF_CRCCHECK;
    codec_->pkt_timebase = container_.stream().time_base;
    codec_->thread_count = info_.is_still ? 1 : std::min(processor_count(), 8);
    if (const int error = ffmpeg::avcodec_open2(codec_.get(), codec, nullptr); error < 0) damaged(av_message(error));
  }

  void find_orientation() {
    if (info_.is_still) {
      orientation_ = exif_orientation(read_file(container_.path(), limits::kTableFileBytes));
    } else if (const std::uint8_t* matrix =
                   ffmpeg::av_stream_get_side_data(&container_.stream(), AV_PKT_DATA_DISPLAYMATRIX, nullptr)) {
      const double counter_clockwise_deg =
          ffmpeg::av_display_rotation_get(reinterpret_cast<const std::int32_t*>(matrix));
      orientation_ = present(counter_clockwise_deg)
                         ? std::array{1, 8, 3, 6}[(nearest_int(counter_clockwise_deg / 90) + 4) % 4]
                         : 1;
    }
    if (orientation_ != 1) info_.notes.emplace_back("turned upright, as its orientation tag asks.");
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
    if (error < 0) damaged(av_message(error));
    if (frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0)
      damaged("the decoder found errors");
    if (format_[0] != 0 && format_ != std::array{frame->width, frame->height, frame->format})
      damaged("its size or pixel format changes");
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
  std::optional<Deinterlacer> deinterlacer_;
  bool drained_ = false;

  ClipInfo info_;
  /// Width, height and pixel format, which must not change.
  std::array<int, 3> format_{};
  FrameCoding coding_;
  int orientation_ = 1;
  bool had_transparency_ = false;

  std::optional<VideoFrame> first_;
  int delivered_ = 0;
  std::int64_t first_stamp_ = 0;
  double end_s_ = 0;
};

}  // namespace

Parameters MediaHints::parameters() {
  return {
      Parameter::choice("matrix", "auto", {"auto", "bt601", "bt709", "bt2020"},
                        "The Y'CbCr matrix. auto follows the file's tag, and says so when it has to guess."),
      Parameter::choice("range", "auto", {"auto", "limited", "full"}, "The range of the codes. auto likewise."),
      Parameter::choice("chroma_siting", "auto", {"auto", "left", "centre", "top_left"},
                        "Where chroma samples sit. Untagged video is taken as left, and stills as centre."),
      Parameter::integer("raw.width", {}, "px", "The width of .yuv files.").within(2, limits::kPictureSide),
      Parameter::integer("raw.height", {}, "px", "Their height.").within(2, limits::kPictureSide),
      Parameter::choice(
          "raw.format", "yuv420p",
          {"yuv420p", "yuv422p", "yuv444p", "yuv420p10le", "yuv422p10le", "yuv444p10le", "uyvy422", "nv12"},
          "Their pixel format, by FFmpeg's name."),
      Parameter::number("raw.frame_rate_hz", {}, "Hz", "Their frame rate.").within(1, 1000),
  };
}

MediaHints MediaHints::from(const Settings& settings) {
  MediaHints hints{
      settings.text("matrix"), settings.text("range"), settings.text("chroma_siting"), {}, settings.text("raw.format")};
  if (settings.has("raw.width") && settings.has("raw.height") && settings.has("raw.frame_rate_hz")) {
    hints.raw_size = {settings.integer("raw.width"), settings.integer("raw.height")};
    hints.raw_frame_rate_hz = settings.number("raw.frame_rate_hz");
  }
  return hints;
}

std::unique_ptr<Clip> open_media_file(const std::string& path, const MediaHints& hints, const ClipInfo* known) {
  return std::make_unique<FileClip>(path, hints, known);
}

}  // namespace limen
