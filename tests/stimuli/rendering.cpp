#include "tests/stimuli/rendering.h"

namespace limen::test {

StimulusContext context_at(double across_ppd, double down_ppd, const std::string& folder) {
  const DisplayProfile profile = nominal_profile({800, 600});
  return {profile, {100, across_ppd, down_ppd}, ColourAxes(profile, 30, {}), folder};
}

WrittenStimulus::WrittenStimulus(const std::string& section)
    : kind(stimulus_kind_for(json(section), {"protocol.json", 1, "stimulus"})),
      settings(kind->parameters, json(section), {"protocol.json", 1, "stimulus"}) {}

Image contrast_along(Axis axis, const Image& guns, const StimulusContext& context) {
  return make_image(guns.size(), [&](int x, int y) {
    return context.axes().contrasts({guns.at(x, y, 0), guns.at(x, y, 1), guns.at(x, y, 2)})[static_cast<int>(axis)];
  });
}

double largest_error(const Image& image, const StimulusContext& context,
                     const std::function<double(double, double)>& expected) {
  double largest = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const double error = image.at(x, y) - expected((x + 0.5 - image.width() / 2.0) / context.geometry().across_ppd,
                                                     (image.height() / 2.0 - y - 0.5) / context.geometry().down_ppd);
      largest = present(error) ? std::max(largest, std::abs(error)) : kInfinity;
    }
  }
  return largest;
}

}  // namespace limen::test
