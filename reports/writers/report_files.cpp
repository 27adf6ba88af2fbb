#include "reports/writers/report_files.h"

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/system/files.h"
#include "core/text.h"
#include "reports/writers/csv.h"
#include "reports/writers/figure_layout.h"
#include "reports/writers/gnuplot.h"
#include "reports/writers/html.h"

namespace limen {
namespace {

/// Whether a figure has no point to draw, as when every threshold lay beyond the range of levels.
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
    if (!table.empty()) write_file(beside(table.name() + ".csv"), table_csv(FlatTable(table)));
  }
  write_file(html_path, report_html(report, drawn, prefix));
}

std::string report_page(Report& report) {
  return report_html(report, draw_or_warn(prepare_figures(report), false, report), std::nullopt);
}

}  // namespace limen
