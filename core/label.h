#pragma once

#include <string>
#include <vector>

namespace limen {

/// A key that a condition sets, with its value as the condition's name gives it.
struct FactorValue {
  std::string key;
  std::string value;

  bool operator==(const FactorValue&) const = default;
};

/// What a condition's name is made of: "grating, contrast=0.1" has the own name "grating" and one factor.
struct NameParts {
  std::string own;
  std::vector<FactorValue> factors;

  bool operator==(const NameParts&) const = default;
};

/// The name of a condition or a stimulus, with its factors.
struct ConditionLabel {
  std::string name;
  NameParts parts;

  /// A label that has no factors, whatever its name looks like.
  static ConditionLabel plain(const std::string& name) { return {name, {name}}; }
  bool operator==(const ConditionLabel&) const = default;
};

/// Decodes a name that comes from a file. Journals and other tools' tables hold a condition's factors only in its name,
/// so their readers call this. Code that has a label never needs it.
ConditionLabel read_label(const std::string& name);

/// Whether text has the form of a protocol's key: words in lower case, joined by dots.
bool is_key(std::string_view text);

}  // namespace limen
