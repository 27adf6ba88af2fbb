#pragma once

#include <functional>

#include "booth/devices.h"
#include "booth/video/player.h"
#include "engine/scales.h"
#include "session/observer.h"

namespace limen {

/// One presentation of a rating study at the window.
class RatingTrialView {
 public:
  /// `pause` is called when the stage is interrupted, and returns when the observer wants to go on.
  RatingTrialView(const Plan& plan, Stage& stage, Devices& devices, const Question& question, std::uint64_t seed,
                  std::string keys, std::function<void()> pause);

  /// The clips, and then the scale. A pause during the clips starts them again.
  Response show_and_ask();
  /// The clip with the slider, which starts at `value` and leaves its last there. After a pause the clip goes
  /// on.
  Response follow_slider(double& value, Listener& listener);

 private:
  Player open_player(bool is_test);
  Scene blank() const;
  Scene clip_scene(const Player& player) const;
  Scene grey_scene(const std::string& label) const;
  /// Each is false when the stage was interrupted.
  bool load_clips();
  /// Until `grey_s` after `start_s`, and until the player is ready.
  bool hold_grey(const Player& next, const Scene& scene, double start_s, double grey_s,
                 const std::function<void(const Event&)>& on_event = {});
  bool play_in_order();
  bool play_at_will();
  void ask(Scale& scale);
  FrameLog fresh_log();

  const Plan& plan_;
  ClipTrial trial_;
  const Task& task_;
  const Settings& procedure_;
  Stage& stage_;
  Devices& devices_;
  Question question_;
  std::uint64_t seed_;
  std::string keys_;
  std::function<void()> pause_;
  FrameLog log_;
  TrialTiming timing_;
};

}  // namespace limen
