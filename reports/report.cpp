#include "reports/report.h"

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "core/text.h"
#include "reports/writers/figure_layout.h"
#include "reports/writers/gnuplot.h"
#include "reports/writers/html.h"

namespace limen {
namespace {

/// As when every threshold lay beyond the range of levels.
bool has_nothing_to_show(const Figure& figure) {
  for (const Panel& panel : figure.panels) {
    for (const Curve& curve : panel.curves) {
      if (std::ranges::any_of(curve.points, [](const PlotPoint& point) { return present(point.y.value); }))
        return false;
    }
  }
  return true;
}

/// Leaves out the empty ones, and gives each a file name of its own.
std::vector<const Figure*> prepare_figures(Report& report) {
  std::vector<const Figure*> figures;
  std::map<std::string, int> uses;
  for (Section& section : report.sections) {
    std::erase_if(section.figures, has_nothing_to_show);
    for (Figure& figure : section.figures) {
      lay_out(figure);
      figure.name = safe_file_name(figure.name);
      if (const int use = ++uses[figure.name]; use > 1) figure.name += fmt::format(".{}", use);
      figures.push_back(&figure);
    }
  }
  return figures;
}

std::vector<DrawnFigure> draw_or_warn(const std::vector<const Figure*>& figures, bool with_pdf, Report& report) {
  try {
    return draw_figures(figures, with_pdf);
  } catch (const std::runtime_error& error) {
    report.warnings.push_back(fmt::format("The report has no figures: {}", error.what()));
    return {};
  }
}

}  // namespace

std::vector<std::string> Report::findings() const {
  constexpr std::size_t kMostFindings = 6;
  std::vector<std::string> found;
  for (const Section& section : sections) {
    if (!section.finding.empty() && found.size() < kMostFindings) found.push_back(section.finding);
  }
  return found;
}

void Report::add_group(std::vector<Section> group, const Json& tags, const std::string& name) {
  const std::string ending = name.empty() ? "" : ": " + name;
  for (Section& section : group) {
    section.heading += ending;
    if (!name.empty() && !section.finding.empty()) section.finding = name + ": " + section.finding;
    for (ResultTable& table : section.tables) {
      table.title += ending;
      table.add_own_columns(std::vector(table.rows.size(), tags));
    }
    sections.push_back(std::move(section));
  }
}

std::vector<ResultTable> Report::tables() const {
  std::vector<ResultTable> joined;
  for (const Section& section : sections) {
    for (const ResultTable& table : section.tables) {
      auto same =
          std::find_if(joined.begin(), joined.end(), [&](const ResultTable& t) { return t.name == table.name; });
      if (same == joined.end()) same = joined.insert(same, {table.name, table.title, table.caption});
      for (Json row : table.rows.items()) {
        for (const std::string& key : section.tags.keys()) {
          // A user's own column may have a tag's name.
          if (row.find(key) != nullptr && !(row[key] == section.tags[key])) row.set("own_" + key, Json(row[key]));
        }
        same->rows.push(std::move(row.merge(section.tags)));
      }
    }
  }
  for (ResultTable& table : joined) table.rows = with_same_columns(std::move(table.rows));
  return joined;
}

Json Report::to_json() const {
  Json json = Json::object();
  Json captions = Json::object();
  for (ResultTable& table : tables()) {
    json.set(table.name, std::move(table.rows));
    captions.set(table.name, table.caption);
  }
  return std::move(json.set("captions", std::move(captions))
                       .set("findings", Json::array_of(findings()))
                       .set("warnings", Json::array_of(warnings))
                       .set("notes", Json::array_of(notes)));
}

std::string Report::to_text(const std::vector<std::string>& table_names) const {
  std::string text;
  for (const std::string& finding : findings()) text += printable(finding) + "\n\n";
  for (const Section& section : sections) {
    for (const ResultTable& table : section.tables) {
      if (table.empty() || !contains(table_names, table.name)) continue;
      ResultTable shown = table.without({});
      if (section.tags["protocol"].is_text()) shown.title += ": " + section.tags["protocol"].text();
      text += shown.to_text() + "\n";
    }
  }
  return text;
}

void write_report(Report& report, const std::string& html_path, const std::string& prefix) {
  const auto beside = [&](const std::string& name) { return join_path(folder_of(html_path), prefix + name); };
  make_folder(folder_of(html_path));
  const std::vector<const Figure*> figures = prepare_figures(report);
  const std::vector<DrawnFigure> drawn = draw_or_warn(figures, true, report);
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    write_file(beside(figures[i]->name + ".svg"), drawn[i].svg);
    write_file(beside(figures[i]->name + ".pdf"), drawn[i].pdf);
  }
  for (const ResultTable& table : report.tables()) {
    if (!table.empty()) write_file(beside(table.name + ".csv"), table.to_csv());
  }
  write_file(html_path, report_html(report, drawn, prefix));
}

std::string report_page(Report& report) {
  return report_html(report, draw_or_warn(prepare_figures(report), false, report), std::nullopt);
}

Json with_same_columns(Json rows) {
  const std::vector<Json>& items = rows.items();
  if (std::all_of(items.begin(), items.end(), [&](const Json& row) { return row.keys() == items[0].keys(); }))
    return rows;
  NameIndex columns;
  for (const Json& row : items) {
    for (const std::string& key : row.keys()) columns.add(key);
  }
  Json filled = Json::array();
  for (const Json& row : items) {
    Json whole = Json::object();
    for (const std::string& key : columns.names()) whole.append(key, row[key]);
    filled.push(std::move(whole));
  }
  return filled;
}

Json with_interval(Json row, std::string_view name, const Interval& interval, const std::string& prefix) {
  return std::move(
      row.set(name, interval.value).set(prefix + "ci_low", interval.low).set(prefix + "ci_high", interval.high));
}

Json with_pooled(Json row, std::string_view name, const Pooled& pooled) {
  row = with_interval(std::move(row), name, pooled.overall);
  return row.set("observers", pooled.observers)
      .set("within_ci_low", pooled.within.low)
      .set("within_ci_high", pooled.within.high);
}

}  // namespace limen
