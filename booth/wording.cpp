#include "booth/wording.h"

#include <optional>

#include "core/name_index.h"
#include "core/text.h"
#include "engine/fonts.h"

namespace limen {
namespace {

std::string keys_of(const Task& task) {
  switch (task.form) {
    case AnswerForm::kGrade:
      return "Click a grade, or press 1 to 5. Enter confirms.";
    case AnswerForm::kMarks:
      return "Click on each line, or use 1 to 5, Up and Down; Left and Right choose the line. Enter confirms.";
    case AnswerForm::kSlider:
      return "Move the slider with the mouse, Up and Down, 1 to 5, or a joystick.";
    default:
      return key_line(task.choices);
  }
}

}  // namespace

Wording::Wording(const Protocol& protocol) {
  NameIndex sentences;
  NameIndex key_lines;
  for (const Method* method : protocol.methods()) {
    sentences.add(method->task.instructions);
    key_lines.add(keys_of(method->task));
  }
  const Settings& general = protocol.general;
  instructions = general.has("instructions") ? general.text("instructions") : join(sentences.names(), "\n");
  keys = general.has("messages.keys") ? general.text("messages.keys") : join(key_lines.names(), "\n");
}

std::vector<std::string> font_warnings(const Protocol& protocol) {
  std::vector<std::string> warnings;
  std::optional<Fonts> fonts;
  for (const Settings* settings : {&protocol.general, &protocol.task, &protocol.procedure}) {
    for (const Parameter& parameter : settings->declared()) {
      const Json& value = settings->value(parameter.name);
      if (parameter.type != Parameter::Type::kTexts && !(parameter.type == Parameter::Type::kText && value.is_text()))
        continue;
      const std::string text = value.is_text() ? value.text() : join(value.texts(), "\n");
      if (character_count(text) == text.size()) continue;
      if (!fonts) fonts.emplace();
      if (fonts->can_draw(text)) continue;
      warnings.push_back(settings->place(parameter.name).prefix() +
                         "no installed font has all of these letters, so the observer would see empty boxes. "
                         "Install one, such as fonts-noto-core or fonts-noto-cjk.");
    }
  }
  return warnings;
}

}  // namespace limen
