#pragma once

#include "analysis/kinds.h"

namespace limen {

/// Whether each picture of a flicker test is visually lossless.
AnalysisKind flicker_analysis();

}  // namespace limen
