#include "calibration/monitor_id.h"

#include <cctype>

#include "core/error.h"

namespace limen {
namespace {

/// Desktops and tables of readings differ in the punctuation that they keep.
std::string letters_of(std::string name) {
  std::erase_if(name, [](unsigned char letter) { return letter < 128 && std::isalnum(letter) == 0; });
  return name;
}

}  // namespace

bool MonitorId::matches(const MonitorId& other) const {
  if (!model.empty() && !other.model.empty() && letters_of(model) != letters_of(other.model)) return false;
  return serial.empty() || other.serial.empty() ? connector == other.connector
                                                : letters_of(serial) == letters_of(other.serial);
}

std::string MonitorId::describe() const {
  const std::string number = serial.empty() ? "" : (model.empty() ? "serial " : ", serial ") + serial;
  return model.empty() && serial.empty() ? connector : fmt::format("{} ({}{})", connector, model, number);
}

Json MonitorId::to_json() const {
  return known() ? Json::object({{"connector", connector}, {"model", model}, {"serial", serial}}) : Json();
}

MonitorId MonitorId::from_json(const Json& json) {
  if (json.is_null()) return {};
  if (!json["connector"].is_text() || json["connector"].text().empty())
    refuse("expected a monitor such as {{\"connector\": \"DP-1\"}}");
  const auto part = [&](std::string_view key) { return json[key].is_null() ? "" : json[key].text(); };
  return {part("connector"), part("model"), part("serial")};
}

}  // namespace limen
