#pragma once

#include "booth/clip_store.h"
#include "booth/triggers.h"
#include "engine/input.h"
#include "engine/tones.h"
#include "protocols/protocol.h"

namespace limen {

/// The keys and buttons of a task's choices.
class AnswerKeys {
 public:
  /// Refuses a name that no key has, Esc, and a key that two choices share.
  explicit AnswerKeys(const Method& method);

  /// A key that is held down repeats only for a choice that is a step. Allocates nothing.
  std::optional<int> choice_of(const Event& event) const;
  bool uses_a_joystick() const;
  /// True when some choice has joystick buttons alone.
  bool needs_a_joystick() const;

 private:
  struct Binding {
    Button button;
    int choice;
    bool repeats;
  };

  std::vector<Binding> bindings_;
};

/// Makes the checks of AnswerKeys for every condition. It needs no window.
void require_answer_keys(const Protocol& protocol);

/// What a protocol needs besides the screen and the keyboard.
class Devices {
 public:
  /// Refuses when there is no sound device for its tones, or no joystick for its answers, and a trigger port that
  /// cannot be opened.
  Devices(const Protocol& protocol, Input& input, TriggerSettings triggers = {});

  Triggers& triggers() { return triggers_; }
  ClipStore& clips() { return clips_; }

  /// Only for a task that has tones.
  void play(Tone tone) { tones_.value().play(tone); }

 private:
  std::optional<Tones> tones_;
  Triggers triggers_;
  ClipStore clips_;
};

}  // namespace limen
