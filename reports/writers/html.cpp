#include "reports/writers/html.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/embedded.h"
#include "core/encoding.h"
#include "core/name_index.h"
#include "core/text.h"
#include "core/version.h"
#include "reports/writers/table_layout.h"

namespace limen {

const EmbeddedFiles& embedded_report_style();

namespace {

using FilePrefix = std::optional<std::string>;

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, escape_html(text));
}

std::string caption(std::string_view text) { return element("p", trim(text), " class=\"caption\""); }

std::string folded(std::string_view summary, const std::string& html) {
  return fmt::format("<details>{}{}</details>\n", element("summary", summary), html);
}

std::string columns_html(const std::vector<PageColumn>& columns) {
  constexpr std::size_t kLongestUnwrapped = 22;
  std::vector<std::string_view> classes;
  std::string html = "<div class=\"scroll\"><table><thead><tr>";
  for (const PageColumn& column : columns) {
    const bool prose = std::ranges::any_of(
        column.cells, [](const std::string& cell) { return character_count(cell) > kLongestUnwrapped; });
    classes.emplace_back(column.is_number ? " class=\"number\"" : (prose ? " class=\"prose\"" : ""));
    html += element("th", column.heading, fmt::format("{} title=\"{}\"", classes.back(), escape_html(column.tooltip)));
  }
  html += "</tr></thead><tbody>\n";
  for (std::size_t row = 0; row < columns[0].cells.size(); ++row) {
    html += "<tr>";
    for (std::size_t i = 0; i < columns.size(); ++i)
      html += element("td", columns[i].cells[row].empty() ? "–" : columns[i].cells[row], classes[i]);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string table_html(const ResultTable& table, const Section& section, const FilePrefix& prefix) {
  constexpr int kMostRows = 500;
  const PageTable page = lay_out(table, kMostRows);
  if (page.parts.empty()) return "";
  std::string words = page.caption;
  if (table.size() > kMostRows) words += fmt::format(" These are the first {} of {} rows.", kMostRows, table.size());
  if (prefix) words += fmt::format(" The whole table is in {}{}.csv.", *prefix, table.name());
  std::string html = caption(words);
  for (const std::vector<PageColumn>& part : page.parts) html += columns_html(part);
  std::vector<std::string> constants;
  constants.reserve(page.constants.size());
  for (const PageColumn& column : page.constants) constants.push_back(column.heading + ": " + column.cells[0]);
  if (!constants.empty()) html += caption("The same in every row. " + join(constants, "; ") + ".");
  const bool folds = section.folds_observers && table.column_with(ResultColumn::Role::kObserver) != nullptr;
  if (!folds) return element("h3", table.title()) + html;
  return folded(table.title() + (contains(lowercase(table.title()), "observer") ? "" : ", by observer"), html);
}

std::string figure_html(const Figure& figure, const std::string& svg, const FilePrefix& prefix) {
  const std::size_t panels = figure.panels.size();
  std::string words = figure.caption;
  if (panels > Figure::kMostPanels)
    words += fmt::format(" These are the first {} of {} panels.", Figure::kMostPanels, panels);
  if (prefix) words += fmt::format(" Also in {}{}.pdf.", *prefix, figure.name);
  const int width_rem = panels == 2 || panels == 4 ? 44 : (panels == 1 ? 50 : 64);
  return fmt::format("<figure style=\"max-width:{}rem\">{}{}{}</figure>\n", width_rem, element("h3", figure.title),
                     caption(words), svg);
}

/// `drawn` starts at the section's first figure, and is null if there are none.
std::string section_html(const Section& section, const DrawnFigure* drawn, const FilePrefix& prefix) {
  std::string html;
  for (const std::string& paragraph : section.paragraphs) html += element("p", paragraph);
  NameIndex observers;
  std::vector<std::string> own_figures;
  for (std::size_t i = 0; drawn != nullptr && i < section.figures.size(); ++i) {
    const Figure& figure = section.figures[i];
    if (!figure.observer.empty())
      own_figures.resize(std::max<std::size_t>(own_figures.size(), observers.add(figure.observer) + 1));
    (figure.observer.empty() ? html : own_figures[observers.find(figure.observer)]) +=
        figure_html(figure, drawn[i].svg, prefix);
  }
  for (int i = 0; i < observers.size(); ++i) html += folded("Observer " + observers[i], own_figures[i]);
  for (const ResultTable& table : section.tables) html += table_html(table, section, prefix);
  return html;
}

std::string stimuli_html(const Report& report) {
  if (report.stimuli.empty()) return report.stimuli_caption.empty() ? "" : caption(report.stimuli_caption);
  std::string html = "<div class=\"stimuli\">\n";
  for (const PictureGroup& group : report.stimuli) {
    const std::string& title = group.title;
    html += "<div>" + element("b", title) + "<div class=\"pictures\">";
    for (const auto& [label, png] : group.pictures) {
      html += fmt::format("<figure><img alt=\"{}\" src=\"data:image/png;base64,{}\">{}</figure>",
                          escape_html(fmt::format("{}: {}", title, label)), base64(png), element("figcaption", label));
    }
    html += "</div></div>\n";
  }
  return html + "</div>\n" + caption(report.stimuli_caption);
}

std::string opening_html(const Report& report) {
  std::string html = element("h1", report.title);
  for (const std::string& finding : report.findings()) html += element("p", finding, " class=\"finding\"");
  for (const std::string& warning : report.warnings) html += element("p", warning, " class=\"warning\"");
  html += stimuli_html(report) + "<ul class=\"notes\">";
  for (const std::string& note : report.notes) html += element("li", note);
  html += report.sections.size() > 12 ? "</ul>\n<nav class=\"long\">" : "</ul>\n<nav>";
  for (std::size_t i = 0; report.sections.size() > 2 && i < report.sections.size(); ++i)
    html += element("a", report.sections[i].heading, fmt::format(" href=\"#section{}\"", i));
  return html + "</nav>\n";
}

}  // namespace

std::string report_html(const Report& report, const std::vector<DrawnFigure>& drawn, const FilePrefix& file_prefix) {
  std::string html =
      "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src "
      "data:\">\n";
  html += fmt::format("{}<style>\n{}</style></head><body>\n{}", element("title", report.title),
                      embedded_report_style().at("report.css"), opening_html(report));
  std::size_t first_figure = 0;
  for (std::size_t i = 0; i < report.sections.size(); ++i) {
    const Section& section = report.sections[i];
    if (!section.heading.empty()) html += element("h2", section.heading, fmt::format(" id=\"section{}\"", i));
    html += section_html(section, drawn.empty() ? nullptr : drawn.data() + first_figure, file_prefix);
    first_figure += section.figures.size();
  }
  return html + element("footer", fmt::format("Made by limen {}.", kVersion)) + "</body></html>\n";
}

}  // namespace limen
