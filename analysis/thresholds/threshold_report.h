#pragma once

#include "analysis/tracks/cells.h"

// What the analyses that find thresholds have in common, however they find them.

namespace limen {

/// How the thresholds were found.
struct ThresholdMethod {
  /// The caption of the table of thresholds, and the sentences for the methods paragraph.
  std::string caption;
  std::string sentences;
  /// What performance a threshold stands for, ready to be added to a caption.
  std::string criterion;
  /// The thresholds come from psychometric functions, which can be drawn.
  bool fitted = false;
};

Findings threshold_findings(const Study& study, const Cells& cells, std::shared_ptr<const ThresholdEstimates> estimates,
                            const ThresholdMethod& method, const ThresholdOptions& options);
std::vector<std::string> threshold_headlines();

PowerTerms threshold_terms(const Design& design, const std::vector<double>& truths);
/// `with_observers(n)` analyses the first n.
std::vector<PanelEstimates> threshold_estimates(
    const Design& design, const std::function<std::unique_ptr<ThresholdEstimates>(int)>& with_observers,
    const std::vector<int>& panels, const PowerTerms& terms);

}  // namespace limen
