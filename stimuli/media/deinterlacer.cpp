#include "stimuli/media/deinterlacer.h"

#include "core/error.h"

namespace limen {
namespace {

void require_filter(int error) {
  if (error < 0) fail("deinterlacing failed: {}.", av_message(error));
}

}  // namespace

Deinterlacer::Deinterlacer(const AVFrame& first, AVRational time_base) : graph_(ffmpeg::avfilter_graph_alloc()) {
  const auto add = [&](const char* name, const char* arguments, AVFilterContext* after) {
    AVFilterContext* filter = nullptr;
    require_filter(ffmpeg::avfilter_graph_create_filter(&filter, ffmpeg::avfilter_get_by_name(name), name, arguments,
                                                        nullptr, graph_.get()));
    if (after != nullptr) require_filter(ffmpeg::avfilter_link(after, 0, filter, 0));
    return filter;
  };
  const std::string format = fmt::format("video_size={}x{}:pix_fmt={}:time_base={}/{}", first.width, first.height,
                                         first.format, time_base.num, time_base.den);
  source_ = add("buffer", format.c_str(), nullptr);
  sink_ = add("buffersink", nullptr, add("bwdif", "mode=send_frame", source_));
  require_filter(ffmpeg::avfilter_graph_config(graph_.get(), nullptr));
}

void Deinterlacer::push(AvFrame frame) { require_filter(ffmpeg::av_buffersrc_add_frame(source_, frame.get())); }

AvFrame Deinterlacer::pull() {
  AvFrame frame(ffmpeg::av_frame_alloc());
  const int error = ffmpeg::av_buffersink_get_frame(sink_, frame.get());
  if (error == AVERROR(EAGAIN) || error == AVERROR_EOF) return nullptr;
  require_filter(error);
  return frame;
}

}  // namespace limen
