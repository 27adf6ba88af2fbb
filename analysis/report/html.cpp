#include "analysis/report/html.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/version.h"

namespace limen {
namespace {

constexpr std::size_t kMostRows = 500;

constexpr std::string_view kStyle = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2127; background: #fff; max-width: 74rem; margin: 2.5rem auto; padding: 0 1.5rem }
h1 { font-size: 1.8rem; line-height: 1.25; margin: 0 0 1rem; overflow-wrap: anywhere }
h2 { font-size: 1.3rem; margin: 2.8rem 0 .6rem; padding-top: 1rem; border-top: 1px solid #d5dae0 }
h3 { font-size: 1.02rem; margin: 1.8rem 0 .2rem }
p, li { max-width: 50rem }
nav a { margin-right: 1.1rem; color: #00609a; text-decoration: none; white-space: nowrap }
.warning { background: #fff3df; border-left: 4px solid #d55e00; padding: .55rem .9rem; margin: .5rem 0; max-width: none }
.caption, footer, .notes { color: #535c66; font-size: .9rem }
.caption { margin: 0 0 .6rem }
.scroll { overflow: auto; max-height: 34rem }
table { border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums }
th, td { padding: .28rem .7rem; text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1.5px #1c2127; vertical-align: bottom }
td { border-bottom: 1px solid #e6e9ed }
td:not(.prose) { white-space: nowrap }
.number { text-align: right }
.prose { min-width: 17rem }
nav.long { columns: 2 } nav.long a { display: block; white-space: normal }
figure { margin: 0; break-inside: avoid }
figure svg { width: 100%; height: auto }
footer { margin-top: 3rem }
@media print { .scroll { max-height: none } nav { display: none } }
)";

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, escape_html(text));
}

std::string caption(std::string_view text) { return element("p", text, " class=\"caption\""); }

std::string table_html(const ResultTable& whole, const std::string& file_prefix) {
  ResultTable table{whole.name, whole.title, whole.caption};
  for (std::size_t i = 0; i < std::min(whole.rows.size(), kMostRows); ++i) table.rows.push(whole.rows.items()[i]);
  table = table.without({});
  if (table.empty()) return "";
  const std::vector<Json>& rows = table.rows.items();
  std::string html = element("h3", table.title);
  html += caption(fmt::format(
      "{} {} in {}{}.csv.", table.caption,
      whole.rows.size() > kMostRows ? fmt::format("These are the first {} rows; all are", kMostRows) : "Also",
      file_prefix, table.name));
  std::vector<std::string_view> classes;
  html += "<div class=\"scroll\"><table><thead><tr>";
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    const bool numeric =
        std::any_of(rows.begin(), rows.end(), [&](const Json& row) { return row.items()[column].is_number(); });
    const bool prose = std::any_of(rows.begin(), rows.end(),
                                   [&](const Json& row) { return readable(row.items()[column]).size() > 30; });
    classes.emplace_back(numeric ? " class=\"number\"" : (prose ? " class=\"prose\"" : ""));
    html += element("th", replace_all(rows[0].keys()[column], "_", " "), classes.back());
  }
  html += "</tr></thead><tbody>\n";
  for (const Json& row : rows) {
    html += "<tr>";
    for (std::size_t column = 0; column < row.size(); ++column)
      html += element("td", readable(row.items()[column]), classes[column]);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string figure_html(const Figure& figure, const std::string& svg, const std::string& file_prefix) {
  const std::string cut =
      figure.panels.size() > Figure::kMostPanels
          ? fmt::format(" These are the first {} of {} panels.", Figure::kMostPanels, figure.panels.size())
          : "";
  const int width_rem =
      figure.panels.size() == 2 || figure.panels.size() == 4 ? 44 : (figure.panels.size() == 1 ? 50 : 64);
  return fmt::format("<figure style=\"max-width:{}rem\">{}{}{}</figure>\n", width_rem, element("h3", figure.title),
                     caption(fmt::format("{}{} Also in {}{}.pdf.", figure.caption, cut, file_prefix, figure.name)),
                     svg);
}

}  // namespace

std::string report_html(const Report& report, const std::vector<DrawnFigure>& drawn, const std::string& file_prefix) {
  std::string html =
      "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n";
  html += fmt::format("{}<style>{}</style></head><body>\n{}", element("title", report.title), kStyle,
                      element("h1", report.title));
  for (const std::string& warning : report.warnings) html += element("p", warning, " class=\"warning\"");
  html += "<ul class=\"notes\">";
  for (const std::string& note : report.notes) html += element("li", note);
  html += report.sections.size() > 8 ? "</ul>\n<nav class=\"long\">" : "</ul>\n<nav>";
  for (std::size_t i = 0; report.sections.size() > 2 && i < report.sections.size(); ++i) {
    html += element("a", report.sections[i].heading, fmt::format(" href=\"#section{}\"", i));
  }
  html += "</nav>\n";
  std::size_t next_figure = 0;
  for (std::size_t i = 0; i < report.sections.size(); ++i) {
    const Section& section = report.sections[i];
    if (!section.heading.empty()) html += element("h2", section.heading, fmt::format(" id=\"section{}\"", i));
    for (const std::string& paragraph : section.paragraphs) html += element("p", paragraph);
    for (const Figure& figure : section.figures)
      html += drawn.empty() ? "" : figure_html(figure, drawn[next_figure++].svg, file_prefix);
    for (const ResultTable& table : section.tables) html += table_html(table, file_prefix);
  }
  return html + element("footer", fmt::format("Made by limen {}.", kVersion)) + "</body></html>\n";
}

}  // namespace limen
