#include "reports/result_column.h"

#include "reports/labels.h"

namespace limen {

ResultColumn::ResultColumn(std::string_view its_key, std::string_view its_heading, std::string_view its_unit,
                           std::string_view its_definition, Role its_role)
    : key(its_key), heading(its_heading), unit(its_unit), definition(its_definition), role(its_role) {}

ResultColumn ResultColumn::setting(const std::string& key, std::string_view unit, std::string_view definition) {
  return {key, key_label(key), unit, definition, Role::kSetting};
}

ResultColumn ResultColumn::prefixed(std::string_view prefix) const {
  ResultColumn copy = *this;
  copy.interval_prefix = prefix;
  return copy;
}

ResultColumn ResultColumn::renamed_as_own() const { return setting("own_" + key, unit, definition); }

std::string ResultColumn::heading_with_unit() const {
  return unit.empty() || role == Role::kSetting ? heading : heading + " (" + unit + ")";
}

}  // namespace limen
