#include "protocols/reference.h"

#include "core/text.h"
#include "protocols/observers.h"
#include "protocols/protocol.h"
#include "stimuli/inputs/generators.h"
#include "stimuli/layers/layer.h"

namespace limen {
namespace {

std::string parameter_row(const Parameter& p) {
  std::string fallback = p.fallback.is_null() ? "" : "`" + replace_all(p.fallback.dump(), ",\"", ", \"") + "`";
  if (p.is_required) fallback = "required";
  // A bound of a billion is there to stop nonsense, and says nothing to a reader.
  std::string allowed =
      replace_all(replace_all(p.allowed(), " from -1000000000 to 1000000000", ""), ", up to 1000000000", "");
  return fmt::format("| `{}` | {} | {} | {} | {} |\n", p.name, fallback, p.unit,
                     replace_all(std::move(allowed), "one of ", ""), p.help);
}

template <typename Entry>
std::string tables_of(const std::vector<Entry>& registry) {
  return kind_tables({registry.begin(), registry.end()});
}

}  // namespace

std::string parameter_table(const Parameters& parameters) {
  std::string text = "| Key | Default | Unit | Allowed | Meaning |\n|---|---|---|---|---|\n";
  for (const Parameter& parameter : parameters) text += parameter_row(parameter);
  return text + "\n";
}

std::string kind_tables(const std::vector<Kind>& kinds) {
  std::string text;
  std::vector<std::string> rows;
  for (const Kind& kind : kinds) {
    Parameters own;
    std::vector<std::string> repeated;
    for (const Parameter& parameter : kind.parameters) {
      if (contains(rows, parameter_row(parameter))) {
        repeated.push_back("`" + parameter.name + "`");
      } else {
        rows.push_back(parameter_row(parameter));
        own.push_back(parameter);
      }
    }
    text += fmt::format("### `{}`\n\n{}\n\n", kind.name, kind.help);
    if (!repeated.empty()) text += fmt::format("As above: {}.\n\n", join(repeated, ", "));
    if (!own.empty()) text += parameter_table(own);
  }
  return text;
}

std::string protocol_reference() {
  std::string text =
      "# Protocol reference\n\n"
      "`limen describe protocol` makes this page from the program's own declarations.\n\n"
      "A protocol is one JSON object, and may have `//` and `/* */` comments. Only `stimulus` is required. Paths are "
      "relative\n"
      "to the protocol. A dotted key can also be written as a nested object: `\"cr1.contrast\": 0.04` or\n"
      "`\"cr1\": {\"contrast\": 0.04}`. In `stimulus`, `task` and `procedure`, `type` chooses among the kinds "
      "below.\n\n"
      "## Top level\n\n" +
      parameter_table(general_parameters());
  text += "## `observers.record`\n\nEach entry has a name of your own, such as `age`, and these keys:\n\n" +
          parameter_table(observer_field_parameters());
  text += "## `viewing`\n\n" + parameter_table(viewing_parameters());
  text +=
      "## `conditions` and `vary`\n\n"
      "`conditions` is a list of objects, or the path of a table (CSV or .xlsx) with one column for each key. A "
      "condition "
      "overrides\n"
      "stimulus keys by their dotted names; `texture.seed` reaches into a generator. It overrides the task's and the\n"
      "procedure's as `task.duration_s` or `procedure.start`, except those that hold for the whole run. `vary` crosses "
      "lists of values "
      "with each\n"
      "other and with the conditions: `{\"cr1.contrast\": [0, 0.02], \"cr1.frequency_cpd\": [0, 2, 3]}`. Conditions "
      "that are the\n"
      "same collapse into one, except rated conditions with names of their own. A condition also takes:\n\n" +
      parameter_table(condition_parameters());
  text += "## `stimulus`\n\nThe default type is `quantised_subband`.\n\n" + tables_of(stimulus_kinds());
  text +=
      "## Layers\n\nEach layer of the stimulus `layers` has a `type`, which conditions cannot change. Every layer "
      "takes:\n\n" +
      parameter_table(layer_parameters()) + tables_of(layer_kinds());
  text +=
      "## Generators\n\nAn object such as `{\"type\": \"dead_leaves\"}` can stand wherever a picture's path can.\n\n" +
      tables_of(generator_kinds());
  text +=
      "## `task`\n\nFor threshold procedures only. The default type is `2afc`; it is `pair` for the method of "
      "limits, and\n`adjustment` for that of adjustment.\n\n" +
      tables_of(task_kinds());
  text += "## `procedure`: thresholds\n\nThe default type is `pest`. Each of these also takes:\n\n" +
          parameter_table(tracking_parameters()) + tables_of(procedure_kinds());
  return text + "## `procedure`: ratings\n\nThese need the stimulus type `media`.\n\n" + tables_of(rating_kinds());
}

}  // namespace limen
