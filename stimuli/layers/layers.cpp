#include "stimuli/layers.h"

#include <algorithm>

#include "core/text.h"
#include "stimuli/layers/layer.h"
#include "stimuli/layers/sum.h"
#include "tables/cell_text.h"

namespace limen {
namespace {

constexpr int kMostLayers = 64;
constexpr std::string_view kLayersExample = R"("layers": {"target": {"type": "gabor", "in": "test"}})";

/// A layer as the stimulus's section gives it, before its keys are checked.
struct WrittenLayer {
  std::string name;
  Place place;
  Json keys = Json::object();
};

/// Gathers each layer's keys, however the section divides `layers.NAME.KEY` between nesting and dots.
class LayerFinder {
 public:
  LayerFinder(const Json& section, const Place& place) {
    find_in(section, {}, place);
    if (layers_.empty()) refuse_at(place, "there are no layers. Name at least one, as in {}.", kLayersExample);
  }

  const std::vector<WrittenLayer>& layers() const { return layers_; }

 private:
  void find_in(const Json& object, const std::vector<std::string>& path, const Place& parent) {
    for (std::size_t i = 0; i < object.keys().size(); ++i) {
      const Json& value = object.items()[i];
      const Place place = parent.child(object.keys()[i], value.line());
      std::vector<std::string> longer = path;
      for (std::string& part : split(object.keys()[i], '.')) longer.push_back(std::move(part));
      if (longer.empty() || longer[0] != "layers") continue;
      if (longer.size() > 3 || (longer.size() == 3 && value.find("type") != nullptr))
        refuse_at(place, "a layer's keys are layers.NAME.KEY, so its name cannot have a dot.");
      if (longer.size() == 3) {
        layer_named(longer[1], place).keys.set(longer[2], value);
        continue;
      }
      if (!value.is_object())
        refuse_at(place, "expected an object in {{ }}, found {}. Each layer has a name, as in {}.", value.brief(),
                  kLayersExample);
      if (longer.size() == 2) layer_named(longer[1], place);
      find_in(value, longer, place);
    }
  }

  WrittenLayer& layer_named(const std::string& name, const Place& place) {
    for (WrittenLayer& layer : layers_) {
      if (layer.name == name) return layer;
      // The headings of a table of conditions could not tell them apart.
      if (canonical_name(layer.name) == canonical_name(name))
        refuse_at(place, "the layers \"{}\" and \"{}\" are named too much alike. Rename one.", layer.name, name);
    }
    const auto is_allowed = [](unsigned char c) {
      return c >= 128 || std::isalnum(c) != 0 || c == '_' || c == '-' || c == ' ';
    };
    if (name.empty() || trim(name) != name || !std::all_of(name.begin(), name.end(), is_allowed))
      refuse_at(place, "a layer's name is letters, digits, underscores and hyphens, with spaces only between them.");
    if (count_of(layers_) == kMostLayers) refuse_at(place, "this passes the limit of {} layers.", kMostLayers);
    return layers_.emplace_back(WrittenLayer{name, place});
  }

  std::vector<WrittenLayer> layers_;
};

Parameters patch_parameters() {
  return Parameters{
             Parameter::number("test_contrast", 1, "contrast",
                               "A factor that multiplies every layer that is only in the test, so that a procedure can "
                               "vary their contrasts together.")
                 .within(-10, 10),
             Parameter::choice("window", "disc", {"disc", "none"},
                               "The spatial window: disc is circular with a soft edge, and none leaves a square patch "
                               "with a sharp edge."),
             Parameter::number("size_deg", {}, "deg",
                               "The diameter or side length of the patch. By default it is 2, or the size of the "
                               "largest array if there is no window.")
                 .above(0, 180),
             Parameter::number("edge_deg", {}, "deg",
                               "The width of the window's raised-cosine edge, which lies inside its radius. By default "
                               "it is one eighth of size_deg.")
                 .within(0, 90),
         } +
         position_parameters();
}

void declare_layer(StimulusKind& stimulus, const WrittenLayer& layer) {
  const LayerKind& kind = choose_kind(layer_kinds(), layer.keys, layer.place);
  const std::string prefix = "layers." + layer.name + ".";
  stimulus.parameters.push_back(Parameter::choice(prefix + "type", {}, {kind.name}, kind.help).required());
  Masker masker{prefix + "contrast", {}, Json::object()};
  for (Parameter& parameter : layer_parameters() + kind.parameters) {
    const std::string key = prefix + parameter.name;
    if (key != masker.strength) masker.others.push_back(key);
    if (const Json* written = layer.keys.find(parameter.name)) masker.resting.set(key, *written);
    parameter.name = key;
    stimulus.parameters.push_back(std::move(parameter));
  }
  if (layer.keys["in"] == "test") {
    stimulus.harder_when_higher.insert(stimulus.harder_when_higher.end(),
                                       {prefix + "frequency_cpd", prefix + "flicker_hz"});
  } else {
    stimulus.harder_when_higher.push_back(masker.strength);
    stimulus.maskers.push_back(std::move(masker));
  }
}

StimulusKind with_named_layers(const Json& section, const Place& place) {
  StimulusKind stimulus = layers_kind();
  stimulus.parameters = patch_parameters();
  const LayerFinder finder(section, place);
  std::vector<std::string> targets;
  for (const WrittenLayer& layer : finder.layers()) {
    declare_layer(stimulus, layer);
    if (layer.keys["in"] == "test") targets.push_back(layer.name);
  }
  if (targets.size() == 1) stimulus.default_track = "layers." + targets[0] + ".contrast";
  return stimulus;
}

}  // namespace

StimulusKind layers_kind() {
  const Parameter layers = Parameter::object(
      "layers", "One or more layers, each under a name of your choice. Their keys are layers.NAME.KEY.");
  StimulusKind kind{
      {"layers",
       "A sum of contrast patterns (layers). Each layer is in both the reference and the test, or only in the test.",
       Parameters{layers} + patch_parameters()},
      sum_layers};
  kind.specialised = with_named_layers;
  kind.reseeded = reseed_layers;
  kind.bounds_over_seeds = bound_layers;
  return kind;
}

}  // namespace limen
