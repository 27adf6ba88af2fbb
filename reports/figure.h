#pragma once

#include <string>
#include <vector>

#include "statistics/statistics.h"

namespace limen {

struct PlotPoint {
  double x = 0;
  /// The point's value. Its interval, if any, is drawn as an error bar or a band.
  Interval y;
  double size = 1;
};

struct Curve {
  enum class Style { kPoints, kLinePoints, kLine, kDashed, kBand, kBars };

  /// Curves without one stay out of the legend.
  std::string label;
  Style style = Style::kLinePoints;
  /// An index into a palette that colour-blind readers can tell apart, each with its own marker; -1 is grey.
  int colour = 0;
  std::vector<PlotPoint> points;
};

struct PlotAxis {
  std::string label;
  bool logarithmic = false;
  /// The ends of the axis. One that is missing is found from the data.
  double low = kMissing;
  double high = kMissing;
  /// Names for the places 0, 1, 2 ...
  std::vector<std::string> categories;
  /// On a logarithmic axis, a place to the left of all others that stands for 0.
  double zero_at = kMissing;
  /// The axis holds a count, so its ticks are at whole numbers.
  bool counts = false;
};

struct Panel {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Curve> curves;
  /// A dashed line across the panel.
  double reference_y = kMissing;
};

struct Figure {
  /// The stem of its files.
  std::string name;
  std::string title;
  std::string caption;
  /// Panels are laid out in rows of three. Only the first kMostPanels are drawn.
  std::vector<Panel> panels;
  /// Printed in a corner, so that it goes wherever the figure goes: "Simulated answers".
  std::string stamp;
  /// Whose it is, if it shows one observer alone.
  std::string observer;

  static constexpr std::size_t kMostPanels = 30;
};

}  // namespace limen
