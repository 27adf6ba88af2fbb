#include "reports/writers/gnuplot.h"

#include <array>

#include "core/error.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/system/parallel.h"
#include "core/system/platform.h"
#include "core/text.h"

namespace limen {
namespace {

/// Okabe and Ito's palette.
constexpr std::array<const char*, 7> kPalette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                              "#E69F00", "#56B4E9", "#000000"};
constexpr std::array<int, 9> kMarkers{7, 5, 9, 13, 11, 6, 4, 8, 12};
constexpr std::size_t kMostCategories = 100;

/// Every byte but a letter is an octal escape, which gnuplot undoes only after it has looked for commands.
/// Digits are escaped too, because gnuplot 5 would read one as a fourth digit of the escape before it.
std::string gnuplot_string(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    literal += plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + '"';
}

/// The span of an axis, with a margin, from the values that it must hold.
class Extent {
 public:
  explicit Extent(const PlotAxis& axis) : axis_(axis) {}

  bool can_show(double value) const { return present(value) && (!axis_.logarithmic || value > 0); }
  void hold(double value) {
    if (!can_show(value)) return;
    low_ = std::min(low_, axis_.logarithmic ? std::log(value) : value);
    high_ = std::max(high_, axis_.logarithmic ? std::log(value) : value);
  }
  std::pair<double, double> range() const {
    if (!axis_.categories.empty()) return {-0.6, count_of(axis_.categories) - 0.4};
    const double low = present(low_) ? low_ : 0;
    const double high = present(high_) ? high_ : 1;
    const double margin =
        high - low > 1e-9 * std::abs(high) ? 0.06 * (high - low) : 0.1 * std::max(1e-3, std::abs(high));
    const auto value = [&](double given, double place) {
      return present(given) ? given : (axis_.logarithmic ? std::exp(place) : place);
    };
    return {value(axis_.low, low - margin), value(axis_.high, high + margin)};
  }

 private:
  const PlotAxis& axis_;
  double low_ = kInfinity;
  double high_ = -kInfinity;
};

/// Round values on a logarithmic axis, however short it is.
std::vector<double> logarithmic_ticks(double low, double high, std::size_t most) {
  std::vector<double> ticks;
  const std::vector<std::vector<double>> choices{
      {1, 1.1, 1.2, 1.3, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9},
      {1, 1.5, 2, 3, 4, 5, 7},
      {1, 2, 5},
      {1, 3},
      {1}};
  for (const std::vector<double>& multiples : choices) {
    ticks.clear();
    for (int power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high); ++power) {
      for (const double multiple : multiples) {
        if (const double tick = multiple * std::pow(10, power); tick >= low && tick <= high) ticks.push_back(tick);
      }
    }
    if (ticks.size() <= most) break;
  }
  return ticks.size() >= 2 ? ticks : std::vector{low, high};
}

/// Names too long to stand side by side go down the left, and the values across.
bool is_sideways(const Panel& panel) {
  std::size_t longest = 0;
  for (const std::string& name : panel.x.categories) longest = std::max(longest, character_count(name));
  return panel.x.categories.size() <= kMostCategories && (longest + 1) * panel.x.categories.size() > 56;
}

/// Writes the commands for one figure on one terminal.
class Script {
 public:
  Script(const Figure& figure, bool for_svg, const std::string& output) : for_svg_(for_svg) {
    const int panels = static_cast<int>(std::min(figure.panels.size(), Figure::kMostPanels));
    const int columns = panels == 4 ? 2 : std::min(panels, 3);
    const int rows = (panels + columns - 1) / columns;
    small_ = panels > 1;
    const int width = small_ ? 320 * columns : 760;
    int height = small_ ? 250 * rows + 20 : 440;
    if (is_sideways(figure.panels[0])) height = 130 + 26 * count_of(figure.panels[0].x.categories);
    line("reset\nset encoding utf8");
    if (for_svg)
      line("set terminal svg size {},{} dynamic noenhanced font 'sans-serif,{}' background 'white'", width, height,
           small_ ? 12 : 14);
    if (!for_svg)
      line("set terminal pdfcairo size {}in,{}in noenhanced font 'sans,{}'", width / 110.0, height / 110.0,
           small_ ? 11 : 14);
    line("set output {}", gnuplot_string(output));
    line(
        "set border 3 lc '#444444'\nset tics nomirror out scale 0.6\nset errorbars 0.6\nset style fill solid 0.6 "
        "noborder");
    line("set multiplot layout {},{} title {} font ',10'", rows, columns,
         text(figure.stamp.empty() ? " " : figure.stamp));
    for (int i = 0; i < panels; ++i) add_panel(figure.panels[i]);
    line("unset multiplot\nunset output");
  }

