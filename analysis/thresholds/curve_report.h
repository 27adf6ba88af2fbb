#pragma once

#include "analysis/thresholds/study_posterior.h"

namespace limen {

/// Each observer's curves with their bands, as figures and a table, and the parameters of a form. The posterior must
/// have curves.
Section curve_section(const Design& design, const Cells& cells, const StudyPosterior& posterior);

}  // namespace limen
