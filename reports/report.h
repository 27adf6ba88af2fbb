#pragma once

#include "reports/figure.h"
#include "reports/result_table.h"
#include "statistics/pooled.h"

namespace limen {

/// Pictures that stand side by side.
struct PictureGroup {
  struct Picture {
    std::string label;
    std::string png;
  };

  std::string title;
  std::vector<Picture> pictures;
};

struct Section {
  std::string heading;
  std::vector<std::string> paragraphs;
  std::vector<ResultTable> tables;
  std::vector<Figure> figures;
  /// Columns added to every row of its tables in CSV and JSON, which tell the sections apart there.
  Json tags = Json::object();
  /// Its main result in a sentence, for the head of the report.
  std::string finding;
  /// The units of those columns of its tables whose names carry none.
  Json units = Json::object();
  /// On the page, its tables with a row for each observer are folded away.
  bool folds_observers = false;
};

/// Results, ready to be written as HTML, CSV, JSON or text. All of its strings are plain text.
struct Report {
  std::string title;
  /// What a reader must not miss: simulated answers, an uncalibrated display.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::vector<Section> sections;
  /// Shown on the page under the findings, with a caption.
  std::vector<PictureGroup> stimuli;
  std::string stimuli_caption;

  /// Those of the first sections that have one.
  std::vector<std::string> findings() const;
  /// Adds the sections of one group of a table's rows. `tags` are its values of the --by columns, and `name` is those
  /// in words.
  void add_group(std::vector<Section> group, const Json& tags, const std::string& name);
  /// Every table, with those of one name joined.
  std::vector<ResultTable> tables() const;
  /// The tables by name, with `findings`, `warnings` and `notes`.
  Json to_json() const;
  /// The findings and the named tables, for a terminal.
  std::string to_text(const std::vector<std::string>& table_names) const;
};

/// Writes the page to `html_path`, and beside it each figure as SVG and PDF and each table as CSV, with `prefix` before
/// their names. The page needs none of those files. If gnuplot cannot draw, the report says so and has no figures.
void write_report(Report& report, const std::string& html_path, const std::string& prefix = "");
/// The page alone, with no files beside it.
std::string report_page(Report& report);

/// The rows, each with every key that any has; null where it lacked one.
Json with_same_columns(Json rows);

/// `row` with `name`, `ci_low` and `ci_high` added, the last two after `prefix`.
Json with_interval(Json row, std::string_view name, const Interval& interval, const std::string& prefix = "");

/// `row` with the mean as `name`, both of its intervals, and the number of observers.
Json with_pooled(Json row, std::string_view name, const Pooled& pooled);

inline constexpr std::string_view kPooledCaption =
    "The first 95% interval allows for differences between observers, so it applies to observers in general, and is "
    "wide "
    "when they are few. The second (within) applies to these observers alone. With one observer they are the same.";

}  // namespace limen
