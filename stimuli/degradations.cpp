#include "stimuli/degradations.h"

#include <algorithm>
#include <map>
#include <optional>

#include "core/limits.h"
#include "core/random.h"
#include "stimuli/perceptual_steps.h"
#include "vision/subband.h"

namespace limen {
namespace {

Parameters impairment_parameters() {
  return {
      Parameter::choice("chroma_subsampling", "4:4:4", {"4:4:4", "4:2:2", "4:2:0", "4:1:1", "4x4"},
                        "The chroma subsampling applied to the test, by averaging over blocks. 4x4 subsamples by 4 "
                        "both horizontally and vertically."),
      Parameter::number("chroma_factor", 1, "",
                        "Subsamples the test's chroma by this factor, both horizontally and vertically. It need not be "
                        "a whole number.")
          .within(1, 256),
      Parameter::number("spatial_factor", 1, "",
                        "Downsamples the whole test by this factor, both horizontally and vertically, and then "
                        "upsamples it to its original size.")
          .within(1, 256),
      Parameter::number("luma_bits", {}, "bits",
                        "Quantises the test's luma to 2^bits levels. The number of bits may be fractional.")
          .within(1, 16),
      Parameter::number(
          "chroma_bits", {}, "bits",
          "Quantises the test's chroma (Cb and Cr) to 2^bits levels. The number of bits may be fractional.")
          .within(1, 16),
      Parameter::number("frame_rate_hz", {}, "Hz", "Reduces the test's frame rate to this value, by holding frames.")
          .above(0, 1000),
      Parameter::number("noise_sd", 0, "of full luma",
                        "The standard deviation of Gaussian noise that is added to the test's luma. Each frame has a "
                        "new sample of noise.")
          .within(0, 1),
      Parameter::boolean("grey", false, "Converts the test to greyscale."),
      Parameter::number("band_step", 0, "contrast",
                        "The step size for quantising the local contrast in one cortex band of the test's luminance.")
          .within(0, 10),
      Parameter::number("step_multiple", 0, "",
                        "Quantises every band of a still test picture, with steps that are this multiple of the "
                        "visibility model's just-visible step.")
          .within(0, 100),
  };
}

Size scaled_by(Size size, double across, double down) {
  return {std::max(1, nearest_int(size.width * across)), std::max(1, nearest_int(size.height * down))};
}

void subsample(Image& plane, double across, double down) {
  if (across > 1 || down > 1)
    plane = resampled(resampled(plane, scaled_by(plane.size(), 1 / across, 1 / down)), plane.size());
}

/// Chroma is rounded about 0, so that grey stays grey.
void keep_bits(Image& plane, double bits) {
  const auto step = static_cast<float>(1 / (std::exp2(bits) - 1));
  for (float& sample : plane.samples()) sample = quantised(sample, step);
}

class ProcessedClip final : public Clip {
 public:
  ProcessedClip(std::unique_ptr<Clip> source, Settings settings, const StimulusContext& context,
                const FrameRendering& rendering, bool is_test)
      : source_(std::move(source)),
        settings_(std::move(settings)),
        context_(context),
        rendering_(rendering),
        is_test_(is_test),
        info_(source_->info()) {
    info_.size = scaled_by(info_.size, settings_.number("scale"), settings_.number("scale"));
    if (info_.size.area() > limits::kPicturePixels)
      refuse_at(settings_.place("scale"), "this passes the limit of {} pixels.", limits::kPicturePixels);
    if (!is_test) return;
    if (settings_.number_or("frame_rate_hz", 0) > info_.frame_rate_hz) {
      refuse_at(settings_.place("frame_rate_hz"), "{}",
                info_.is_still ? "a still picture has no frame rate." : "this is above the clip's own frame rate.");
    }
    if (settings_.number("band_step") > 0)
      CortexBand::named(settings_.text("band")).require_below_nyquist(context_.geometry(), settings_.place("band"));
    if (settings_.number("step_multiple") > 0 && info_.frames > 1)
      refuse_at(settings_.place("step_multiple"), "the visibility model is for still pictures, and this is a clip.");
    if (settings_.number("band_step") > 0 || settings_.number("noise_sd") > 0 ||
        settings_.number("step_multiple") > 0) {
      context.note(
          "Where added noise or band quantisation takes a pixel past black or white, it is limited there, as in any "
          "picture file.");
    }
  }

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    const std::optional<VideoFrame> frame = source_->next();
    if (!frame) return std::nullopt;
    const bool slowed = is_test_ && settings_.has("frame_rate_hz");
    const double tick = slowed ? std::floor(frame->time_s * settings_.number("frame_rate_hz") + 1e-6) : frame->index;
    if (tick != held_tick_) held_ = process(*frame);
    held_tick_ = tick;
    return timed_like(held_, *frame);
  }

 private:
  VideoFrame process(const VideoFrame& frame) const {
    Planes planes = ycbcr_planes(frame);
    for (Image& plane : planes) plane = resampled(plane, info_.size);
    if (is_test_) degrade(planes, frame);
    if (settings_.boolean("grey_both")) remove_colour(planes, frame.coding);
    return frame_from_planes(
        planes, {.bits = 16, .full_range = frame.coding.full_range, .kr = frame.coding.kr, .kb = frame.coding.kb});
  }

