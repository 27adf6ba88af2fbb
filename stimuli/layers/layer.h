#pragma once

#include "stimuli/stimulus.h"

namespace limen {

struct LayerKind;

/// One layer's part of a stimulus's settings. Its keys are given without the `layers.NAME.` before them.
struct Layer {
  const LayerKind& kind;
  const Settings& settings;
  std::string name;

  std::string key(std::string_view own) const { return fmt::format("layers.{}.{}", name, own); }
  /// False also for a key that this kind of layer does not declare.
  bool has(std::string_view own) const { return settings.declares(key(own)) && settings.has(key(own)); }
  const Json& value(std::string_view own) const { return settings.value(key(own)); }
  double number(std::string_view own) const { return value(own).number(); }
  double number_or(std::string_view own, double otherwise) const { return has(own) ? number(own) : otherwise; }
  const std::string& text(std::string_view own) const { return value(own).text(); }
  Place place(std::string_view own) const { return settings.place(key(own)); }
};

/// The patch that layers are drawn on.
struct Canvas {
  const StimulusContext& context;
  Size size;
  double size_deg = 0;

  const Geometry& geometry() const { return context.geometry(); }
};

/// Its parameters are those beyond layer_parameters().
struct LayerKind : Kind {
  using Pattern = Image (*)(const Layer& layer, const Canvas& canvas);

  /// What `contrast` multiplies, at the canvas's size. It is cached by the kind's own parameters and the layer's
  /// centre.
  Pattern pattern;
  /// For a kind that declares `drift_hz`: the pattern after a quarter of a cycle.
  Pattern quadrature = nullptr;
  /// For a kind that declares `seed` and `refresh`: the greatest magnitude that any seed gives each pixel.
  Pattern peak = nullptr;
  /// For a kind that is so many pixels large.
  Size (*own_size)(const Layer& layer, const StimulusContext& context) = nullptr;
};

const std::vector<LayerKind>& layer_kinds();
/// The keys that every kind of layer has: the contrast, the side, the colour, the centre and flicker.
const Parameters& layer_parameters();

/// The change in linear channel output for a contrast of 1, from `axis` or `cone_contrast`.
Vector3 colour_direction(const Layer& layer, const StimulusContext& context);

}  // namespace limen
