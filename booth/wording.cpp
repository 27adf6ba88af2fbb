#include "booth/wording.h"

#include <optional>

#include "core/name_index.h"
#include "core/text.h"
#include "engine/fonts.h"

namespace limen {
namespace {

std::string grade_keys(const RatingRules& rules) {
  const int highest = rules.lowest_grade + count_of(rules.labels) - 1;
  if (rules.lowest_grade < 0 || highest > 9) return "Click a grade, or use Up and Down. Enter confirms.";
  return fmt::format("Click a grade, or press {} to {}. Enter confirms.", rules.lowest_grade, highest);
}

std::string choice_keys(const Method& method) {
  const Settings& procedure = method.procedure_settings;
  std::string keys = key_line(method.task.choices);
  if (method.task.rating.viewing == Viewing::kToggled) {
    if (procedure.boolean("with_reference")) keys += "      Up: show the reference";
    keys += "      Enter: choose the one shown";
  }
  if (procedure.declares("replay") && procedure.boolean("replay"))
    keys += "      R, once they have gone: see them again";
  return keys;
}

std::string keys_of(const Method& method) {
  const std::string digits = fmt::format("1 to {}", std::min(9, count_of(method.task.rating.labels)));
  switch (method.task.form) {
    case AnswerForm::kGrade:
      return grade_keys(method.task.rating);
    case AnswerForm::kMark:
      return fmt::format("Click on the line, or use {}, Up and Down. Enter confirms.", digits);
    case AnswerForm::kMarks:
      return fmt::format("Click on each line, or use {}, Up and Down; Left and Right choose the line. Enter confirms.",
                         digits);
    case AnswerForm::kSlider:
      return fmt::format("Move the slider with the mouse, Up and Down, {}, or a joystick.", digits);
    case AnswerForm::kPanel:
      return fmt::format(
          "Click a button to see it, and then its line to mark it. Or use Left and Right, Space to play and to stop, "
          "and {}, Up and Down. Enter confirms.",
          digits);
    default:
      return choice_keys(method);
  }
}

}  // namespace

Wording::Wording(const Protocol& protocol) {
  NameIndex sentences;
  NameIndex key_lines;
  for (const Method* method : protocol.methods()) {
    sentences.add(method->task.instructions);
    key_lines.add(keys_of(*method));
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
      if (value.is_null() || (parameter.type != Parameter::Type::kTexts && parameter.type != Parameter::Type::kText))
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
