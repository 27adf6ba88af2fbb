#pragma once

#include "reports/figure.h"

namespace limen {

/// Readies a figure for a reader: conditions get their plain names, and where error bars at one x would overlap, the
/// curves' points are moved a little apart, which the caption then says.
void lay_out(Figure& figure);

}  // namespace limen
