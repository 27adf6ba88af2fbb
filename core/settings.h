#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/parameter.h"

namespace limen {

/// The checked value of every declared parameter, each with the place that it came from.
class Settings {
 public:
  Settings() = default;
  /// Reads `section` (an object, or null for all defaults), passing over the `reserved` keys. The declarations must
  /// outlive the settings.
  Settings(const Parameters& declared, const Json& section, const Place& place,
           const std::vector<std::string>& reserved = {"type"});

  /// Overrides values from an object with dotted or nested keys.
  void apply(const Json& overrides, const Place& place, const std::vector<std::string>& reserved = {});
  /// Sets one value that the program chose; the place stays.
  void set(std::string_view name, Json value);
  Settings with(std::string_view name, Json value) const;

  bool declares(std::string_view name) const { return find_parameter(*declared_, name) != nullptr; }
  const Parameters& declared() const { return *declared_; }
  /// False when the value is null.
  bool has(std::string_view name) const { return !value(name).is_null(); }
  /// True when the user wrote the key.
  bool given(std::string_view name) const { return places_[index_of(name)] != nullptr; }

  const Json& value(std::string_view name) const { return values_[index_of(name)]; }
  double number(std::string_view name) const { return value(name).number(); }
  double number_or(std::string_view name, double otherwise) const { return has(name) ? number(name) : otherwise; }
  int integer(std::string_view name) const { return value(name).integer(); }
  std::uint64_t seed(std::string_view name) const { return static_cast<std::uint64_t>(number(name)); }
  bool boolean(std::string_view name) const { return value(name).boolean(); }
  const std::string& text(std::string_view name) const { return value(name).text(); }
  std::vector<double> numbers(std::string_view name) const;

  const Place& place() const { return *section_; }
  Place place(std::string_view name) const;
  /// An object with every value, by dotted name.
  Json to_json() const;
  /// Text that is equal for equal values, leaving out the parameter `except`.
  std::string fingerprint(std::string_view except = {}) const;

 private:
  std::size_t index_of(std::string_view name) const;
  void apply_key(const std::string& prefix, const std::string& key, const Json& value, const Place& parent,
                 const std::vector<std::string>& reserved, std::vector<std::string>& seen);

  const Parameters* declared_ = nullptr;
  std::vector<Json> values_;
  std::vector<std::shared_ptr<const Place>> places_;
  std::shared_ptr<const Place> section_;
};

}  // namespace limen
