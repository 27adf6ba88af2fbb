#include "stimuli/media/container.h"

#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "stimuli/media/frames/file_tags.h"

namespace limen {
namespace {

constexpr const char* kAllowedFormats =
    "mov,matroska,avi,mpegts,mpeg,mpegvideo,mxf,nut,ivf,obu,av1,h264,hevc,yuv4mpegpipe,rawvideo,mjpeg,"
    "jpeg_pipe,pgm_pipe,ppm_pipe,pbm_pipe,pam_pipe,bmp_pipe,webp_pipe";

class AvOptions {
 public:
  AvOptions() = default;
  AvOptions(const AvOptions&) = delete;
  AvOptions& operator=(const AvOptions&) = delete;
  ~AvOptions() {
    for (AVDictionary*& dictionary : dictionaries_) ffmpeg::av_dict_free(&dictionary);
  }
  void set(std::size_t which, const char* key, const std::string& value) {
    if (which >= dictionaries_.size()) dictionaries_.resize(which + 1);
    ffmpeg::av_dict_set(&dictionaries_[which], key, value.c_str(), 0);
  }
  AVDictionary** get() { return dictionaries_.data(); }

 private:
  std::vector<AVDictionary*> dictionaries_;
};

int read_bytes(void* file, std::uint8_t* buffer, int size) {
  const std::size_t count = std::fread(buffer, 1, size, static_cast<std::FILE*>(file));
  if (count > 0) return static_cast<int>(count);
  return std::ferror(static_cast<std::FILE*>(file)) != 0 ? AVERROR(EIO) : AVERROR_EOF;
}

std::int64_t seek_bytes(void* file, std::int64_t offset, int whence) {
  auto* stream = static_cast<std::FILE*>(file);
  if (whence == AVSEEK_SIZE) return -1;  // FFmpeg then finds it by seeking.
  return std::fseek(stream, offset, whence & ~AVSEEK_FORCE) == 0 ? std::ftell(stream) : -1;
}

}  // namespace

void Container::release_io(AVIOContext** io) {
  ffmpeg::av_freep(&(*io)->buffer);
  ffmpeg::avio_context_free(io);
}

Container::Container(std::string path, const MediaHints& hints)
    : path_(std::move(path)), file_bytes_(require_file(path_)), file_(std::fopen(path_.c_str(), "rbe"), std::fclose) {
  silence_ffmpeg();
  if (!file_) refuse_at({path_}, "cannot be opened.");
  constexpr int kBufferBytes = 1 << 16;
  io_.reset(ffmpeg::avio_alloc_context(static_cast<std::uint8_t*>(ffmpeg::av_malloc(kBufferBytes)), kBufferBytes, 0,
                                       file_.get(), read_bytes, nullptr, seek_bytes));

  AvOptions options;
  options.set(0, "format_whitelist", kAllowedFormats);
  options.set(0, "protocol_whitelist", "none");
  const bool raw = is_raw_video(path_);
  if (raw) {
    if (hints.raw_size.area() == 0)
      refuse_at({path_},
                "raw YUV does not say its size. State raw.width, raw.height, raw.format and raw.frame_rate_hz.");
    require_picture_size(path_, hints.raw_size.width, hints.raw_size.height);
    options.set(0, "video_size", fmt::format("{}x{}", hints.raw_size.width, hints.raw_size.height));
    options.set(0, "pixel_format", hints.raw_format);
    options.set(0, "framerate", fmt::format("{}", hints.raw_frame_rate_hz));
  }
  // FFmpeg does not recognise a PGM, or its kin, whose header is all on one line. One decoder reads them all.
  const bool netpbm =
      contains({".pbm", ".pgm", ".ppm", ".pnm"}, extension_of(path_)) && read_start_of_file(path_, 1) == "P";
  const char* forced = raw ? "rawvideo" : (netpbm ? "pgm_pipe" : nullptr);
  AVFormatContext* format = ffmpeg::avformat_alloc_context();
  format->pb = io_.get();
  format->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) { return AVERROR(EPERM); };
  if (const int error = ffmpeg::avformat_open_input(
          &format, "", forced != nullptr ? ffmpeg::av_find_input_format(forced) : nullptr, options.get());
      error < 0) {
    refuse_at({path_},
              "this is not a picture or a video that limen reads, or it is truncated ({}). Playlists are "
              "never opened.",
              av_message(error));
  }
  format_.reset(format);

  AvOptions decoder_options;
  for (unsigned i = 0; i < format->nb_streams; ++i) {
    require_picture_size(path_, format->streams[i]->codecpar->width, format->streams[i]->codecpar->height);
    decoder_options.set(i, "max_pixels", std::to_string(limits::kPicturePixels));
  }
  // This decodes a frame, which is all that a still has.
  if (!is_still()) ffmpeg::avformat_find_stream_info(format, decoder_options.get());
  const int index = ffmpeg::av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
  if (index < 0) refuse_at({path_}, "this file holds no picture.");
  stream_ = format->streams[index];
  require_picture_size(path_, stream_->codecpar->width, stream_->codecpar->height);
}

double Container::frame_rate_hz() const {
  const double rate = av_q2d(ffmpeg::av_guess_frame_rate(format_.get(), stream_, nullptr));
  if (!(rate > 0 && rate <= 1000)) refuse_at({path_}, "this video does not say its frame rate.");
  return rate;
}

bool Container::read_unchecked(AVPacket& packet) {
  do {
    ffmpeg::av_packet_unref(&packet);
    const int error = ffmpeg::av_read_frame(format_.get(), &packet);
    if (error == AVERROR_EOF) return false;
    if (error < 0) refuse_at({path_}, "the file is truncated or damaged ({}).", av_message(error));
  } while (packet.stream_index != stream_->index);
  return true;
}

bool Container::read(AVPacket& packet) {
  if (!read_unchecked(packet)) return false;
  const bool can_be_joined = (format_->iformat->flags & AVFMT_TS_DISCONT) != 0;
  const bool corrupt = (packet.flags & AV_PKT_FLAG_CORRUPT) != 0;
  const bool goes_back = can_be_joined && packet.dts != AV_NOPTS_VALUE && packet.dts < last_decoding_stamp_;
  if (packet.dts != AV_NOPTS_VALUE) last_decoding_stamp_ = packet.dts;
  ++packets_read_;
  if (!corrupt && !goes_back) return true;
  // A parser holds one packet back, so the flag can come that much before the end.
  if (corrupt && (!can_be_joined || !read_unchecked(packet) || !read_unchecked(packet)))
    refuse_at({path_}, "the file is truncated or damaged: it ends inside a frame.");
  refuse_at({path_},
            "its {} near frame {}: packets were lost there, or segments were joined end to end.\n  If they were "
            "joined, join them again with: ffmpeg -f concat -i LIST -c copy whole.mp4",
            corrupt ? "transport stream has a break" : "timestamps start again", packets_read_);
}

double Container::promised_duration_s() const {
  if (format_->duration_estimation_method != AVFMT_DURATION_FROM_STREAM) return 0;
  if (stream_->duration != AV_NOPTS_VALUE) return static_cast<double>(stream_->duration) * av_q2d(stream_->time_base);
  // Matroska gives one duration, to the end of the longest stream, and it may be the sound's.
  const bool alone =
      format_->nb_streams == 1 && format_->duration != AV_NOPTS_VALUE && format_->start_time != AV_NOPTS_VALUE;
  return alone ? static_cast<double>(format_->duration - format_->start_time) / AV_TIME_BASE : 0;
}

}  // namespace limen
