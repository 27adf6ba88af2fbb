#pragma once

#include <functional>
#include <optional>

#include "booth/scenes.h"
#include "booth/stage.h"

namespace limen {

/// One threshold trial at the window.
class ThresholdTrialView {
 public:
  /// Makes the stimulus and gives it to the renderer, so that the frames have nothing left to prepare.
  ThresholdTrialView(const Plan& plan, Stage& stage, const Question& question, std::uint64_t seed);

  /// About the trial before this one.
  void show_feedback(bool correct, double seconds);
  /// The gap, the stimulus and the wait for an answer. Nothing when the stage is interrupted before there is one.
  std::optional<Judgement> present(const std::function<void(const Judgement&)>& answered);

 private:
  ThresholdTrialView(const Plan& plan, Stage& stage, const Question& question, std::uint64_t seed,
                     const StimulusPair& pair);
  std::optional<Response> response_to(const Event& event) const;

  const Protocol& protocol_;
  Stage& stage_;
  TrialScenes scenes_;
  std::string stimulus_hash_;
};

/// `blank` with a tick or a cross in place of the fixation mark.
Scene feedback_scene(const Style& style, Scene blank, bool correct);

}  // namespace limen
