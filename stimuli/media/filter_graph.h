#pragma once

#include <vector>

#include "stimuli/media/ffmpeg.h"

namespace limen {

/// One of FFmpeg's filters, with its inputs and its output. The output may run behind the inputs.
class FilterGraph {
 public:
  /// Every input takes frames of the size and format of `first`.
  FilterGraph(const char* filter, const char* arguments, const AVFrame& first, AVRational time_base, int inputs = 1);

  /// Null marks the end.
  void push(AvFrame frame, int input = 0);
  /// Null when it needs more input, or has ended.
  AvFrame pull();

 private:
  void require(int error) const;

  const char* filter_;
  AvOwner<AVFilterGraph, ffmpeg::avfilter_graph_free> graph_;
  std::vector<AVFilterContext*> sources_;
  AVFilterContext* sink_ = nullptr;
};

/// The number that a filter attached to a frame under `key`. It is missing where the filter had none to give.
double measurement_of(const AVFrame& frame, const char* key);

}  // namespace limen
