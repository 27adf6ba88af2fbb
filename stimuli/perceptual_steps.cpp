#include "stimuli/perceptual_steps.h"

#include "core/hash.h"
#include "stimuli/media.h"
#include "vision/model_file.h"
#include "vision/quantiser.h"

namespace limen {
namespace {

/// The work that does not depend on the multiple, kept so that a procedure can track the multiple.
struct PreparedQuantiser {
  std::unique_ptr<AdaptedScene> scene;
  std::unique_ptr<PerceptualQuantiser> quantiser;

  std::size_t bytes() const { return 8 * scene->reference().bytes(); }
};

}  // namespace

Planes quantised_perceptually(const Planes& planes, const FrameCoding& coding, const FrameRendering& rendering,
                              const Settings& settings, const StimulusContext& context) {
  const ModelFile model =
      settings.has("step_model")
          ? ModelFile::load(context.input_file(settings.text("step_model"), settings.place("step_model")))
          : ModelFile::standard();
  const bool with_colour = !settings.boolean("step_ignores_colour");
  const DisplayProfile& profile = context.profile();
  const Matrix3 rgb_from_ycbcr = coding.rgb_from_ycbcr();
  const SharedImage light = shared(light_of(
      frame_from_planes(transformed(planes, rgb_from_ycbcr), {.bits = 16, .is_rgb = true}), rendering, profile));

  const std::string key = fmt::format("quantiser {} {} {} {}", hash_bytes(light->samples().data(), light->bytes()),
                                      light->width(), with_colour, model.settings.fingerprint());
  const auto prepared = context.cached(key, [&] {
    auto scene =
        std::make_unique<AdaptedScene>(light, ViewingConditions::of_picture(profile, context.geometry(), *light));
    auto quantiser =
        std::make_unique<PerceptualQuantiser>(with_colour ? model.values : model.values.without_colour_terms(), *scene);
    return PreparedQuantiser{std::move(scene), std::move(quantiser)};
  });
  for (const std::string& warning : model.warnings(with_colour && prepared->scene->has_colour())) context.warn(warning);
  if (const std::string doubt = prepared->quantiser->doubt(); !doubt.empty()) context.warn("step_multiple: " + doubt);
  const Image result = prepared->quantiser->picture(settings.number("step_multiple"));
  return transformed(rgb_planes(frame_of(result, rendering, profile, 16)), rgb_from_ycbcr.inverse());
}

}  // namespace limen
