#pragma once

#include "stimuli/stimulus.h"
#include "tests/support/support.h"

namespace limen::test {

/// A stimulus section on a nominal display of 1920x1080 at 20 cd/m², with no task or procedure around it.
class BareStimulus {
 public:
  explicit BareStimulus(const std::string& section, double across_ppd = 60, double down_ppd = 60,
                        const std::string& folder = ".")
      : context_(nominal_profile(), {100, across_ppd, down_ppd}, ColourAxes(nominal_profile(), 20, {}), folder),
        kind_(stimulus_kind_for(json(section), {"protocol.json", 1, "stimulus"})),
        settings_(kind_->parameters, json(section), {"protocol.json", 1, "stimulus"}) {}

  const StimulusContext& context() const { return context_; }
  const StimulusKind& kind() const { return *kind_; }
  const Settings& settings() const { return settings_; }
  StimulusPair render() const { return kind_->render(settings_, context_); }
  StimulusPair render_with(std::string_view key, const Json& value) const {
    return kind_->render(settings_.with(key, value), context_);
  }
  /// Linear channel outputs as contrast along one axis.
  Image contrast(const Image& guns, Axis axis = Axis::kA) const {
    return make_image(guns.size(), [&](int x, int y) {
      return context_.axes().contrasts({guns.at(x, y, 0), guns.at(x, y, 1), guns.at(x, y, 2)})[static_cast<int>(axis)];
    });
  }

 private:
  StimulusContext context_;
  std::shared_ptr<const StimulusKind> kind_;
  Settings settings_;
};

/// The sum of an image, and its centroid in pixels from the middle, with y upward.
struct Moments {
  double sum = 0;
  double x = 0;
  double y = 0;

  static Moments of(const Image& image) { return of(image, {0, 0, image.width(), image.height()}); }
  static Moments of(const Image& image, Rect box) {
    Moments moments;
    for (int y = box.y; y < box.bottom(); ++y) {
      const float* row = image.row(y);
      for (int x = box.x; x < box.right(); ++x) {
        if (row[x] == 0) continue;
        moments.sum += row[x];
        moments.x += row[x] * (x - (image.width() - 1) / 2.0);
        moments.y += row[x] * ((image.height() - 1) / 2.0 - y);
      }
    }
    return {moments.sum, moments.x / moments.sum, moments.y / moments.sum};
  }
};

}  // namespace limen::test
