#include "core/json.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/error.h"
#include "core/numbers.h"
#include "core/text.h"

namespace limen {

Json::Json() = default;
Json::Json(bool value) : type_(Type::kBoolean), number_(value ? 1 : 0) {}
// Adding zero turns -0 into 0, so that equal values print alike.
Json::Json(double value) : type_(std::isfinite(value) ? Type::kNumber : Type::kNull), number_(value + 0.0) {}
Json::Json(std::string value) : type_(Type::kText), text_(std::move(value)) {}
Json::Json(std::string_view value) : Json(std::string(value)) {}
Json::Json(const char* value) : Json(std::string(value)) {}
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json Json::array(std::initializer_list<Json> items) {
  Json result;
  result.type_ = Type::kArray;
  result.items_ = items;
  return result;
}

Json Json::object(std::initializer_list<JsonMember> members) {
  Json result;
  result.type_ = Type::kObject;
  result.items_.reserve(members.size());
  result.keys_.reserve(members.size());
  for (const JsonMember& member : members) result.append(std::string(member.key), member.value);
  return result;
}

void Json::expect(Type type, const char* wanted) const {
  if (type_ != type) refuse("expected {}, found {}", wanted, brief());
}

bool Json::boolean() const {
  expect(Type::kBoolean, "true or false");
  return number_ != 0;
}

double Json::number() const {
  expect(Type::kNumber, "a number");
  return number_;
}

double Json::number_or_missing() const { return is_null() ? kMissing : number(); }

int Json::integer() const {
  if (number() != std::floor(number_) || std::abs(number_) > std::numeric_limits<int>::max()) {
    refuse("expected a whole number, found {}", brief());
  }
  return static_cast<int>(number_);
}

const std::string& Json::text() const {
  expect(Type::kText, "text in double quotes");
  return text_;
}

std::vector<double> Json::numbers() const {
  expect(Type::kArray, "a list of numbers");
  std::vector<double> values;
  values.reserve(size());
  for (const Json& item : items_) values.push_back(item.number());
  return values;
}

std::vector<std::string> Json::texts() const {
  expect(Type::kArray, "a list of texts");
  std::vector<std::string> values;
  values.reserve(size());
  for (const Json& item : items_) values.push_back(item.text());
  return values;
}

const Json* Json::find(std::string_view key) const {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  return found == keys_.end() ? nullptr : &items_[found - keys_.begin()];
}

const Json& Json::at(std::string_view key) const {
  expect(Type::kObject, "an object in { }");
  const Json* member = find(key);
  if (member == nullptr) refuse("the key \"{}\" is missing", key);
  return *member;
}

const Json& Json::operator[](std::string_view key) const {
  static const Json null;
  const Json* member = find(key);
  return member != nullptr ? *member : null;
}

Json& Json::set(std::string_view key, Json value) {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found == keys_.end()) return append(std::string(key), std::move(value));
  items_[found - keys_.begin()] = std::move(value);
  return *this;
}

Json& Json::append(std::string key, Json value) {
  type_ = Type::kObject;
  keys_.push_back(std::move(key));
  items_.push_back(std::move(value));
  return *this;
}

Json& Json::merge(const Json& other) {
  for (std::size_t i = 0; i < other.keys_.size(); ++i) set(other.keys_[i], other.items_[i]);
  return *this;
}

Json& Json::erase(std::string_view key) {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found != keys_.end()) {
    items_.erase(items_.begin() + (found - keys_.begin()));
    keys_.erase(found);
  }
  return *this;
}

Json& Json::push(Json value) {
  type_ = Type::kArray;
  items_.push_back(std::move(value));
  return *this;
}

std::string Json::brief() const { return shortened(dump(), 60); }

bool Json::operator==(const Json& other) const {
  if (type_ != other.type_ || size() != other.size()) return false;
  if (is_null()) return true;
  if (!is_object()) return number_ == other.number_ && text_ == other.text_ && items_ == other.items_;
  for (std::size_t i = 0; i < size(); ++i) {
    const Json* twin = other.find(keys_[i]);
    if (twin == nullptr || !(*twin == items_[i])) return false;
  }
  return true;
}

namespace {

void flatten_into(Json& flat, const Json& object, const std::string& prefix) {
  for (std::size_t i = 0; i < object.keys().size(); ++i) {
    const Json& value = object.items()[i];
    if (value.is_object()) {
      flatten_into(flat, value, prefix + object.keys()[i] + ".");
    } else {
      flat.append(prefix + object.keys()[i], value);
    }
  }
}

}  // namespace

Json flattened(const Json& object, const std::string& prefix) {
  Json flat = Json::object();
  flatten_into(flat, object, prefix);
  return flat;
}

std::string readable(const Json& value) {
  if (value.is_null()) return "–";
  if (value.is_boolean()) return value.boolean() ? "yes" : "no";
  if (value.is_number()) return significant(value.number(), 4);
  return value.is_text() ? value.text() : value.dump();
}

}  // namespace limen
