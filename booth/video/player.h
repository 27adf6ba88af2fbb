#pragma once

#include "booth/frame_log.h"
#include "booth/stage.h"
#include "stimuli/media/cadence.h"
#include "stimuli/media/frame_queue.h"

namespace limen {

/// Plays one clip, each frame at the refresh that its Cadence gives it. A frame that comes up after that is late; one
/// whose time is over before it can come up is dropped.
class Player {
 public:
  /// Starts decoding. A still is shown for `still_s`. `after` takes the clip's place at its end.
  Player(Stage& stage, FrameLog& log, std::unique_ptr<Clip> clip, const FrameRendering& rendering, double still_s,
         Scene after);

  Size size() const { return size_; }
  /// True when enough is decoded to start.
  bool ready() const { return queue_.primed(); }

  /// Puts up the next frame if it is nearly due, or this one again if `redraw` is set and there is time; otherwise it
  /// waits a moment. False once the clip is over. It allocates nothing, and reads no file.
  bool advance(Scene& scene, bool redraw = false);
  /// Takes the clip off the screen before its end.
  void stop();
  /// Goes on after that, from the frame that was on the screen.
  void resume(const Scene& scene);

  /// From the start of the clip.
  double position_s() const { return position_s_; }
  int frame_on_screen() const { return frame_on_screen_; }
  /// Redraws included.
  int frames_drawn() const { return frames_drawn_; }

 private:
  std::int64_t refresh_of(double time_s) const { return origin_ + cadence_.refresh_of(time_s); }
  /// Fetches the next frame, and passes over those that are too late.
  void fetch();
  /// Shows the next frame, or `after_` at the end.
  bool show_next(Scene& scene, std::optional<std::int64_t> due);
  void anchor(const Flip& flip, double time_s);

  Stage& stage_;
  FrameLog& log_;
  Size size_;
  FrameRendering rendering_;
  double still_s_;
  Scene after_;
  Cadence cadence_;
  FrameQueue queue_;

  std::optional<VideoFrame> next_;
  /// The clock's refresh at the clip's start.
  std::int64_t origin_ = 0;
  double position_s_ = 0;
  double end_s_ = 0;
  int frame_on_screen_ = 0;
  int frames_drawn_ = 0;
  double slowest_draw_s_ = 0;
};

}  // namespace limen
