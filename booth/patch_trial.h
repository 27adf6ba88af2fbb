#pragma once

#include <optional>

#include "booth/devices.h"
#include "booth/frame_log.h"
#include "booth/scenes.h"
#include "booth/stage.h"

namespace limen {

/// Plays the timeline of one showing at the window, and takes the answer.
class PatchTrialView {
 public:
  /// Makes the stimuli and gives them to the renderer, so that the frames have nothing left to prepare.
  PatchTrialView(const Plan& plan, Stage& stage, Devices& devices, const Question& question, const Staging& staging);

  /// About the trial before this one.
  void show_feedback(bool correct, double seconds);
  /// The gap, the timeline and the wait for an answer. Nothing when the stage is interrupted before there is one.
  std::optional<Response> present_to(Listener& listener);
  /// True once any of the stimulus has been on the screen.
  bool was_seen() const { return !log_.onsets_s().empty(); }

 private:
  void stage_trial();
  /// Each is false when the stage was interrupted.
  bool load_clips();
  bool show_gap();
  bool show_adaptor();
  void play(Listener& listener);
  /// Shows one refresh, and notes what began or ended with it. Returns how many of those after it to pass over.
  Refresh show(Refresh refresh, bool is_timed);
  void note_timing();
  /// True when the event is the answer.
  bool take(const Event& event);
  /// Makes the stimulus again if the observer has moved its level, and says whether it did.
  bool follow_setting();

  const Plan& plan_;
  Stage& stage_;
  Devices& devices_;
  /// In an adjustment, its level is the one on the screen.
  Question question_;
  Staging staging_;
  const Method& method_;
  AnswerKeys keys_;
  bool sounds_intervals_;
  std::unique_ptr<TrialScenes> scenes_;

  Response response_;
  bool has_answer_ = false;
  FrameLog log_;
  /// Where the observer has moved the level to, on its axis; missing until they have.
  double position_ = kMissing;
};

}  // namespace limen
