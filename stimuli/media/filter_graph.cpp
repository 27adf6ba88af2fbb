#include "stimuli/media/filter_graph.h"

#include "core/error.h"
#include "core/numbers.h"
#include "core/text.h"

namespace limen {

void FilterGraph::require(int error) const {
  if (error < 0) fail("FFmpeg's {} filter failed: {}.", filter_, av_message(error));
}

FilterGraph::FilterGraph(const char* filter, const char* arguments, const AVFrame& first, AVRational time_base,
                         int inputs)
    : filter_(filter), graph_(ffmpeg::avfilter_graph_alloc()) {
  silence_ffmpeg();
  const auto add = [&](const char* name, const char* its_arguments) {
    const AVFilter* kind = ffmpeg::avfilter_get_by_name(name);
    require(kind != nullptr ? 0 : AVERROR_FILTER_NOT_FOUND);
    AVFilterContext* added = nullptr;
    require(ffmpeg::avfilter_graph_create_filter(&added, kind, name, its_arguments, nullptr, graph_.get()));
    return added;
  };
  const std::string format = fmt::format("video_size={}x{}:pix_fmt={}:time_base={}/{}", first.width, first.height,
                                         first.format, time_base.num, time_base.den);
  AVFilterContext* middle = add(filter, arguments);
  for (int input = 0; input < inputs; ++input)
    require(ffmpeg::avfilter_link(sources_.emplace_back(add("buffer", format.c_str())), 0, middle, input));
  sink_ = add("buffersink", nullptr);
  require(ffmpeg::avfilter_link(middle, 0, sink_, 0));
  require(ffmpeg::avfilter_graph_config(graph_.get(), nullptr));
}

void FilterGraph::push(AvFrame frame, int input) {
  require(ffmpeg::av_buffersrc_add_frame(sources_.at(input), frame.get()));
}

AvFrame FilterGraph::pull() {
  AvFrame frame(ffmpeg::av_frame_alloc());
  const int error = ffmpeg::av_buffersink_get_frame(sink_, frame.get());
  if (error == AVERROR(EAGAIN) || error == AVERROR_EOF) return nullptr;
  require(error);
  return frame;
}

double measurement_of(const AVFrame& frame, const char* key) {
  const AVDictionaryEntry* entry = ffmpeg::av_dict_get(frame.metadata, key, nullptr, 0);
  return entry != nullptr ? parse_number(entry->value).value_or(kMissing) : kMissing;
}

}  // namespace limen
