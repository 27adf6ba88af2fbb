#include "reports/result_value.h"

#include "reports/common_columns.h"

namespace limen {
namespace {

double finite_or_missing(double value) { return present(value) ? value : kMissing; }

Interval finite_parts(const Interval& estimate) {
  return {finite_or_missing(estimate.value), finite_or_missing(estimate.low), finite_or_missing(estimate.high)};
}

template <typename Type>
bool both_equal(const ResultValue& a, const ResultValue& b) {
  return a.get<Type>() != nullptr && b.get<Type>() != nullptr && *a.get<Type>() == *b.get<Type>();
}

}  // namespace

ResultValue::ResultValue() = default;
ResultValue::ResultValue(bool value) : value_(value) {}
ResultValue::ResultValue(double value) {
  if (present(value)) value_.emplace<double>(value);
}
ResultValue::ResultValue(std::string text) : value_(std::in_place_type<std::string>, std::move(text)) {}
ResultValue::ResultValue(std::string_view text) : ResultValue(std::string(text)) {}
ResultValue::ResultValue(const char* text) : ResultValue(std::string(text)) {}
ResultValue::ResultValue(ConditionLabel label) : value_(std::move(label)) {}
ResultValue::ResultValue(const Interval& estimate) : value_(finite_parts(estimate)) {}
ResultValue::ResultValue(const WithMargin& estimate)
    : value_(WithMargin{finite_or_missing(estimate.value), finite_or_missing(estimate.margin)}) {}
ResultValue::ResultValue(const Pooled& pooled)
    : value_(PooledMean{finite_parts(pooled.overall), finite_parts(pooled.within), pooled.observers}) {}

ResultValue::ResultValue(const Json& setting) {
  if (setting.is_boolean()) value_.emplace<bool>(setting.boolean());
  if (setting.is_number()) value_.emplace<double>(setting.number());
  if (setting.is_text()) value_.emplace<std::string>(setting.text());
  if (setting.is_array() || setting.is_object()) value_.emplace<Json>(setting);
}

ResultValue::ResultValue(const ResultValue& other) = default;
ResultValue::ResultValue(ResultValue&& other) noexcept = default;
ResultValue& ResultValue::operator=(const ResultValue& other) = default;
ResultValue& ResultValue::operator=(ResultValue&& other) noexcept = default;
ResultValue::~ResultValue() = default;

ResultValue ResultValue::when(bool applies, ResultValue value) { return applies ? std::move(value) : ResultValue(); }

ResultValue ResultValue::unless_empty(std::string text) {
  return text.empty() ? ResultValue() : ResultValue(std::move(text));
}

Interval ResultValue::estimate() const {
  if (const auto* number = get<double>()) return {*number};
  if (const auto* interval = get<Interval>()) return *interval;
  if (const auto* mean = get<PooledMean>()) return mean->overall;
  if (const auto* mean = get<WithMargin>())
    return {mean->value, mean->value - mean->margin, mean->value + mean->margin};
  return {};
}

void ResultValue::for_each_field(const ResultColumn& column, const TakeField& take) const {
  const auto take_ends = [&](const ResultColumn& estimate, const Interval& interval) {
    take(estimate.low_key(), interval.low);
    take(estimate.high_key(), interval.high);
  };
  if (const auto* label = get<ConditionLabel>()) {
    take(column.key, label->name);
  } else if (const auto* interval = get<Interval>()) {
    take(column.key, interval->value);
    take_ends(column, *interval);
  } else if (const auto* mean = get<WithMargin>()) {
    take(column.key, mean->value);
    take(column.margin_key(), mean->margin);
  } else if (const auto* pooled = get<PooledMean>()) {
    take(column.key, pooled->overall.value);
    take_ends(column, pooled->overall);
    take(kObserversColumn.key, pooled->observers);
    take_ends(column.within(), pooled->within);
  } else {
    take(column.key, *this);
  }
}

bool ResultValue::is_same_field(const ResultValue& other) const {
  return (is_missing() && other.is_missing()) || both_equal<bool>(*this, other) || both_equal<double>(*this, other) ||
         both_equal<std::string>(*this, other) || both_equal<Json>(*this, other);
}

}  // namespace limen
