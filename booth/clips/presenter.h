#pragma once

#include <functional>

#include "booth/devices.h"
#include "booth/video/player.h"
#include "engine/scales.h"
#include "session/observer.h"

namespace limen {

/// Shows one trial's pictures or clips at the window, and keeps their times. What every way of answering is built on.
class Presenter {
 public:
  /// Told of each event while something plays. True ends the playing.
  using Ends = std::function<bool(const Event&)>;

  /// `pause` is called when the stage is interrupted, and returns when the observer wants to go on.
  Presenter(const Plan& plan, Stage& stage, Devices& devices, const Question& question, std::uint64_t seed,
            std::string keys, std::function<void()> pause);

  const Question& question() const { return question_; }
  const ClipTrial& trial() const { return trial_; }
  const Method& method() const { return *trial_.item->method; }
  const Settings& procedure() const { return method().procedure_settings; }
  bool is_still() const { return trial_.facts->frame_rate_hz == 0; }
  Stage& stage() { return stage_; }
  FrameLog& log() { return log_; }
  ScaleText scale_text() const;

  Scene blank() const;
  Scene grey_scene(const std::string& label) const;
  /// Puts the question and the keys in the middle of a blank.
  void add_question(Scene& scene) const;
  /// As clip_scene() gives it.
  Scene scene(int interval, int chosen = 0) const;

  void pause() { pause_(); }
  /// Waits for the clips that are played from memory, and then forgets the presses so far.
  void load_clips();
  /// Starts on those of the next trial.
  void load_following();
  Player open_player(int interval);
  std::unique_ptr<Clip> open_clip(const ClipView& view) const { return devices_.clips().open(*view.footage()); }

  // Each of these is false when the stage was interrupted.
  /// Until `grey_s` after `start_s`, and until the player is ready.
  bool hold_grey(const Player& next, const Scene& scene, double start_s, double grey_s,
                 const std::function<void(const Event&)>& on_event = {});
  /// One interval, after its grey field. Presses from before its first frame are not given to `ends`.
  bool play(int interval, bool follows_a_clip, const Ends& ends = {});
  bool play_in_order(const Ends& ends = {});

  /// Calls `show` until it is not interrupted, with a pause between. Only the last showing is logged.
  void until_whole(const std::function<bool()>& show);
  /// Keeps up the page that `page` draws, afresh after each event, until `answers` is true of one. Presses
  /// from before it came up are forgotten, except for a choice, whose time runs from the first onset.
  void ask(const std::function<void(Scene&)>& page, const Ends& answers);
  /// A choice was made by this event.
  void note_choice(const Event& event) { note_answer(event, log_.onsets_s().front()); }
  /// Sends the answer's trigger, unless it was a slider's.
  Response response(Answer answer);

 private:
  FrameLog fresh_log();
  void note_answer(const Event& event, double asked_s);

  const Plan& plan_;
  ClipTrial trial_;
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
