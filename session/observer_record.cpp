#include "session/observer_record.h"

#include <cstdio>

#include "core/encoding.h"
#include "core/json.h"
#include "core/system/log.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "protocols/observers.h"

namespace limen {
namespace {

Json typed_value(const Parameter& field, std::string_view typed, const Place& place) {
  typed = trim(typed);
  if (!is_utf8(typed)) refuse_at(place, "the value is not UTF-8.");
  if (typed.empty() && field.is_required) refuse_at(place, "this needs a value: {}.", field.allowed());
  if (typed.empty()) return {};
  const std::optional<double> number = field.is_numeric() ? parse_number(typed) : std::nullopt;
  Json value = number ? Json(*number) : Json(typed);
  field.check(value, place);
  return value;
}

Json ask_for(const Parameter& field) {
  while (true) {
    const std::string prompt = fmt::format("{}{}{} [{}{}]: ", field.help.empty() ? "" : field.help + "\n", field.name,
                                           field.unit.empty() ? "" : " in " + field.unit, field.allowed(),
                                           field.is_required ? "" : "; optional");
    std::fputs(printable(prompt).c_str(), stderr);
    const std::optional<std::string> line = read_input_line([] {});
    if (!line) refuse("no value was given for \"{}\", so the run has not started.", field.name);
    try {
      return typed_value(field, *line, {"", 0, field.name});
    } catch (const InputError& error) {
      log_error(error.what());
    }
  }
}

Json given_values(const Json& fields, const std::vector<std::string>& given) {
  Json values = Json::object();
  for (const std::string& pair : given) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string::npos) refuse("--record: write \"{}\" as name=value.", pair);
    const std::string name(trim(std::string_view(pair).substr(0, equals)));
    if (fields.find(name) == nullptr)
      refuse("--record: the protocol's observers.record has no \"{}\".{}", name, suggestion(name, fields.keys()));
    if (values.find(name) != nullptr) refuse("--record: \"{}\" is given twice.", name);
    values.set(name,
               typed_value(observer_field(name, fields[name]), pair.substr(equals + 1), {"", 0, "--record " + name}));
  }
  return values;
}

bool still_fits(const Parameter& field, const Json& value) {
  try {
    field.check(value, {});
    return !value.is_null();
  } catch (const InputError&) {
    return false;
  }
}

/// What the runs that are not excluded have recorded of an observer, the latest value of each field.
Json record_so_far(std::string_view observer, const RunList& runs) {
  Json record = Json::object();
  for (const ListedRun* run : runs.runs()) {
    if (observer_id(run->head) == observer && run->exclusion.empty()) record.merge(run->head.session.observer_record);
  }
  return record;
}

}  // namespace

Json obtain_observer_record(const Json& fields, const std::string& observer, const std::vector<std::string>& given,
                            const RunList& earlier) {
  const Json flags = given_values(fields, given);
  const Json before = record_so_far(observer, earlier);
  Json record = Json::object();
  std::vector<std::string> missing;
  for (const std::string& name : fields.keys()) {
    const Parameter field = observer_field(name, fields[name]);
    if (flags.find(name) != nullptr) {
      record.set(name, flags[name]);
      if (!before[name].is_null() && !(before[name] == flags[name])) {
        log_warning(fmt::format("{} of \"{}\" was {} in an earlier run, and is {} now. Is this the same person?", name,
                                observer, readable(before[name]), readable(flags[name])));
      }
    } else if (still_fits(field, before[name])) {
      record.set(name, before[name]);
      log_info(fmt::format("{}: {}, as in this observer's last run.", name, readable(before[name])));
    } else if (standard_input_is_terminal()) {
      record.set(name, ask_for(field));
    } else if (field.is_required) {
      missing.push_back(fmt::format("--record {}=...  ({})", name, field.allowed()));
    }
  }
  if (!missing.empty())
    refuse("the protocol records these of each observer, and there is no terminal to ask at:\n  {}",
           join(missing, "\n  "));
  return record;
}

}  // namespace limen
