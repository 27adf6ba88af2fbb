#pragma once

#include <optional>

#include "analysis/report/report.h"
#include "analysis/thresholds/elevations.h"

namespace limen {

/// A threshold study with all that was estimated from it.
struct ThresholdStudy {
  ThresholdStudy(const Study& analysed, const ThresholdOptions& options);

  const Study* study;
  ThresholdResults results;
  std::vector<Elevation> elevations;
};

std::vector<Section> threshold_sections(const ThresholdStudy& study, const ThresholdOptions& options);

/// Sets studies that measured the same stimuli by different procedures side by side. Nothing if there are none.
std::optional<Section> procedure_comparison(const std::vector<ThresholdStudy>& studies);

}  // namespace limen
