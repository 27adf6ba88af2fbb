#pragma once

#include <memory>

#include "analysis/quality/factor_report.h"
#include "journal/records.h"

namespace limen {

/// What follows from scores by any method: the curves by factor, and how well metrics predict them. PSNR is such a
/// metric wherever enough stimuli have one.
std::vector<Section> quality_sections(const ScoreSet& scores, const QualityOptions& options);

/// A stimulus for each of a design's conditions, with no score yet.
std::vector<ScoredStimulus> stimuli_of(const Design& design);

}  // namespace limen
