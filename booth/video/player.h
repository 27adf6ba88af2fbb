#pragma once

#include "booth/stage.h"
#include "journal/records.h"
#include "stimuli/media/frame_queue.h"

namespace limen {

/// Plays one clip by its timestamps. A frame that comes up more than a refresh after its time is late; one whose
/// successor is already due is dropped.
class Player {
 public:
  /// Starts decoding. A still is shown for `still_s`.
  Player(Stage& stage, std::unique_ptr<Clip> clip, const FrameRendering& rendering, double still_s);

  Size size() const { return size_; }
  /// True when enough is decoded to start.
  bool ready() const { return queue_.primed(); }

  /// Puts up the frame that is due, if there is a new one or `redraw` is set, and otherwise waits a moment. False once
  /// the clip is over. It allocates nothing, and reads no file.
  bool advance(Scene& scene, bool redraw = false);
  /// Goes on from the frame on the screen, after a pause.
  void resume();

  /// From the start of the clip.
  double position_s() const { return position_s_; }
  int frame_on_screen() const { return frame_on_screen_; }
  /// Redraws included.
  int frames_drawn() const { return counts_.frames + redraws_; }
  /// Adds this clip's frames to a count.
  void add_counts(TrialTiming& timing) const;

 private:
  Stage& stage_;
  Size size_;
  FrameRendering rendering_;
  double still_s_;
  FrameQueue queue_;

  double start_s_ = kMissing;
  double position_s_ = 0;
  double end_s_ = 0;
  int frame_on_screen_ = 0;
  int redraws_ = 0;
  TrialTiming counts_;
};

}  // namespace limen