  const std::string& commands() const { return commands_; }

  /// Puts the real text, escaped, where gnuplot drew its stand-ins.
  std::string finish_svg(std::string svg) const {
    svg.erase(0, svg.find("<svg"));
    for (std::size_t at = svg.find("<title>"); at != std::string::npos; at = svg.find("<title>", at))
      svg.erase(at, svg.find("</title>", at) + 8 - at);
    std::string finished;
    std::size_t done = 0;
    for (std::size_t at = svg.find("Qx"); at != std::string::npos; at = svg.find("Qx", done)) {
      const std::size_t digits = svg.find_first_not_of('x', at + 1);
      finished.append(svg, done, at - done).append(escape_html(texts_.at(std::stoul(svg.substr(digits, 8)))));
      done = svg.find_first_not_of("0123456789", digits);
    }
    return finished.append(svg, done);
  }

 private:
  template <typename... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    commands_.append(fmt::format(format, std::forward<Args>(args)...)).push_back('\n');
  }

  /// A text for gnuplot. For SVG it is a stand-in of the same length, so that gnuplot's escaping need not be trusted.
  std::string text(const std::string& words, std::size_t most = 70, bool is_format = false) {
    const std::string shown = replace_all(printable(shortened(words, most)), "\n", " ");
    if (!for_svg_ || shown.empty()) return gnuplot_string(is_format ? replace_all(shown, "%", "%%") : shown);
    const std::string number = std::to_string(texts_.size());
    texts_.push_back(shown);
    return fmt::format(
        "\"Q{}{}\"",
        std::string(std::max<std::size_t>(character_count(shown), number.size() + 2) - number.size() - 1, 'x'), number);
  }

  void add_axis(char name, const PlotAxis& axis, std::pair<double, double> range) {
    line("unset logscale {0}\nunset {0}tics\nset {0}range [{1}:{2}]\nset {0}label {3}", name, range.first, range.second,
         text(axis.label));
    std::vector<std::string> ticks;
    if (axis.logarithmic) {
      line("set logscale {}", name);
      if (present(axis.zero_at)) ticks.push_back(fmt::format("\"0\" {}", axis.zero_at));
      for (const double tick :
           logarithmic_ticks(std::fmax(range.first, 2 * axis.zero_at), range.second, small_ ? 5 : 8))
        ticks.push_back(fmt::format("\"{}\" {}", significant(tick), tick));
    }
    for (std::size_t i = 0; axis.categories.size() <= kMostCategories && i < axis.categories.size(); ++i) {
      ticks.push_back(fmt::format("{} {}", text(axis.categories[i], 64, true), i));
    }
    const bool names_down = name == 'y' && !axis.categories.empty();
    line("set {}tics nomirror out scale 0.6 font '{}'", name, names_down ? ",11" : "");
    if (names_down) line("set yrange [{}:{}]", range.second, range.first);
    if (!ticks.empty()) line("set {}tics ({})", name, join(ticks, ", "));
    if (ticks.empty() && (small_ || axis.counts))
      line("set {}tics {}", name, round_step(std::max((range.second - range.first) / 5, axis.counts ? 1.0 : 0.0)));
  }

  static double round_step(double least) {
    const double decade = std::pow(10, std::floor(std::log10(least)));
    for (const double multiple : {1, 2, 5}) {
      if (multiple * decade >= least) return multiple * decade;
    }
    return 10 * decade;
  }

  void add_panel(const Panel& panel) {
    const bool sideways = is_sideways(panel);
    Extent x(panel.x);
    Extent y(panel.y);
    y.hold(panel.reference_y);
    std::vector<std::string> plots;
    std::string data;
    for (const Curve& curve : panel.curves) {
      std::string rows;
      bool has_intervals = false;
      for (const PlotPoint& point : curve.points) {
        if (!x.can_show(point.x) || !y.can_show(point.y.value)) continue;
        const bool bounded = y.can_show(point.y.low) && y.can_show(point.y.high);
        const Interval value = bounded ? point.y : Interval{point.y.value, point.y.value, point.y.value};
        has_intervals = has_intervals || bounded;
        x.hold(point.x);
        y.hold(value.low);
        y.hold(value.high);
        rows +=
            fmt::format("{:.6g} {:.6g} {:.6g} {:.6g} {:.3g}\n", sideways ? value.value : point.x,
                        sideways ? point.x : value.value, value.low, value.high, point.size * (for_svg_ ? 0.75 : 0.6));
      }
      if (rows.empty()) continue;
      for (const std::string& plot : plots_of(curve, has_intervals, sideways)) {
        plots.push_back("'-' " + plot);
        data += rows + "e\n";
      }
    }
    add_axis(sideways ? 'y' : 'x', panel.x, x.range());
    add_axis(sideways ? 'x' : 'y', panel.y, y.range());
    line("unset arrow");
    if (y.can_show(panel.reference_y)) {
      line("set arrow from {} nohead dt 2 lc '#888888'",
           fmt::format(fmt::runtime(sideways ? "first {0}, graph 0 to first {0}, graph 1"
                                             : "graph 0, first {0} to graph 1, first {0}"),
                       panel.reference_y));
    }
    line("set title {}", text(panel.title, small_ ? 38 : 70));
    line("set key {} samplen 2", small_ ? "top left Left reverse" : "outside right top Left reverse");
    line("plot {}\n{}", plots.empty() ? "NaN notitle" : join(plots, ", "), data);
  }

  std::vector<std::string> plots_of(const Curve& curve, bool has_intervals, bool sideways) {
    const std::string colour =
        fmt::format("lc '{}'", curve.colour < 0 ? "#999999" : kPalette[curve.colour % kPalette.size()]);
    const std::string marker = fmt::format("pt {} ps variable", kMarkers[std::max(0, curve.colour) % kMarkers.size()]);
    const std::string title = curve.label.empty() ? "notitle" : "title " + text(curve.label, 36);
    const std::string stroke = fmt::format("lw 1.6 {} {}", colour, title);
    std::vector<std::string> plots;
    if (has_intervals && curve.style == Curve::Style::kBand) {
      plots.push_back(
          fmt::format("using 1:3:4 with filledcurves fs transparent solid 0.2 noborder {} notitle", colour));
    } else if (has_intervals) {
      plots.push_back(fmt::format("using 1:2:3:4 with {}errorbars pt -1 {} notitle", sideways ? 'x' : 'y', colour));
    }
    switch (curve.style) {
      case Curve::Style::kPoints:
      case Curve::Style::kLinePoints:
        plots.push_back(fmt::format("using 1:2:5 with {} {} {}",
                                    curve.style == Curve::Style::kPoints ? "points" : "linespoints", marker, stroke));
        break;
      case Curve::Style::kBars:
        plots.push_back("using 1:2 with boxes " + stroke);
        break;
      default:
        plots.push_back(
            fmt::format("using 1:2 with lines dt {} {}", curve.style == Curve::Style::kDashed ? 2 : 1, stroke));
    }
    return plots;
  }

  bool for_svg_;
  bool small_ = false;
  std::string commands_;
  std::vector<std::string> texts_;
};

}  // namespace

std::vector<DrawnFigure> draw_figures(const std::vector<const Figure*>& figures, bool with_pdf) {
  const TemporaryFolder folder;
  std::vector<DrawnFigure> drawn(figures.size());
  parallel_for(with_pdf ? 2 : 1, [&](int terminal) {
    const bool svg = terminal == 0;
    const auto file_of = [&](std::size_t i) { return folder / fmt::format("{}.{}", i, svg ? "svg" : "pdf"); };
    Channel gnuplot = Channel::spawn({"gnuplot", "--default-settings"}, {"LC_ALL=C.UTF-8"});
    std::vector<Script> scripts;
    for (std::size_t i = 0; i < figures.size(); ++i)
      gnuplot.write(scripts.emplace_back(*figures[i], svg, file_of(i)).commands());
    std::string said;
    if (gnuplot.finish(said) != 0) fail("gnuplot failed: {}", shortened(trim(said), 600));
    for (std::size_t i = 0; i < figures.size(); ++i) {
      std::string bytes = read_file(file_of(i), limits::kTableFileBytes);
      (svg ? drawn[i].svg : drawn[i].pdf) = svg ? scripts[i].finish_svg(std::move(bytes)) : std::move(bytes);
    }
  });
  return drawn;
}

}  // namespace limen
