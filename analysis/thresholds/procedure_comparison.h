#pragma once

#include <optional>

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Sets studies that measured the same thresholds by different procedures side by side. Nothing if there are none.
/// `findings` has an entry for each study. A pair that differs in more than its procedures gets a line in `notes`.
std::optional<Section> procedure_comparison(const std::vector<Study>& studies, const std::vector<Findings>& findings,
                                            std::vector<std::string>& notes);

}  // namespace limen
