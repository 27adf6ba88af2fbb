#pragma once

#include "engine/renderer.h"
#include "stimuli/media/frame_queue.h"

namespace limen {

struct PlayedClip {
  std::unique_ptr<Clip> clip;
  FrameRendering rendering;
};

/// Clips on one clock, each decoded by its own thread. Time moves only when every clip has the frame for it, so one
/// that is slow holds back the others, and they never drift apart.
class ClipsInStep {
 public:
  /// A time in which no clip changes its frame.
  struct Moment {
    double time_s;
    double end_s;
    /// The highest number among the frames.
    int index;
  };

  ClipsInStep(std::vector<PlayedClip> clips, double still_s);

  /// The highest; 0 for stills.
  double frame_rate_hz() const { return frame_rate_hz_; }
  bool primed() const;
  /// Goes to the next moment. Nothing once any clip is over.
  std::optional<Moment> step();
  /// True when a frame that has not been uploaded ends with this moment.
  bool would_lose_a_frame() const;
  /// Gives the renderer the frames that it lacks, each clip's in the slot of its number.
  void upload(Renderer& renderer);

 private:
  struct Stream {
    std::unique_ptr<FrameQueue> queue;
    FrameRendering rendering;
    double still_s = 0;
    /// The current frame, until it is uploaded.
    std::optional<VideoFrame> waiting;
    int index = 0;
    double end_s = 0;
  };

  bool ends_now(const Stream& stream) const;

  std::vector<Stream> streams_;
  double frame_rate_hz_ = 0;
  double end_s_ = 0;
};

}  // namespace limen
