#pragma once

#include "reports/figure.h"

namespace limen {

/// Where error bars at one x would overlap, moves the curves' points a little apart, and says so in the caption.
void lay_out(Figure& figure);

}  // namespace limen
