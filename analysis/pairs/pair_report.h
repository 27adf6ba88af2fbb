#pragma once

#include "analysis/pairs/scaled_scenes.h"
#include "analysis/quality/quality_report.h"

namespace limen {

/// What a reader must not miss is added to `warnings`.
std::vector<Section> pair_sections(const ScaledScenes& scaled, const QualityOptions& quality,
                                   std::vector<std::string>& warnings);

/// How the scores and their intervals were found, for a methods paragraph.
std::string scaling_sentences(const ScaledScenes& scaled);

}  // namespace limen
