#pragma once

#include "reports/figure.h"

namespace limen {

struct DrawnFigure {
  std::string svg;
  std::string pdf;
};

/// Draws figures with gnuplot, run without a shell. No text of a user's is ever read by it as a command, a format or
/// markup. Throws when gnuplot is missing or fails.
std::vector<DrawnFigure> draw_figures(const std::vector<const Figure*>& figures, bool with_pdf = true);

}  // namespace limen
