#include "stimuli/layers/sum.h"

#include "core/random.h"
#include "core/text.h"
#include "stimuli/gamut.h"
#include "stimuli/layers/layer.h"
#include "stimuli/patch.h"

namespace limen {
namespace {

constexpr double kUsualSizeDeg = 2;

std::vector<Layer> layers_in(const Settings& settings) {
  std::vector<Layer> layers;
  for (const Parameter& parameter : settings.declared()) {
    if (!parameter.name.ends_with(".type")) continue;
    const Json section = Json::object({{"type", settings.value(parameter.name)}});
    layers.push_back({choose_kind(layer_kinds(), section, settings.place()), settings, split(parameter.name, '.')[1]});
  }
  return layers;
}

bool is_in_both(const Layer& layer) { return layer.text("in") == "both"; }

double contrast_of(const Layer& layer) {
  return layer.number("contrast") * (is_in_both(layer) ? 1 : layer.settings.number("test_contrast"));
}

bool is_present(const Layer& layer) { return contrast_of(layer) != 0; }
bool is_fresh(const Layer& layer) { return layer.has("refresh") && layer.text("refresh") != "never"; }

/// The box that holds every array, present or not, so that a baseline has the size of the other conditions.
Size size_of_arrays(const std::vector<Layer>& layers, const StimulusContext& context) {
  const Size screen = context.profile().resolution;
  Size box;
  for (const Layer& layer : layers) {
    if (layer.kind.own_size == nullptr) continue;
    const Size size = layer.kind.own_size(layer, context);
    if (size.width > screen.width || size.height > screen.height) {
      refuse_at(layer.place("type"),
                "this layer has {}x{} pixels, and does not fit on the screen of {}x{}. Make it smaller, or give "
                "size_deg to show only its middle.",
                size.width, size.height, screen.width, screen.height);
    }
    box = {std::max(box.width, size.width), std::max(box.height, size.height)};
  }
  return box;
}

/// A patch to which layers are added one at a time.
class LayerSum {
 public:
  LayerSum(const Settings& settings, const std::vector<Layer>& layers, const StimulusContext& context)
      : canvas_(canvas_for(settings, layers, context)), patch_(blank_patch(settings, canvas_)) {}

  void add(const Layer& layer) {
    const Rhythm rhythm = Rhythm::from(layer.settings, layer.key(""));
    const SharedImage sine = rhythm.drift_hz == 0 ? nullptr : drawn(layer, layer.kind.quadrature, "quadrature");
    patch_.add(colour_direction(layer, canvas_.context), *drawn(layer, layer.kind.pattern, "pattern"), sine.get(),
               contrast_of(layer), rhythm);
    if (count_of(patch_.motion().oscillations) > Motion::kMostOscillations) {
      refuse_at(layer.place(rhythm.drift_hz == 0 ? "flicker_hz" : "drift_hz"),
                "the layers can move in up to {} ways, and this is one more. Layers with the same colour, drift and "
                "flicker count as one.",
                Motion::kMostOscillations);
    }
  }

  /// For bounds: widens `range` by the most that the layer can add or take away with any seed.
  void widen(std::array<Image, 2>& range, const Layer& layer) const {
    const SharedImage peak = drawn(layer, layer.kind.peak, "peak");
    const Vector3 direction = contrast_of(layer) * colour_direction(layer, canvas_.context);
    for (std::size_t i = 0; i < canvas_.size.area(); ++i) {
      for (int gun = 0; gun < 3; ++gun) {
        const auto most =
            static_cast<float>(patch_.window().samples()[i] * peak->samples()[i] * std::abs(direction[gun]));
        range[0].samples()[3 * i + gun] -= most;
        range[1].samples()[3 * i + gun] += most;
      }
    }
  }

  Movie movie() const { return {patch_.image(), patch_.motion()}; }

 private:
  static bool is_round(const Settings& settings) { return settings.text("window") == "disc"; }

  static Canvas canvas_for(const Settings& settings, const std::vector<Layer>& layers, const StimulusContext& context) {
    if (!is_round(settings) && !settings.has("size_deg")) {
      const Size size = size_of_arrays(layers, context);
      const Geometry& geometry = context.geometry();
      if (size.area() > 0)
        return {context, size, std::min(size.width / geometry.across_ppd, size.height / geometry.down_ppd)};
    }
    const double size_deg = settings.number_or("size_deg", kUsualSizeDeg);
    return {context, PatchBuilder::size_for(settings.with("size_deg", size_deg), context), size_deg};
  }

  static PatchBuilder blank_patch(const Settings& settings, const Canvas& canvas) {
    if (is_round(settings)) return {settings.with("size_deg", canvas.size_deg), canvas.context};
    if (settings.number_or("edge_deg", 0) != 0)
      refuse_at(settings.place("edge_deg"), "the window \"none\" has no soft edge. Leave this out, or use \"disc\".");
    return {Image(canvas.size, 1, 1), canvas.context};
  }

  SharedImage drawn(const Layer& layer, LayerKind::Pattern pattern, std::string_view what) const {
    std::string key =
        fmt::format("layer {} {} {} {}x{} {} {} {}", what, layer.kind.name, layer.name, canvas_.size.width,
                    canvas_.size.height, canvas_.size_deg, layer.number("x_deg"), layer.number("y_deg"));
    for (const Parameter& parameter : layer.kind.parameters) key += " " + layer.value(parameter.name).dump();
    return canvas_.context.cached(key, [&] { return pattern(layer, canvas_); });
  }

  Canvas canvas_;
  PatchBuilder patch_;
};

}  // namespace

StimulusPair sum_layers(const Settings& settings, const StimulusContext& context) {
  const std::vector<Layer> layers = layers_in(settings);
  LayerSum sum(settings, layers, context);
  std::vector<RefreshLimit> limits;
  const auto add_side = [&](bool in_both) {
    for (const Layer& layer : layers) {
      if (!is_present(layer) || is_in_both(layer) != in_both) continue;
      sum.add(layer);
      add_refresh_limit(limits, settings, layer.key(""));
    }
    return sum.movie();
  };
  const Movie reference = add_side(true);
  const Movie test = add_side(false);
  return {reference.steady, test.steady, reference.motion, test.motion, limits};
}

std::vector<SharedImage> bound_layers(const Settings& settings, const StimulusContext& context) {
  const std::vector<Layer> layers = layers_in(settings);
  if (std::none_of(layers.begin(), layers.end(), is_fresh)) return {};
  LayerSum sum(settings, layers, context);
  std::vector<SharedImage> bounds;
  for (const bool is_test : {false, true}) {
    for (const Layer& layer : layers) {
      if (is_present(layer) && !is_fresh(layer) && is_in_both(layer) != is_test) sum.add(layer);
    }
    std::array range = light_range(sum.movie());
    for (const Layer& layer : layers) {
      if (is_present(layer) && is_fresh(layer) && (is_test || is_in_both(layer))) sum.widen(range, layer);
    }
    for (Image& image : range) bounds.push_back(shared(std::move(image)));
  }
  return bounds;
}

Settings reseed_layers(Settings settings, std::uint64_t trial_seed, std::uint64_t patch_seed) {
  for (const Layer& layer : layers_in(settings)) {
    if (!is_fresh(layer)) continue;
    const std::string key = layer.key("seed");
    Random random(layer.text("refresh") == "trial" ? trial_seed : patch_seed, "layer seed", settings.seed(key));
    settings.set(key, random.seed());
  }
  return settings;
}

}  // namespace limen
