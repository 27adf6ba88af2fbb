#pragma once

#include "analysis/ratings/rating_report.h"
#include "analysis/thresholds/threshold_report.h"

namespace limen {

/// A paragraph for a paper, made from the journals: display, calibration, geometry, stimuli, procedure, stopping,
/// exclusions, version and seeds.
std::string methods_text(const ThresholdStudy& analysed, const ThresholdOptions& options);
std::string methods_text(const RatingStudy& rated);

}  // namespace limen
