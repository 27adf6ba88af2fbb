#pragma once

#include "stimuli/media/ffmpeg.h"

namespace limen {

/// FFmpeg's bwdif filter, giving one frame for each frame. Its output runs a frame behind its input.
class Deinterlacer {
 public:
  Deinterlacer(const AVFrame& first, AVRational time_base);

  /// Null marks the end.
  void push(AvFrame frame);
  /// Null when it needs more input, or has ended.
  AvFrame pull();

 private:
  AvOwner<AVFilterGraph, ffmpeg::avfilter_graph_free> graph_;
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
};

}  // namespace limen
