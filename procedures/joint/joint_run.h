#pragma once

#include "procedures/joint/belief.h"

namespace limen {

/// A joint procedure's settings, checked. Its runs share it.
struct JointPlan {
  /// A threshold, less another unless `against` is -1.
  struct Quantity {
    int condition;
    int against = -1;
  };

  std::vector<TrackedCondition> conditions;
  ThresholdScale scale;
  BeliefMaker belief;
  /// What the study is to report. With none, the goal is information about all of the belief's parameters.
  std::vector<Quantity> quantities;
  int trials = 0;
  int opening_trials = 0;
  /// The run ends once every quantity's sd, as a position, is at most this.
  double wanted_sd = 0;
  bool randomise = true;
};

std::unique_ptr<Procedure> start_joint_run(std::shared_ptr<const JointPlan> plan, const RunOptions& options);

}  // namespace limen
