#include "booth/devices.h"

#include <algorithm>

#include "core/text.h"

namespace limen {

AnswerKeys::AnswerKeys(const Method& method) {
  const std::vector<Choice>& choices = method.task.choices;
  for (int i = 0; i < count_of(choices); ++i) {
    const Place place = method.answer_settings().place("keys").child(choices[i].name);
    for (const std::string& name : choices[i].keys) {
      const std::optional<Button> button = button_named(name);
      if (!button) {
        refuse_at(
            place,
            "no key or button is named \"{}\".{}\n  Keys have SDL's names, such as \"F\", \"Left\", \"Space\" and "
            "\"Keypad 1\". Buttons are \"Mouse left\", \"Mouse right\", \"Joystick 1\" and so on.",
            name, suggestion(name, button_names()));
      }
      if (button == button_named("Escape")) refuse_at(place, "Esc pauses the run, so it cannot be an answer.");
      for (const Binding& other : bindings_) {
        if (other.button == *button && other.choice != i)
          refuse_at(place, "\"{}\" is a key of the answer \"{}\" too.", name, choices[other.choice].name);
      }
      bindings_.push_back({*button, i, choices[i].step != 0});
    }
  }
}

std::optional<int> AnswerKeys::choice_of(const Event& event) const {
  for (const Binding& binding : bindings_) {
    if (binding.repeats ? event.repeats(binding.button) : event.presses(binding.button)) return binding.choice;
  }
  return std::nullopt;
}

bool AnswerKeys::uses_a_joystick() const {
  return std::any_of(bindings_.begin(), bindings_.end(), [](const Binding& b) { return b.button.is_joystick(); });
}

bool AnswerKeys::needs_a_joystick() const {
  return std::any_of(bindings_.begin(), bindings_.end(), [&](const Binding& one) {
    return std::all_of(bindings_.begin(), bindings_.end(),
                       [&](const Binding& other) { return other.choice != one.choice || other.button.is_joystick(); });
  });
}

void require_answer_keys(const Protocol& protocol) {
  for (const Method* method : protocol.methods()) const AnswerKeys keys(*method);
}

Devices::Devices(const Protocol& protocol, Input& input, TriggerSettings triggers) : triggers_(std::move(triggers)) {
  for (const Method* method : protocol.methods()) {
    const Settings& task = method->answer_settings();
    const AnswerKeys keys(*method);
    if (keys.uses_a_joystick() || method->task.form == AnswerForm::kSlider) input.listen_to_joysticks();
    if (keys.needs_a_joystick() && input.joystick_count() == 0)
      refuse_at(task.place("keys"), "an answer needs a joystick or a response box, and none is plugged in.");
    if (!tones_ && task.declares("tones.intervals") &&
        (task.boolean("tones.intervals") || task.boolean("tones.feedback")))
      tones_.emplace();
  }
}

}  // namespace limen
