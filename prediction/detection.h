#pragma once

#include "procedures/level_axis.h"
#include "session/plan.h"
#include "vision/pooling.h"

namespace limen {

/// A still difference whose size has a level, as a model of vision meets it.
struct Detection {
  /// The pair at a level. There are several where noise is drawn afresh for each trial. It may refuse a level.
  std::function<std::vector<StimulusPair>(double level)> draws;
  ViewingConditions viewing;
  /// Where the threshold is expected.
  LevelRange range;
  /// The levels that mean anything, which reach further.
  double lowest_level = 0;
  double highest_level = kInfinity;
  /// The only levels that it has, rising; empty when it can have any.
  std::vector<double> rungs;
};

/// The observer has only to find one test among references.
bool asks_for_the_one_test(const Task& task);
/// What a condition has that changes in time; empty if nothing does. It completes "condition 'a' ".
std::string changes_in_time(const Plan& plan, int condition);
/// What puts a condition outside the visibility model, which is for still stimuli in the fovea; empty if nothing does.
/// It completes "condition 'a' ".
std::string outside_the_model(const Plan& plan, int condition);
/// A warning if the model's thresholds will be too low because stimuli are brief; otherwise nothing.
std::vector<std::string> duration_warnings(const Plan& plan);

/// Refuses a condition that is outside the model. The plan must outlive the result.
Detection detection_of(const Plan& plan, int condition);
/// Without that check.
Detection unchecked_detection_of(const Plan& plan, int condition);

/// The visibility of a detection at any level, with the geometric mean over its draws. It keeps its work on a reference
/// for as long as the level leaves that alone.
class DetectionVisibility {
 public:
  /// The detection must outlive it.
  DetectionVisibility(const VisionModel& model, const Detection& detection) : model_(model), detection_(detection) {}

  double at(double level);
  /// Whether any reference so far has had colour for the colour terms to act on.
  bool has_met_colour() const { return has_met_colour_; }

 private:
  struct Seen {
    std::unique_ptr<AdaptedScene> scene;
    std::unique_ptr<GainControl> control;
  };

  VisionModel model_;
  const Detection& detection_;
  std::vector<Seen> seen_;
  bool has_met_colour_ = false;
};

}  // namespace limen
