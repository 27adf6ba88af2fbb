#pragma once

#include <string>
#include <vector>

#include "core/error.h"
#include "core/json.h"
#include "core/numbers.h"

namespace limen {

/// The one declaration of a key in a user's file. Parsing, error messages, the JSON Schema and the reference page all
/// come from it. A name with dots stands for nested objects.
class Parameter {
 public:
  enum class Type {
    kNumber,
    kInteger,
    kBoolean,
    kText,
    kChoice,
    kNumbers,  ///< A list of numbers; one number counts as a list of one.
    kTexts,
    kPicture,  ///< A path, or an object that names a generator.
    kList,     ///< Numbers or texts, which whoever uses them checks.
    kObject,   ///< An object that whoever uses it checks. Dotted keys reach into it.
  };

  // A null default makes the key optional, with no value unless one is given.
  static Parameter number(std::string name, Json fallback, std::string unit, std::string help);
  static Parameter integer(std::string name, Json fallback, std::string unit, std::string help);
  static Parameter numbers(std::string name, Json fallback, std::string unit, std::string help);
  static Parameter boolean(std::string name, bool fallback, std::string help);
  static Parameter text(std::string name, Json fallback, std::string help);
  static Parameter texts(std::string name, Json fallback, std::string help);
  static Parameter choice(std::string name, Json fallback, std::vector<std::string> choices, std::string help);
  static Parameter picture(std::string name, Json fallback, std::string help);
  static Parameter list(std::string name, std::string help);
  static Parameter object(std::string name, std::string help);

  /// From `low` to `high`, both allowed.
  Parameter within(double low, double high) &&;
  /// Above `low`, up to `high`.
  Parameter above(double low, double high) &&;
  Parameter required() &&;
  /// Allows null although the default is a value.
  Parameter nullable() &&;
  /// What a run had whose journal is older than the key, where that is not the default.
  Parameter formerly(Json value) &&;

  /// Refuses a value of the wrong type or out of range.
  void check(const Json& value, const Place& place) const;
  /// The values allowed, in words: "a number from 0 to 1".
  std::string allowed() const;
  bool is_numeric() const { return type == Type::kNumber || type == Type::kInteger; }

  std::string name;
  Type type = Type::kNumber;
  Json fallback;
  Json former;
  std::string unit;
  std::string help;
  std::vector<std::string> choices;
  double minimum = -kInfinity;
  double maximum = kInfinity;
  bool minimum_excluded = false;
  bool is_required = false;
  bool is_nullable = false;
};

using Parameters = std::vector<Parameter>;

Parameters operator+(Parameters first, const Parameters& second);
const Parameter* find_parameter(const Parameters& parameters, std::string_view name);

/// What every kind of stimulus, task, procedure, generator and model declares. A `type` key chooses among kinds.
struct Kind {
  std::string name;
  std::string help;
  Parameters parameters;
};

/// The index in `names` of the value of `section`'s `type`, or of `fallback` when that key is absent.
std::size_t choose_type(const std::vector<std::string>& names, const Json& section, const Place& place,
                        std::string_view fallback);

template <typename Entry>
std::vector<std::string> names_of(const std::vector<Entry>& entries) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Entry& entry : entries) names.push_back(entry.name);
  return names;
}

template <typename Entry>
const Entry& choose_kind(const std::vector<Entry>& registry, const Json& section, const Place& place,
                         std::string_view fallback = {}) {
  return registry[choose_type(names_of(registry), section, place, fallback)];
}

}  // namespace limen
