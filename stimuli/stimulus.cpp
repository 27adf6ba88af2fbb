#include "stimuli/stimulus.h"

#include "core/hash.h"
#include "stimuli/dots.h"
#include "stimuli/grating.h"
#include "stimuli/layers.h"
#include "stimuli/media.h"
#include "stimuli/noisy_texture.h"
#include "stimuli/optotypes.h"
#include "stimuli/quantised_subband.h"

namespace limen {

const std::vector<StimulusKind>& stimulus_kinds() {
  static const std::vector<StimulusKind> kinds{
      quantised_subband_kind(), grating_kind(),    gabor_kind(),  noisy_texture_kind(), media_kind(), dots_kind(),
      landolt_c_kind(),         tumbling_e_kind(), layers_kind(),
  };
  return kinds;
}

std::shared_ptr<const StimulusKind> stimulus_kind_for(const Json& section, const Place& place,
                                                      std::string_view default_type) {
  const StimulusKind& kind = choose_kind(stimulus_kinds(), section, place, default_type);
  if (kind.specialised != nullptr) return std::make_shared<const StimulusKind>(kind.specialised(section, place));
  return {std::shared_ptr<void>(), &kind};  // The registry outlives everything.
}

Parameters position_parameters() {
  return {
      Parameter::number(
          "position.x_deg", 0, "deg",
          "The horizontal offset of the patch from its usual position in the task. Positive is to the right.")
          .within(-80, 80),
      Parameter::number("position.y_deg", 0, "deg",
                        "The vertical offset of the patch from its usual position in the task. Positive is upward, and "
                        "the fixation mark stays at the centre of the screen.")
          .within(-80, 80),
  };
}

std::string hash_of(const StimulusPair& pair) {
  const std::uint64_t reference = hash_bytes(pair.reference->samples().data(), pair.reference->bytes());
  const std::uint64_t images = hash_bytes(pair.test->samples().data(), pair.test->bytes(), reference);
  return hash_to_text(hash_of(pair.test_motion, hash_of(pair.reference_motion, images)));
}

std::vector<std::string> StimulusKind::inert_keys(const Settings& settings, const std::string& tracked) const {
  std::vector<std::string> inert;
  for (const Masker& masker : maskers) {
    const auto is_zero = [&](const std::string& key) {
      return key != tracked && settings.declares(key) && settings.value(key) == 0;
    };
    const std::string group = masker.strength.substr(0, masker.strength.find('.') + 1);
    const bool uniform = !group.empty() && is_zero(group + "frequency_cpd");
    const bool absent = is_zero(masker.strength);
    for (const std::string& key : masker.others) {
      if (absent || (uniform && key == group + "orientation_deg")) inert.push_back(key);
    }
  }
  return inert;
}

Settings StimulusKind::canonical(Settings settings, const std::string& tracked) const {
  for (const std::string& key : inert_keys(settings, tracked)) {
    settings.set(key, find_parameter(parameters, key)->fallback);
    for (const Masker& masker : maskers) {
      if (const Json* value = masker.resting.find(key)) settings.set(key, *value);
    }
  }
  return settings;
}

Settings StimulusKind::without_maskers(Settings settings, const std::string& tracked) const {
  for (const Masker& masker : maskers) {
    if (masker.strength != tracked) settings.set(masker.strength, 0);
  }
  return canonical(std::move(settings), tracked);
}

}  // namespace limen
