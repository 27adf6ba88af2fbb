#pragma once

#include "analysis/thresholds/study_posterior.h"
#include "analysis/thresholds/threshold_report.h"

// What a report says of the posterior.

namespace limen {

/// The model, its priors and what a threshold stands for.
ThresholdMethod posterior_method(const Study& study, const Cells& cells, const StudyPosterior& posterior,
                                 const ThresholdOptions& options);

/// Censored thresholds, with what to change; and priors that the answers contradict.
std::vector<std::string> posterior_warnings(const Design& design, const Cells& cells, const StudyPosterior& posterior,
                                            const Priors& priors);

}  // namespace limen
