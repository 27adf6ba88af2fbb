#include "stimuli/media/frame_export.h"

#include <cstring>
#include <map>

#include "core/error.h"

namespace limen {
namespace {

AVPixelFormat planar_format(const FrameCoding& coding) {
  static const std::map<std::array<int, 2>, const char*> names{{{1, 1}, "444"}, {{2, 1}, "422"}, {{2, 2}, "420"},
                                                               {{1, 2}, "440"}, {{4, 1}, "411"}, {{4, 4}, "410"}};
  const auto name = names.find(coding.chroma_step);
  const std::string depth = coding.bits > 8 ? std::to_string(coding.bits) : "";
  const AVPixelFormat format = name == names.end()
                                   ? AV_PIX_FMT_NONE
                                   : ffmpeg::av_get_pix_fmt(fmt::format("yuv{}p{}", name->second, depth).c_str());
  if (format == AV_PIX_FMT_NONE) {
    refuse("FFmpeg cannot work on {}-bit frames with a chroma sample to {}x{} pixels. Encode them as 4:2:0 or 4:4:4.",
           coding.bits, coding.chroma_step[0], coding.chroma_step[1]);
  }
  return format;
}

}  // namespace

AvFrame blank_frame(Size size, AVPixelFormat format) {
  AvFrame frame(ffmpeg::av_frame_alloc());
  frame->width = size.width;
  frame->height = size.height;
  frame->format = format;
  if (const int error = ffmpeg::av_frame_get_buffer(frame.get(), 0); error < 0)
    fail("no frame of {}x{} could be made: {}.", size.width, size.height, av_message(error));
  return frame;
}

AvFrame export_frame(const VideoFrame& frame) {
  AvFrame copy = blank_frame(frame.size(), planar_format(frame.coding));
  copy->pts = frame.index;
  copy_codes(frame, *copy);
  return copy;
}

void copy_codes(const VideoFrame& frame, AVFrame& copy) {
  for (int plane = 0; plane < 3; ++plane) {
    const CodePlane& from = frame.planes[plane];
    const std::size_t row_bytes = std::size_t{frame.coding.bits > 8 ? 2U : 1U} * from.size.width;
    for (std::ptrdiff_t y = 0; y < from.size.height; ++y)
      std::memcpy(copy.data[plane] + y * copy.linesize[plane], from.data + y * from.stride_bytes, row_bytes);
  }
}

}  // namespace limen
