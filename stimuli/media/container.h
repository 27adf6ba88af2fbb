#pragma once

#include <cstdio>

#include "stimuli/media/decoder.h"
#include "stimuli/media/ffmpeg.h"

namespace limen {

/// The packets of a file's video stream. FFmpeg gets only a stream of bytes from one open file, no name and no
/// protocols, and only formats that hold their own data, so that no file can make it open another or a URL.
class Container {
 public:
  Container(std::string path, const MediaHints& hints);

  const std::string& path() const { return path_; }
  AVStream& stream() const { return *stream_; }
  bool is_still() const;
  double frame_rate_hz() const;

  /// False at the end of the file. Refuses a damaged packet.
  bool read(AVPacket& packet);
  /// Reads every packet to find the length. Refuses a file that is shorter than it says, or ends inside a frame.
  void measure(ClipInfo& info);

 private:
  static void release_io(AVIOContext** io);
  double promised_duration_s() const;

  std::string path_;
  std::size_t file_bytes_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  AvOwner<AVIOContext, release_io> io_;
  AvOwner<AVFormatContext, ffmpeg::avformat_close_input> format_;
  AVStream* stream_ = nullptr;
};

}  // namespace limen
