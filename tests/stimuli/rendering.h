#pragma once

#include "stimuli/stimulus.h"
#include "tests/support/support.h"

namespace limen::test {

/// An ideal display of 800 x 600 at a mean of 30 cd/m², with so many pixels to the degree.
StimulusContext context_at(double across_ppd, double down_ppd, const std::string& folder = ".");

/// A protocol's `stimulus` section, read and checked.
struct WrittenStimulus {
  explicit WrittenStimulus(const std::string& section);

  StimulusPair render(const StimulusContext& context) const { return kind->render(settings, context); }

  std::shared_ptr<const StimulusKind> kind;
  Settings settings;
};

/// Linear channel outputs as contrast along one axis.
Image contrast_along(Axis axis, const Image& guns, const StimulusContext& context);

/// The largest difference from `expected(x, y)`, which takes degrees to the right of the image's centre and above it.
double largest_error(const Image& image, const StimulusContext& context,
                     const std::function<double(double, double)>& expected);

}  // namespace limen::test
