#pragma once

#include "booth/frame_log.h"
#include "booth/stage.h"
#include "booth/video/clips_in_step.h"
#include "stimuli/media/cadence.h"

namespace limen {

/// Plays one clip, or several in step, each frame at the refresh that its Cadence gives it. A frame that comes up after
/// that is late; one whose time is over before it can come up is dropped.
class Player {
 public:
  /// Starts decoding. Each clip fills the renderer's slot of its own number. A still is shown for `still_s`. `after`
  /// takes their place at the end.
  Player(Stage& stage, FrameLog& log, std::vector<PlayedClip> clips, double still_s, Scene after);

  /// True when enough is decoded to start.
  bool ready() const { return clips_.primed(); }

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
  Scene after_;
  ClipsInStep clips_;
  Cadence cadence_;

  std::optional<ClipsInStep::Moment> next_;
  /// The clock's refresh at the clip's start.
  std::int64_t origin_ = 0;
  double position_s_ = 0;
  double end_s_ = 0;
  int frame_on_screen_ = 0;
  int frames_drawn_ = 0;
  double slowest_draw_s_ = 0;
};

}  // namespace limen
