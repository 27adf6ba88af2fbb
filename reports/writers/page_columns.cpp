#include "reports/writers/page_columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "reports/labels.h"
#include "reports/writers/flat_table.h"
#include "reports/writers/number_style.h"

namespace limen {
namespace {

/// A column's keys in CSV and JSON, and then its definition.
std::string tooltip_of(const ResultColumn& column, bool has_margin = false) {
  if (!has_margin) return column.key + ": " + column.definition;
  return fmt::format("{}, {}: {} After ± is half the width of its 95% interval.", column.key, column.margin_key(),
                     column.definition);
}

PageColumn interval_column(const ResultColumn& estimate, std::string_view scope, const std::vector<Interval>& intervals,
                           const NumberStyle& style) {
  PageColumn column{.heading = "95% interval",
                    .tooltip = fmt::format("{}, {}: The 95% interval of {}{}.", estimate.low_key(), estimate.high_key(),
                                           estimate.key, scope),
                    .is_number = true,
                    .is_interval = true};
  for (const Interval& interval : intervals) column.cells.push_back(style.ends(interval));
  return column;
}

/// One declared column of a table, over the rows that are shown.
class ShownColumn {
 public:
  ShownColumn(const ResultTable& table, const ResultColumn& column, int rows) : column_(column) {
    for (int row = 0; row < rows; ++row) values_.push_back(&table.at(row, column));
  }

  /// Adds the column's values, and after them any intervals.
  void add_to(std::vector<PageColumn>& columns) const {
    const std::vector<Interval> estimates = each<Interval>(&ResultValue::estimate);
    const NumberStyle style(estimates);
    columns.push_back({.heading = column_.heading_with_unit(),
                       .tooltip = tooltip_of(column_, holds<WithMargin>()),
                       .cells = each<std::string>([&](const ResultValue& value) { return text_of(value, style); }),
                       .is_number = std::ranges::any_of(estimates, present, &Interval::value),
                       .names_row = column_.names_row(),
                       .is_baseline = column_.role == ResultColumn::Role::kBaseline});
    if (holds<Interval>() || holds<PooledMean>())
      columns.push_back(
          interval_column(column_, holds<PooledMean>() ? ", for observers in general" : "", estimates, style));
    if (holds<PooledMean>()) add_observers_and_their_interval(style, columns);
  }

 private:
  template <typename Part>
  std::vector<Part> each(const std::function<Part(const ResultValue&)>& part_of) const {
    std::vector<Part> parts;
    parts.reserve(values_.size());
    for (const ResultValue* value : values_) parts.push_back(part_of(*value));
    return parts;
  }

  template <typename Type>
  bool holds() const {
    return std::ranges::any_of(values_, [](const ResultValue* value) { return value->get<Type>() != nullptr; });
  }

  static std::string text_of(const ResultValue& value, const NumberStyle& style) {
    if (const auto* label = value.get<ConditionLabel>()) return plain_name(*label);
    if (const auto* mean = value.get<WithMargin>(); mean != nullptr && present(mean->margin))
      return style(mean->value) + " ± " + style(mean->margin);
    if (const double number = value.estimate().value; present(number)) return style(number);
    const Json field = field_json(value);
    return field.is_null() ? "" : readable(field);
  }

  void add_observers_and_their_interval(const NumberStyle& style, std::vector<PageColumn>& columns) const {
    PageColumn counts{.heading = kObserversColumn.heading, .tooltip = tooltip_of(kObserversColumn), .is_number = true};
    std::vector<Interval> intervals;
    for (const ResultValue* value : values_) {
      const auto* mean = value->get<PooledMean>();
      counts.cells.push_back(mean == nullptr ? "" : readable(mean->observers));
      intervals.push_back(mean == nullptr ? Interval() : mean->within);
    }
    columns.push_back(std::move(counts));
    columns.push_back(interval_column(column_.within(), ", for these observers alone", intervals, style));
    columns.back().heading += ", these observers";
  }

  const ResultColumn& column_;
  std::vector<const ResultValue*> values_;
};

/// Whether a row already has a factor's value in a column of its own.
bool has_own_column(const ResultTable& table, int row, const FactorValue& factor) {
  const auto column = std::ranges::find(table.columns(), factor.key, &ResultColumn::key);
  if (column == table.columns().end()) return false;
  const Json own = field_json(table.at(row, *column));
  return readable(own) == factor.value || (own.is_number() && parse_number(factor.value) == own.number());
}

/// Adds a column for the conditions' own names, and one for each of their factors.
void add_factor_columns(const ResultTable& table, const ResultColumn& column, int rows,
                        std::vector<PageColumn>& columns) {
  std::vector<PageColumn> added{{.heading = column.heading,
                                 .tooltip = tooltip_of(column),
                                 .cells = std::vector<std::string>(rows),
                                 .names_row = true}};
  NameIndex factors;
  for (int row = 0; row < rows; ++row) {
    const auto* label = table.at(row, column).get<ConditionLabel>();
    if (label == nullptr) continue;
    added[0].cells[row] = label->parts.own;
    for (const FactorValue& factor : label->parts.factors) {
      if (&column == &table.columns().front() && has_own_column(table, row, factor)) continue;
      const std::size_t number = 1 + factors.add(factor.key);
      if (number == added.size()) {
        const bool has_namesake = std::ranges::count(table.columns(), factor.key, &ResultColumn::key) > 0;
        added.push_back({.heading = key_label(factor.key) + (has_namesake ? ", in the name" : ""),
                         .tooltip = fmt::format("{}: The value of {} that the name gives.", column.key, factor.key),
                         .cells = std::vector<std::string>(rows),
                         .is_number = true,
                         .names_row = true});
      }
      added[number].cells[row] = factor.value;
      added[number].is_number = added[number].is_number && parse_number(factor.value);
    }
  }
  columns.insert(columns.end(), added.begin(), added.end());
}

}  // namespace

std::vector<PageColumn> page_columns(const ResultTable& table, int rows) {
  std::vector<PageColumn> columns;
  for (const ResultColumn& column : table.columns()) {
    if (column.role == ResultColumn::Role::kCondition) {
      add_factor_columns(table, column, rows, columns);
    } else {
      ShownColumn(table, column, rows).add_to(columns);
    }
  }
  std::erase_if(columns, [](const PageColumn& c) { return std::ranges::all_of(c.cells, &std::string::empty); });
  if (!columns.empty()) columns[0].names_row = true;
  return columns;
}

}  // namespace limen
