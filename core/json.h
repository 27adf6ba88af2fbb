#pragma once

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

struct JsonMember;

/// A JSON value that remembers its line in the source and the order of its keys. nlohmann/json reads and writes it;
/// this type keeps that header out of every other file. A number that is not finite becomes null.
class Json {
 public:
  enum class Type { kNull, kBoolean, kNumber, kText, kArray, kObject };

  Json();
  Json(bool value);
  Json(double value);
  template <std::integral Integer>
  Json(Integer value) : Json(static_cast<double>(value)) {}
  Json(std::string value);
  Json(std::string_view value);
  Json(const char* value);
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  static Json array(std::initializer_list<Json> items = {});
  static Json object(std::initializer_list<JsonMember> members = {});
  template <typename Range>
  static Json array_of(const Range& values) {
    Json result = array();
    for (const auto& value : values) result.push(value);
    return result;
  }

  Type type() const { return type_; }
  bool is_null() const { return type_ == Type::kNull; }
  bool is_boolean() const { return type_ == Type::kBoolean; }
  bool is_number() const { return type_ == Type::kNumber; }
  bool is_text() const { return type_ == Type::kText; }
  bool is_array() const { return type_ == Type::kArray; }
  bool is_object() const { return type_ == Type::kObject; }

  // Each of these throws InputError when the value has another type.
  bool boolean() const;
  double number() const;
  int integer() const;
  const std::string& text() const;
  std::vector<double> numbers() const;
  std::vector<std::string> texts() const;
  /// NaN for null.
  double number_or_missing() const;

  /// The elements of an array, or the values of an object in the order of keys().
  const std::vector<Json>& items() const { return items_; }
  const std::vector<std::string>& keys() const { return keys_; }
  std::size_t size() const { return items_.size(); }

  const Json* find(std::string_view key) const;
  /// A member that must be there.
  const Json& at(std::string_view key) const;
  /// A member, or null when there is none.
  const Json& operator[](std::string_view key) const;

  Json& set(std::string_view key, Json value);
  /// Adds a member whose key is known to be new.
  Json& append(std::string key, Json value);
  /// Sets every member of another object.
  Json& merge(const Json& other);
  Json& erase(std::string_view key);
  Json& push(Json value);

  int line() const { return line_; }
  void set_line(int line) { line_ = line; }

  /// Compact by default; with an indent, one member a line.
  std::string dump(int indent = -1) const;
  /// The value as a message should quote it: short, and on one line.
  std::string brief() const;
  /// Equality of values; lines and the order of keys do not count.
  bool operator==(const Json& other) const;

 private:
  void expect(Type type, const char* wanted) const;

  Type type_ = Type::kNull;
  int line_ = 0;
  double number_ = 0;
  std::string text_;
  std::vector<Json> items_;
  std::vector<std::string> keys_;
};

struct JsonMember {
  std::string_view key;
  Json value;
};

/// With the members of nested objects under dotted names, each after `prefix`.
Json flattened(const Json& object, const std::string& prefix = "");

/// A value as a person should read it: four significant digits, yes and no, and a dash for null.
std::string readable(const Json& value);

}  // namespace limen
