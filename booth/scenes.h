#pragma once

#include "booth/clip_store.h"
#include "engine/renderer.h"
#include "engine/style.h"
#include "session/observer.h"
#include "stimuli/media/frame_queue.h"

namespace limen {

Surround surround_of(const Plan& plan);
/// "temporal", "static" or "off".
Dither dither_named(std::string_view name);
inline Dither dither_of(const Plan& plan) { return dither_named(plan.protocol().viewing.text("dither")); }

/// The scenes of one trial of patches. The window, `preview` and `replay` all draw them from here, so they give the
/// same pixels.
class TrialScenes {
 public:
  /// Gives the trial's movies to the renderer.
  TrialScenes(const Plan& plan, const Style& style, Renderer& renderer, const Question& question, PatchTrial trial,
              std::uint64_t seed);

  /// Its areas are on the screen.
  const PatchTrial& trial() const { return trial_; }
  Timeline& timeline() { return trial_.timeline; }
  /// Before, between and after the stimuli.
  const Scene& blank() const { return blank_; }
  /// Allocates nothing. A clip never goes back. With `time_s`, what is up at this refresh is shown as it is at that
  /// time from its onset.
  const Scene& at(Refresh refresh, std::optional<double> time_s = std::nullopt);

  /// Starts decoding any clips, from the store. Without this, at() opens their files.
  void open_clips(const ClipStore& store);
  /// True when enough of each clip is decoded to start.
  bool ready() const;
  /// The frames of clips that were passed over.
  int dropped_frames() const { return dropped_frames_; }

 private:
  /// One playing of a clip, which fills one of the renderer's slots.
  struct Playing {
    int movie;
    int interval;
    int slot;
    const Footage* footage;
    std::unique_ptr<FrameQueue> queue;
    std::optional<VideoFrame> shown;
  };

  Playing* playing_of(const Appearance& appearance);
  /// To a refresh of its own, or with `time_s` to that time.
  void advance(Playing& playing, Refresh refresh, std::optional<double> time_s);

  Renderer& renderer_;
  PatchTrial trial_;
  std::vector<Playing> playings_;
  int dropped_frames_ = 0;
  std::vector<std::uint64_t> dither_seeds_;
  Scene blank_;
  /// The boxes of `blank_`, with the photodiode's square white.
  std::vector<Box> lit_boxes_;
  Scene scene_;
};

/// The surround with the progress bar and the photodiode's square, as far as a condition asks for them.
Scene backdrop(const Plan& plan, int condition, const Style& style, double progress, bool stimulus_is_up);

/// `blank` with a tick or a cross in place of the fixation mark.
Scene feedback_scene(const Style& style, Scene blank, bool correct);

}  // namespace limen
