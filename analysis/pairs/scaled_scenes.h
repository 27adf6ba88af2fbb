#pragma once

#include <optional>
#include <string>
#include <vector>

#include "statistics/pairs/scaling.h"
#include "tables/layouts/comparisons.h"

namespace limen {

/// Comparisons with the scale of each scene.
struct ScaledScenes {
  /// A scene that cannot be scaled has no scale, and a line in `faults`.
  ScaledScenes(const Comparisons& compared, const ScalingOptions& asked);

  const Comparisons& comparisons;
  ScalingOptions options;
  std::vector<std::optional<SceneScale>> scales;
  std::vector<std::string> faults;
  /// For each scaled scene in which some stimuli never lost, or never won, a sentence that names them.
  std::vector<std::string> unbounded;
};

}  // namespace limen
