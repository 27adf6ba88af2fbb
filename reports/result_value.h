#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <variant>

#include "core/json.h"
#include "core/label.h"
#include "reports/result_column.h"
#include "statistics/pooled.h"

namespace limen {

/// An estimate whose 95% interval reaches equally far to each side.
struct WithMargin {
  double value = kMissing;
  /// Half the width of the interval.
  double margin = kMissing;
};

/// A mean over observers, with the two intervals that `Pooled` describes.
struct PooledMean {
  Interval overall;
  Interval within;
  int observers = 0;
};

/// One cell of a table of results. An estimate with its interval is one value. A number that is not finite is missing.
class ResultValue {
 public:
  ResultValue();
  ResultValue(bool value);
  ResultValue(double value);
  template <std::integral Integer>
  ResultValue(Integer value) : ResultValue(static_cast<double>(value)) {}
  ResultValue(std::string text);
  ResultValue(std::string_view text);
  ResultValue(const char* text);
  ResultValue(ConditionLabel label);
  ResultValue(const Interval& estimate);
  ResultValue(const WithMargin& estimate);
  ResultValue(const Pooled& pooled);
  /// A value from a protocol or a researcher's table. Only a list or an object is kept as JSON.
  ResultValue(const Json& setting);
  ResultValue(const ResultValue& other);
  ResultValue(ResultValue&& other) noexcept;
  ResultValue& operator=(const ResultValue& other);
  ResultValue& operator=(ResultValue&& other) noexcept;
  ~ResultValue();

  /// `value` if it applies, and otherwise a missing value.
  static ResultValue when(bool applies, ResultValue value);
  /// `text`, or a missing value if it is empty.
  static ResultValue unless_empty(std::string text);

  bool is_missing() const { return value_.index() == 0; }
  /// The value if it has this type, and otherwise null.
  template <typename Type>
  const Type* get() const {
    return std::get_if<Type>(&value_);
  }
  /// Any kind of number, with its interval if it has one. Every part is missing for any other value.
  Interval estimate() const;

  /// A field is a single truth value, number, text or setting, as one cell of a CSV file holds it.
  using TakeField = std::function<void(const std::string& key, const ResultValue& field)>;
  /// Calls `take` with each field: the value itself under the column's key, and then the parts of its intervals.
  void for_each_field(const ResultColumn& column, const TakeField& take) const;
  /// Whether both values are fields, and are equal.
  bool is_same_field(const ResultValue& other) const;

 private:
  std::variant<std::monostate, bool, double, std::string, Json, ConditionLabel, Interval, WithMargin, PooledMean>
      value_;
};

inline constexpr std::string_view kPooledCaption =
    "The first 95% interval allows for differences between observers, so it applies to observers in general, and is "
    "wide when they are few. The second (within) applies to these observers alone. With one observer they are the "
    "same.";

}  // namespace limen
