#pragma once

#include "prediction/pictures/shown_picture.h"
#include "vision/model_file.h"

namespace limen {

struct VisibleDifference {
  /// In units of the threshold, where it is greatest.
  double visibility;
  /// Of the picture's area, where it is 1 or more.
  double visible_share;
  std::vector<std::string> warnings;
};

/// Writes visibility.npy, and visibility.png with the same map in colour over the reference.
VisibleDifference write_visibility_map(const ShownPicture& reference, const ShownPicture& test,
                                       const DisplayAtDistance& display, const ModelFile& model,
                                       const std::string& folder);

}  // namespace limen
