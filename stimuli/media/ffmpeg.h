#pragma once

// FFmpeg's functions, and owners for its handles. Only the decoder's own files include this.
extern "C" {
#include <libavcodec/avcodec.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <array>
#include <memory>
#include <mutex>
#include <string>

#include "core/system/platform.h"

// FFmpeg's libraries bring in some 150 others, and loading them takes longer than most commands do. So each is loaded
// when one of its functions is first called, and not with the program.
namespace limen::ffmpeg {

inline constexpr const char* kUtilLibrary = "libavutil.so." AV_STRINGIFY(LIBAVUTIL_VERSION_MAJOR);
inline constexpr const char* kCodecLibrary = "libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR);
inline constexpr const char* kFormatLibrary = "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);
inline constexpr const char* kFilterLibrary = "libavfilter.so." AV_STRINGIFY(LIBAVFILTER_VERSION_MAJOR);
inline constexpr const char* kScaleLibrary = "libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR);

#define LIMEN_FFMPEG_FUNCTION(library, name)                                                            \
  template <typename... Arguments>                                                                      \
  auto name(Arguments... arguments) {                                                                   \
    static const auto function = reinterpret_cast<decltype(&::name)>(library_function(library, #name)); \
    return function(arguments...);                                                                      \
  }                                                                                                     \
  static_assert(true)

LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_color_space_name);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_dict_free);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_dict_get);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_dict_set);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_frame_alloc);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_frame_free);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_frame_get_buffer);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_frame_get_side_data);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_freep);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_get_pix_fmt);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_log_set_level);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_malloc);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_opt_set_int);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_pix_fmt_count_planes);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_pix_fmt_desc_get);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_read_image_line2);
LIMEN_FFMPEG_FUNCTION(kUtilLibrary, av_strerror);

LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_packet_alloc);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_packet_free);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_packet_unref);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_parser_close);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_parser_init);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_parser_parse2);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_alloc_context3);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_default_get_buffer2);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_find_decoder);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_free_context);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_get_name);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_open2);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_parameters_to_context);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_receive_frame);
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, avcodec_send_packet);

LIMEN_FFMPEG_FUNCTION(kFormatLibrary, av_find_best_stream);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, av_find_input_format);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, av_guess_frame_rate);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, av_read_frame);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avformat_alloc_context);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avformat_close_input);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avformat_find_stream_info);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avformat_open_input);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avio_alloc_context);
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, avio_context_free);

LIMEN_FFMPEG_FUNCTION(kFilterLibrary, av_buffersink_get_frame);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, av_buffersrc_add_frame);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_get_by_name);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_graph_alloc);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_graph_config);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_graph_create_filter);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_graph_free);
LIMEN_FFMPEG_FUNCTION(kFilterLibrary, avfilter_link);

LIMEN_FFMPEG_FUNCTION(kScaleLibrary, sws_alloc_context);
LIMEN_FFMPEG_FUNCTION(kScaleLibrary, sws_freeContext);
LIMEN_FFMPEG_FUNCTION(kScaleLibrary, sws_init_context);
LIMEN_FFMPEG_FUNCTION(kScaleLibrary, sws_scale_frame);
LIMEN_FFMPEG_FUNCTION(kScaleLibrary, swscale_version);

// FFmpeg 6.1 moved a stream's side data, and made a flag of a frame's interlacing. Later versions drop the old ways.
#define LIMEN_FFMPEG_FROM_6_1 (LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100))
#if LIMEN_FFMPEG_FROM_6_1
LIMEN_FFMPEG_FUNCTION(kCodecLibrary, av_packet_side_data_get);
#else
LIMEN_FFMPEG_FUNCTION(kFormatLibrary, av_stream_get_side_data);
#endif

}  // namespace limen::ffmpeg

namespace limen {

template <typename Handle, void (*release)(Handle**)>
struct AvRelease {
  void operator()(Handle* handle) const { release(&handle); }
};

template <typename Handle, void (*release)(Handle**)>
using AvOwner = std::unique_ptr<Handle, AvRelease<Handle, release>>;

using AvFrame = AvOwner<AVFrame, ffmpeg::av_frame_free>;
using AvPacket = AvOwner<AVPacket, ffmpeg::av_packet_free>;

inline const AVPixFmtDescriptor& layout_of(const AVFrame& frame) {
  return *ffmpeg::av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
}

inline bool has_flag(const AVPixFmtDescriptor& layout, unsigned flag) { return (layout.flags & flag) != 0; }

inline bool is_interlaced(const AVFrame& frame) {
#if LIMEN_FFMPEG_FROM_6_1
  return (frame.flags & AV_FRAME_FLAG_INTERLACED) != 0;
#else
  return frame.interlaced_frame != 0;
#endif
}

/// Nine 32-bit numbers, or null.
inline const std::uint8_t* display_matrix_of(const AVStream& stream) {
#if LIMEN_FFMPEG_FROM_6_1
  const AVPacketSideData* data = ffmpeg::av_packet_side_data_get(
      stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  return data != nullptr ? data->data : nullptr;
#else
  return ffmpeg::av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr);
#endif
}

inline std::string av_message(int error) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  ffmpeg::av_strerror(error, text.data(), text.size());
  return text.data();
}

/// FFmpeg would otherwise write to standard error.
inline void silence_ffmpeg() {
  static std::once_flag silenced;
  std::call_once(silenced, [] { ffmpeg::av_log_set_level(AV_LOG_QUIET); });
}

}  // namespace limen
