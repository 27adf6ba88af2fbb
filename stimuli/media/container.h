#pragma once

#include <cstdio>

#include "stimuli/media/ffmpeg.h"
#include "stimuli/media/frames/hints.h"

namespace limen {

/// The packets of a file's video stream. FFmpeg gets only a stream of bytes from one open file, no name and no
/// protocols, and only formats that hold their own data, so that no file can make it open another or a URL.
class Container {
 public:
  Container(std::string path, const MediaHints& hints);

  const std::string& path() const { return path_; }
  std::size_t file_bytes() const { return file_bytes_; }
  AVStream& stream() const { return *stream_; }
  std::string_view format_name() const { return format_->iformat->name; }
  bool is_still() const { return format_name().ends_with("_pipe"); }
  bool is_y4m() const { return format_name() == "yuv4mpegpipe"; }
  double frame_rate_hz() const;
  /// 0 when the file does not say.
  double promised_duration_s() const;

  /// False at the end of the file. Refuses a damaged packet.
  bool read(AVPacket& packet);

 private:
  static void release_io(AVIOContext** io);
  bool read_unchecked(AVPacket& packet);

  std::string path_;
  std::size_t file_bytes_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  AvOwner<AVIOContext, release_io> io_;
  AvOwner<AVFormatContext, ffmpeg::avformat_close_input> format_;
  AVStream* stream_ = nullptr;
  std::int64_t packets_read_ = 0;
  std::int64_t last_decoding_stamp_ = AV_NOPTS_VALUE;
};

}  // namespace limen
