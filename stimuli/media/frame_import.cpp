#include "stimuli/media/frame_import.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "stimuli/media/planes.h"

namespace limen {
namespace {

const AVPixFmtDescriptor& layout_of(const AVFrame& frame) {
  return *ffmpeg::av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
}
bool has_flag(const AVPixFmtDescriptor& layout, unsigned flag) { return (layout.flags & flag) != 0; }

void choose_matrix(const AVFrame& frame, const MediaHints& hints, const std::string& path, FrameCoding& coding,
                   ClipInfo& info) {
  std::string matrix = hints.matrix;
  if (matrix == "auto") {
    switch (frame.colorspace) {
      case AVCOL_SPC_BT709:
        matrix = "bt709";
        break;
      case AVCOL_SPC_BT470BG:
      case AVCOL_SPC_SMPTE170M:
        matrix = "bt601";
        break;
      case AVCOL_SPC_BT2020_NCL:
        matrix = "bt2020";
        break;
      case AVCOL_SPC_UNSPECIFIED:
        matrix = !info.is_still && (frame.height > 576 || frame.width > 1024) ? "bt709" : "bt601";
        info.notes.push_back(fmt::format("untagged, so the BT.{} matrix was guessed from its size. \"matrix\" sets it.",
                                         matrix.substr(2)));
        break;
      default:
        refuse_at({path}, "its matrix, {}, is not BT.601, BT.709 or BT.2020. If the tag is wrong, set \"matrix\".",
                  ffmpeg::av_color_space_name(frame.colorspace));
    }
  }
  if (matrix == "bt709") std::tie(coding.kr, coding.kb) = std::pair(0.2126, 0.0722);
  if (matrix == "bt2020") std::tie(coding.kr, coding.kb) = std::pair(0.2627, 0.0593);
}

std::array<double, 2> chroma_origin(const AVFrame& frame, const MediaHints& hints, std::array<int, 2> step,
                                    bool is_still) {
  AVChromaLocation location = frame.chroma_location;
  if (hints.chroma_siting == "centre" || (location == AVCHROMA_LOC_UNSPECIFIED && is_still))
    location = AVCHROMA_LOC_CENTER;
  if (hints.chroma_siting == "left" || location == AVCHROMA_LOC_UNSPECIFIED) location = AVCHROMA_LOC_LEFT;
  if (hints.chroma_siting == "top_left") location = AVCHROMA_LOC_TOPLEFT;
  int x = 0;  // In 256ths of the way across the luma samples that it covers.
  int y = 0;
  ffmpeg::avcodec_enum_to_chroma_pos(&x, &y, location);
  return {(step[0] - 1) * x / 256.0, (step[1] - 1) * y / 256.0};
}

Primaries primaries_of(const AVFrame& frame) {
  if (frame.color_primaries == AVCOL_PRI_BT2020) return kBt2020Primaries;
  if (frame.color_primaries == AVCOL_PRI_SMPTE170M) return kBt601Primaries525;
  if (frame.color_primaries == AVCOL_PRI_BT470BG) return kBt601Primaries625;
  return frame.color_primaries == AVCOL_PRI_SMPTE432 ? kP3Primaries : kBt709Primaries;
}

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

/// In linear light, over the grey whose code is half of full.
VideoFrame over_grey(const VideoFrame& frame, const CodeImage& alpha) {
  Planes rgb = rgb_planes(frame);
  const double grey = linear_from_srgb(128.0 / 255);
  for (Image& plane : rgb) {
    for (std::size_t i = 0; i < plane.size().area(); ++i) {
      const double light =
          std::lerp(grey, linear_from_srgb(plane.samples()[i]), alpha.samples()[i] / frame.coding.full_code());
      plane.samples()[i] = static_cast<float>(srgb_from_linear(light));
    }
  }
  return frame_from_planes(rgb, {.bits = frame.coding.bits, .is_rgb = true});
}

}  // namespace

FrameCoding coding_of(const AVFrame& frame, const MediaHints& hints, const std::string& path, ClipInfo& info) {
  const AVPixFmtDescriptor& layout = layout_of(frame);
  if (frame.color_trc == AVCOL_TRC_SMPTE2084 || frame.color_trc == AVCOL_TRC_ARIB_STD_B67) {
    refuse_at({path},
              "this is HDR (its transfer curve is {}), which limen cannot show truthfully. Tone-map it to SDR first.",
              frame.color_trc == AVCOL_TRC_SMPTE2084 ? "PQ" : "HLG");
  }
  if (has_flag(layout, AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER) || layout.comp[0].depth > 16) {
    refuse_at({path}, "its pixel format, {}, is not supported. Save it with 8 to 16 bits a sample.", layout.name);
  }
  FrameCoding coding{.bits = std::max(8, layout.comp[0].depth),
                     .is_rgb = has_flag(layout, AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL) || layout.nb_components < 3,
                     .chroma_step = {1 << layout.log2_chroma_w, 1 << layout.log2_chroma_h}};
  const bool untagged = hints.range == "auto" && frame.color_range == AVCOL_RANGE_UNSPECIFIED;
  coding.full_range = hints.range == "auto" ? frame.color_range == AVCOL_RANGE_JPEG || (untagged && coding.is_rgb)
                                            : hints.range == "full";
  if (!coding.is_rgb) {
    if (untagged) info.notes.emplace_back("untagged, so limited range was guessed. \"range\" sets it.");
    choose_matrix(frame, hints, path, coding, info);
    coding.chroma_origin = chroma_origin(frame, hints, coding.chroma_step, info.is_still);
  }
  info.primaries = primaries_of(frame);
  if (ffmpeg::av_frame_get_side_data(&frame, AV_FRAME_DATA_ICC_PROFILE) != nullptr)
    info.notes.emplace_back("its ICC profile is ignored.");
  if (frame.sample_aspect_ratio.num != 0 && frame.sample_aspect_ratio.num != frame.sample_aspect_ratio.den &&
      !info.is_still) {
    info.notes.emplace_back("its pixels are not square, and are shown one for one all the same.");
  }
  return coding;
}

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
  return over_grey(copy, alpha);
}

}  // namespace limen
