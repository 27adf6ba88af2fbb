#pragma once

// FFmpeg's headers, and owners for its handles. Only the decoder's own files include this.
extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

#include <array>
#include <memory>
#include <string>

namespace limen {

template <typename Handle, void (*release)(Handle**)>
struct AvRelease {
  void operator()(Handle* handle) const { release(&handle); }
};

template <typename Handle, void (*release)(Handle**)>
using AvOwner = std::unique_ptr<Handle, AvRelease<Handle, release>>;

using AvFrame = AvOwner<AVFrame, av_frame_free>;
using AvPacket = AvOwner<AVPacket, av_packet_free>;

inline std::string av_message(int error) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(error, text.data(), text.size());
  return text.data();
}

}  // namespace limen
