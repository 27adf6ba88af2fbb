#pragma once

#include "analysis/tracks/cells.h"

namespace limen {

inline const ResultColumn kCensoredObserversColumn{
    "censored", "Beyond the range", "", "The number of observers whose threshold lay beyond the range of levels."};

/// Each condition against its baseline, and the pairs that `contrasts` asks for. It has no rows if there are neither.
Section elevation_section(const Study& study, const Cells& cells, const ThresholdEstimates& estimates,
                          const std::vector<std::string>& contrasts);

/// The two conditions of "A vs B"; nothing unless the design has both.
std::optional<Effect> find_contrast(const Design& design, std::string_view text);

}  // namespace limen
