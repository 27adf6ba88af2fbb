#pragma once

#include "analysis/quality/score_set.h"
#include "analysis/report/report.h"

namespace limen {

struct FactorOptions {
  /// The heading of the horizontal axis. By default one that is named like a bit rate.
  std::string against;
  /// Each combination of these is a curve. By default one that is named like a codec.
  std::vector<std::string> curves;
  /// The curve that savings are measured from. By default the first.
  std::string anchor;
};

/// Quality against a factor, with a panel for each source, and the rate that each curve saves at equal quality. Nothing
/// when no factor is asked for and none is found.
std::optional<Section> factor_section(const ScoreSet& scores, const FactorOptions& options);

}  // namespace limen
