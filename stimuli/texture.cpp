#include "stimuli/texture.h"

#include "core/limits.h"
#include "stimuli/inputs/generators.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "vision/spectrum.h"

namespace limen {
namespace {

Image load_luminance(const Settings& settings, const StimulusContext& context, Size patch) {
  if (settings.value("texture").is_text()) {
    const std::string& encoding = settings.text("texture_encoding");
    return luminance_of(
        read_still(settings.text("texture"), settings.place("texture"), {"texture_encoding", encoding}, context),
        encoding == "linear");
  }
  const Generator generator(settings.value("texture"), settings.place("texture"));
  if (generator.settings().has("duration_s"))
    refuse_at(generator.settings().place("duration_s"), "a texture must be a still picture.");
  return generator.generate(generator.size({std::max(1024, patch.width), std::max(1024, patch.height)}), 1);
}

}  // namespace

VideoFrame read_still(const std::string& name, const Place& place, const EncodingSetting& encoding,
                      const StimulusContext& context) {
  const MediaHints hints{.honours_png_gamma = encoding.is_srgb(),
                         .converts_icc = encoding.value == "icc",
                         .icc_setting = fmt::format(R"("{}": "icc")", encoding.key)};
  const std::unique_ptr<Clip> clip = open_media_file(context.input_file(name, place), hints);
  if (!clip->info().is_still) refuse_at(place, "\"{}\" is a video, and a texture must be a still picture.", name);
  for (const std::string& note : clip->info().notes) context.note(fmt::format("{}: {}", name, note));
  return clip->first_frame();
}

Image luminance_of(const VideoFrame& picture, bool is_linear) {
  const Planes rgb = rgb_planes(picture);
  return make_image(rgb[0].size(), [&](int x, int y) {
    const auto light = [&](int c) { return is_linear ? rgb[c].at(x, y) : linear_from_srgb(rgb[c].at(x, y)); };
    return dot(kSrgbLuminance, {light(0), light(1), light(2)});
  });
}

Parameters texture_parameters() {
  return {
      Parameter::picture("texture", Json::object({{"type", "dead_leaves"}}),
                         "A picture (PNG, JPEG, TIFF or PGM) or a generator. Only its luminance is used."),
      Parameter::choice("texture_encoding", "srgb", {"srgb", "linear", "icc"},
                        "How the file's pixel values are decoded to luminance. srgb uses the gamma stated in a PNG "
                        "file if there is one, and icc also uses an ICC profile if there is one."),
      Parameter::number("texture_width_deg", {}, "deg",
                        "The width that the texture is scaled to. By default it is shown pixel for pixel.")
          .above(0, 180),
  };
}

std::string texture_key(const Settings& settings) {
  return Json::array(
             {settings.value("texture"), settings.value("texture_encoding"), settings.value("texture_width_deg")})
      .dump();
}

Image centre_of(const Image& canvas, Size patch) {
  return canvas.cropped(Rect::centred(canvas.width() / 2, canvas.height() / 2, patch));
}

Image texture_canvas(const Settings& settings, const StimulusContext& context, Size patch, Size canvas) {
  Image luminance = load_luminance(settings, context, patch);
  if (settings.has("texture_width_deg")) {
    const double width_deg = settings.number("texture_width_deg");
    const Size scaled{context.geometry().box(width_deg).width,
                      context.geometry().box(width_deg * luminance.height() / luminance.width()).height};
    if (scaled.area() > limits::kPicturePixels) {
      refuse_at(settings.place("texture_width_deg"), "this scales the texture past the limit of {} pixels.",
                limits::kPicturePixels);
    }
    luminance = resampled(luminance, scaled);
  }
  if (luminance.width() < patch.width || luminance.height() < patch.height) {
    refuse_at(settings.place("texture"),
              "the texture is {}x{} pixels, too small to fit a patch of {}x{}. Use a larger one, lower size_deg, or "
              "set texture_width_deg.",
              luminance.width(), luminance.height(), patch.width, patch.height);
  }
  const double mean = mean_of(centre_of(luminance, patch));
  if (mean <= 0) refuse_at(settings.place("texture"), "the centre of the texture is black, so it has no contrast.");
  Image ratio = mirrored_canvas(luminance, canvas);
  for (float& sample : ratio.samples()) sample = static_cast<float>(sample / mean);
  return ratio;
}

}  // namespace limen
