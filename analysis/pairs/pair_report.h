#pragma once

#include "analysis/pairs/scaling.h"
#include "analysis/quality/quality_report.h"

namespace limen {

/// Comparisons with the scale of each scene.
struct ScaledScenes {
  /// A scene that cannot be scaled has no scale, and a line in `faults`.
  ScaledScenes(const Comparisons& compared, const ScalingOptions& asked);

  const Comparisons& comparisons;
  ScalingOptions options;
  std::vector<std::optional<SceneScale>> scales;
  std::vector<std::string> faults;
};

/// What a reader must not miss is added to `warnings`.
std::vector<Section> pair_sections(const ScaledScenes& scaled, const QualityOptions& quality,
                                   std::vector<std::string>& warnings);

/// How the scores and their intervals were found, for a methods paragraph.
std::string scaling_sentences(const ScaledScenes& scaled);

}  // namespace limen
