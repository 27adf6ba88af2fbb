#pragma once

#include "reports/figure.h"
#include "reports/result_table.h"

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
  /// Columns that CSV and JSON add to every row of its tables, to tell the sections apart.
  std::vector<NamedResult> tags;
  /// The section's main result in a sentence, for the head of the report.
  std::string finding;
  /// The study that the section belongs to, if any. The terminal adds it to the title of each table.
  std::string study;
  /// On the page, the section's tables that have a row for each observer are folded away.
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

  /// The findings of the first few sections that have one.
  std::vector<std::string> findings() const;
  /// Adds the sections of one group of a table's rows. `tags` are its values of the --by columns, and `name` is those
  /// in words.
  void add_group(std::vector<Section> group, const Json& tags, const std::string& name);
  /// Every table, with those of one name joined.
  std::vector<ResultTable> tables() const;
};

}  // namespace limen