  void degrade(Planes& planes, const VideoFrame& frame) const {
    if (settings_.number("step_multiple") > 0) {
      // Colour that is not shown must not mask.
      if (settings_.boolean("grey_both")) remove_colour(planes, frame.coding);
      planes = quantised_perceptually(planes, frame.coding, rendering_, settings_, context_);
    }
    if (settings_.number("band_step") > 0) quantise_band(planes, frame.coding);
    const double factor = settings_.number("spatial_factor");
    for (Image& plane : planes) subsample(plane, factor, factor);
    if (const double sd = settings_.number("noise_sd"); sd > 0) {
      Random random(settings_.seed("noise_seed"), "picture noise", frame.index);
      for (float& sample : planes[0].samples()) sample += static_cast<float>(sd * random.normal());
    }
    if (settings_.has("luma_bits")) keep_bits(planes[0], settings_.number("luma_bits"));

    static const std::map<std::string, std::pair<int, int>> blocks{
        {"4:4:4", {1, 1}}, {"4:2:2", {2, 1}}, {"4:2:0", {2, 2}}, {"4:1:1", {4, 1}}, {"4x4", {4, 4}}};
    const auto [across, down] = blocks.at(settings_.text("chroma_subsampling"));
    for (Image* chroma : {&planes[1], &planes[2]}) {
      subsample(*chroma, across * settings_.number("chroma_factor"), down * settings_.number("chroma_factor"));
      if (settings_.has("chroma_bits")) keep_bits(*chroma, settings_.number("chroma_bits"));
      if (settings_.boolean("grey")) *chroma = Image(chroma->size());
    }
  }

  Planes linear_rgb(Planes planes, const FrameCoding& coding) const {
    planes = transformed(std::move(planes), coding.rgb_from_ycbcr());
    for (Image& plane : planes) {
      for (float& sample : plane.samples())
        sample = static_cast<float>(rendering_.linear(std::clamp(sample, 0.0F, 1.0F)));
    }
    return planes;
  }

  static Image luminance_of(const Planes& rgb) {
    return make_image(rgb[0].size(), [&](int x, int y) {
      return dot(kSrgbLuminance, {rgb[0].at(x, y), rgb[1].at(x, y), rgb[2].at(x, y)});
    });
  }

  /// Keeps the luminance, which keeping the luma would not, so that grey and colour versions differ in colour alone.
  void remove_colour(Planes& planes, const FrameCoding& coding) const {
    const Image luminance = luminance_of(linear_rgb(planes, coding));
    planes = {make_image(luminance.size(), [&](int x, int y) { return rendering_.signal(luminance.at(x, y)); }),
              Image(luminance.size()), Image(luminance.size())};
  }

  /// Scales each pixel's light, so that its chromaticity stays.
  void quantise_band(Planes& planes, const FrameCoding& coding) const {
    const Size size = planes[0].size();
    Planes rgb = linear_rgb(std::move(planes), coding);
    const Image luminance = luminance_of(rgb);
    const Image canvas = mirrored_canvas(luminance, filtering_canvas(size, context_.geometry()));
    const CortexBand band = CortexBand::named(settings_.text("band"));
    Image error = LocalContrast::of(canvas, std::max(mean_of(luminance), 1e-6), band, context_.geometry(), true)
                      .error(settings_.number("band_step"));
    if (settings_.boolean("band_refilter"))
      error = PictureSpectrum(error).filtered(band.filter(canvas.size(), context_.geometry()));
    error = error.cropped(Rect::centred(canvas.width() / 2, canvas.height() / 2, size));
    for (Image& plane : rgb) {
      plane = make_image(size, [&](int x, int y) {
        const double gain = luminance.at(x, y) > 0 ? 1 + error.at(x, y) / luminance.at(x, y) : 1;
        return rendering_.signal(std::clamp(gain * plane.at(x, y), 0.0, 1.0));
      });
    }
    planes = transformed(std::move(rgb), coding.rgb_from_ycbcr().inverse());
  }

  std::unique_ptr<Clip> source_;
  Settings settings_;
  const StimulusContext& context_;
  FrameRendering rendering_;
  bool is_test_;
  ClipInfo info_;
  VideoFrame held_;
  double held_tick_ = -1;
};

}  // namespace

Parameters degradation_parameters() {
  return Parameters{
             Parameter::number(
                 "scale", 1, "",
                 "The factor by which the reference and the test are resized. With 1, they are shown pixel for pixel.")
                 .within(0.01, 16),
             Parameter::boolean("grey_both", false,
                                "Shows both the reference and the test in greyscale, with the same luminance that they "
                                "have in colour."),
         } +
         impairment_parameters() +
         Parameters{
             Parameter::choice("band", "III,1", cortex_band_names(), "The cortex band that band_step quantises."),
             Parameter::boolean("band_refilter", false,
                                "Passes the quantisation error of band_step through the band's filter again."),
             Parameter::text(
                 "step_model", {},
                 "The file of the visibility model that step_multiple uses. By default it is the standard model."),
             Parameter::boolean(
                 "step_ignores_colour", false,
                 "For step_multiple, ignores the visibility model's terms for the effect of colour on luminance."),
             Parameter::integer("noise_seed", 1, "", "The random seed for the noise that noise_sd adds.")
                 .within(0, 1e15),
         };
}

bool degrades(const Settings& settings) {
  static const Parameters impairments = impairment_parameters();
  return std::any_of(impairments.begin(), impairments.end(),
                     [&](const Parameter& p) { return !(settings.value(p.name) == p.fallback); });
}

Settings without_degradations(Settings settings) {
  for (const Parameter& parameter : impairment_parameters()) settings.set(parameter.name, parameter.fallback);
  return settings;
}

std::unique_ptr<Clip> processed_clip(std::unique_ptr<Clip> clip, const Settings& settings,
                                     const StimulusContext& context, const FrameRendering& rendering, bool is_test) {
  is_test = is_test && degrades(settings);
  if (!is_test && settings.number("scale") == 1 && !settings.boolean("grey_both")) return clip;
  return std::make_unique<ProcessedClip>(std::move(clip), settings, context, rendering, is_test);
}

}  // namespace limen
