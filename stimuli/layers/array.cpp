#include "stimuli/layers/array.h"

#include "core/system/files.h"
#include "core/text.h"
#include "stimuli/layers/npy.h"
#include "stimuli/texture.h"

namespace limen {
namespace {

Image picture_values(const Layer& layer, const StimulusContext& context) {
  const std::string& name = layer.text("file");
  const std::string encoding = layer.has("encoding") ? layer.text("encoding") : "srgb";
  if (!layer.has("encoding")) {
    context.note(fmt::format(
        "{}: its values are taken as luminance over its mean, less 1, after decoding sRGB. Set {} to choose otherwise.",
        name, layer.key("encoding")));
  }
  const EncodingSetting setting{layer.key("encoding"), encoding};
  const VideoFrame frame = read_still(name, layer.place("file"), setting, context);
  const Image grey = luminance_of(frame, !setting.is_srgb());
  if (encoding == "signed") {
    const double full = frame.coding.full_code();
    const double middle = (full + 1) / 2;
    return make_image(grey.size(), [&](int x, int y) { return (full * grey.at(x, y) - middle) / (middle - 1); });
  }
  const double mean = mean_of(grey);
  if (mean <= 0) refuse_at(layer.place("file"), "\"{}\" is black, so it has no contrast.", name);
  return make_image(grey.size(), [&](int x, int y) { return grey.at(x, y) / mean - 1; });
}

SharedImage array_values(const Layer& layer, const StimulusContext& context) {
  const std::string& name = layer.text("file");
  if (name.empty()) refuse_at(layer.place("file"), "give the path of a .npy file or a picture.");
  return context.cached(fmt::format("array {} {}", layer.value("encoding").dump(), name), [&] {
    if (!contains({".npy", ".npz"}, extension_of(name))) return picture_values(layer, context);
    if (layer.has("encoding"))
      refuse_at(layer.place("encoding"), "this is for pictures. The numbers in \"{}\" are used as they are.", name);
    return read_npy(context.input_file(name, layer.place("file")));
  });
}

Image draw_array(const Layer& layer, const Canvas& canvas) {
  const SharedImage values = array_values(layer, canvas.context);
  const Rect box = Rect::centred(
      canvas.size.width / 2 + nearest_int(layer.number("x_deg") * canvas.geometry().across_ppd),
      canvas.size.height / 2 - nearest_int(layer.number("y_deg") * canvas.geometry().down_ppd), values->size());
  if (!box.inside(canvas.size)) {
    canvas.context.note(fmt::format("{}: part of its {}x{} pixels is outside the patch of {}x{}, and is not shown.",
                                    layer.text("file"), box.width, box.height, canvas.size.width, canvas.size.height));
  }
  return make_image(canvas.size, [&](int x, int y) { return box.holds(x, y) ? values->at(x - box.x, y - box.y) : 0; });
}

}  // namespace

LayerKind array_layer() {
  const Parameters own{
      Parameter::text("file", {},
                      "The path of a picture, or of a 2-D NumPy .npy file whose first row is shown at the top.")
          .required(),
      Parameter::choice("encoding", {}, {"srgb", "linear", "icc", "signed"},
                        "How a picture's pixel values are converted. With srgb (the default), linear or icc, it is "
                        "decoded as a texture is, and each value is luminance / mean luminance - 1; with signed, an "
                        "8-bit value is (code - 128) / 127."),
  };
  return {{"array",
           "An array of your own values, shown pixel for pixel. The contrast at each pixel is `contrast` times the "
           "array's value there.",
           own},
          draw_array,
          nullptr,
          nullptr,
          [](const Layer& layer, const StimulusContext& context) { return array_values(layer, context)->size(); }};
}

}  // namespace limen
