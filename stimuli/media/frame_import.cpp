#include "stimuli/media/frame_import.h"

#include <algorithm>
#include <array>

#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

/// One component of any pixel format, scaled to `bits` bits.
CodeImage read_component(const AVFrame& frame, int component, Size size, int bits) {
  const AVPixFmtDescriptor& layout = layout_of(frame);
  const bool palette = has_flag(layout, AV_PIX_FMT_FLAG_PAL);
  const unsigned from_full = (1U << layout.comp[palette ? 0 : component].depth) - 1;
  const unsigned to_full = (1U << bits) - 1;
  std::array<const std::uint8_t*, 4> data{frame.data[0], frame.data[1], frame.data[2], frame.data[3]};
  CodeImage codes(size);
  for (int y = 0; y < size.height; ++y) {
    ffmpeg::av_read_image_line2(codes.row(y), data.data(), frame.linesize, &layout, 0, y, palette ? 0 : component,
                                size.width, 0, 2);
  }
  for (std::uint16_t& code : codes.samples()) {
    if (palette) {  // An entry is ARGB in one word.
      code =
          (reinterpret_cast<const std::uint32_t*>(frame.data[1])[code] >> (component == 3 ? 24 : 16 - 8 * component)) &
          0xFF;
    } else if (from_full != to_full) {
      code = static_cast<std::uint16_t>((code * to_full + from_full / 2) / from_full);
    }
    if (frame.format == AV_PIX_FMT_MONOWHITE) code = static_cast<std::uint16_t>(to_full - code);
  }
  return codes;
}

}  // namespace

VideoFrame import_frame(AvFrame frame, const FrameCoding& coding, bool& had_transparency) {
  const AVPixFmtDescriptor& layout = layout_of(*frame);
  const Size size{frame->width, frame->height};
  const Size chroma{AV_CEIL_RSHIFT(size.width, layout.log2_chroma_w),
                    AV_CEIL_RSHIFT(size.height, layout.log2_chroma_h)};
  const bool palette = has_flag(layout, AV_PIX_FMT_FLAG_PAL);
  const bool plain_planes =
      layout.nb_components == 3 && ffmpeg::av_pix_fmt_count_planes(static_cast<AVPixelFormat>(frame->format)) == 3 &&
      !has_flag(layout, AV_PIX_FMT_FLAG_BE) && layout.comp[0].shift == 0 && frame->linesize[0] > 0;
  if (plain_planes) {
    VideoFrame shared_frame{.coding = coding};
    for (int c = 0; c < 3; ++c)
      shared_frame.planes[c] = {frame->data[layout.comp[c].plane], frame->linesize[layout.comp[c].plane],
                                c == 0 ? size : chroma};
    shared_frame.storage = std::shared_ptr<AVFrame>(std::move(frame));
    return shared_frame;
  }
  const bool grey = !palette && layout.nb_components < 3;
  std::array<CodeImage, 3> codes;
  for (int c = 0; c < 3; ++c)
    codes[c] = grey && c > 0 ? codes[0] : read_component(*frame, c, c == 0 ? size : chroma, coding.bits);
  VideoFrame copy = frame_from_codes(codes, coding);
  if (!palette && !has_flag(layout, AV_PIX_FMT_FLAG_ALPHA)) return copy;
  const CodeImage alpha = read_component(*frame, palette ? 3 : layout.nb_components - 1, size, coding.bits);
  if (*std::min_element(alpha.samples().begin(), alpha.samples().end()) == coding.full_code()) return copy;
  had_transparency = true;
  return over_grey(copy, alpha, coding.full_code());
}

}  // namespace limen
