#include "core/text.h"
#include "tasks/parts.h"

namespace limen {
namespace {

/// The key that an answer's name suggests, if any: an arrow, a letter or a digit.
std::vector<std::string> own_keys(const std::string& name) {
  std::string key = lowercase(name);
  const bool is_single = key.size() == 1;
  if (is_single && key[0] >= '0' && key[0] <= '9') return {key, "Keypad " + key};
  if (!contains({"left", "right", "up", "down"}, key) && !(is_single && key[0] >= 'a' && key[0] <= 'z')) return {};
  key[0] = static_cast<char>(key[0] - 'a' + 'A');
  return {key};
}

std::vector<Choice> named_choices(const Settings& settings) {
  const std::vector<std::string> names = settings.value("answers").texts();
  std::vector<Choice> choices;
  for (const std::string& name : names) {
    if (trim(name).empty() || contains(names_of(choices), name))
      refuse_at(settings.place("answers"), "each answer needs a name of its own.");
    std::vector<std::string> keys = own_keys(name);
    if (keys.empty() && !contains(names, std::to_string(choices.size() + 1))) keys = digit_keys(count_of(choices));
    choices.push_back({name, std::move(keys), name});
  }
  if (choices.size() < 2) refuse_at(settings.place("answers"), "give at least two answers.");
  return choices;
}

Task make_identification(const Settings& settings) {
  const std::string& parameter = settings.text("parameter");
  const bool by_sign = settings.has("signs");
  if (by_sign == settings.has("values")) {
    refuse_at(settings.place(),
              "give either \"values\", the value of {0} for each answer, or \"signs\", such as [1, -1], if the "
              "procedure is to move {0} to either side of \"centre\".",
              parameter);
  }
  if (!by_sign && settings.given("centre")) refuse_at(settings.place("centre"), "this is only used with \"signs\".");
  Task task{
      .choices = named_choices(settings), .instructions = "Which was it? Guess if you must.", .named_key = parameter};
  const char* key = by_sign ? "signs" : "values";
  const Json& values = settings.value(key);
  if (values.size() != task.choices.size())
    refuse_at(settings.place(key), "give one for each of the {} answers.", task.choices.size());
  for (int i = 0; i < count_of(values); ++i) {
    const Json& value = values.items()[i];
    Patch patch{"A", true};
    if (by_sign) {
      patch.level_gain = value.number();
      patch.level_offset = settings.number("centre");
    } else {
      patch.changes = Json::object({{parameter, value}});
      patch.changes_place = settings.place(key);
    }
    task.arrangements.push_back({task.choices[i].name, {patch}, i});
  }
  task.guess = 1.0 / count_of(values);
  task.must_track = by_sign ? parameter : "";
  task.rises_with_level = by_sign;
  task.methods = std::string("one stimulus was shown, and the observer named it: {answers} where {parameter} was ") +
                 (by_sign ? "{centre} plus the level times {signs}. " : "{values}. ");
  return task;
}

}  // namespace

TaskKind identification_kind() {
  const Parameters own{
      Parameter::text("parameter", {}, "The stimulus key that differs from answer to answer.").required(),
      Parameter::texts("answers", Json::array({"left", "right"}),
                       "Their names. Left, right, up and down are on the arrow keys, a letter or a digit is on its own "
                       "key, and any others are on the digits in order."),
      Parameter::list("values", "The parameter's value for each answer. The procedure moves some other key."),
      Parameter::numbers("signs", {}, "",
                         "In place of values: the parameter is centre plus the level times the answer's sign.")
          .within(-1e9, 1e9),
      Parameter::number("centre", 0, "", "See signs.").within(-1e9, 1e9),
  };
  return {
      {"identification",
       "One patch, which the observer names: tilted left or right, drifting up or down, a gap on one of four sides.",
       task_parameters() + own},
      make_identification};
}

}  // namespace limen
