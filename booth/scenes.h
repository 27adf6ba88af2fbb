#pragma once

#include <array>

#include "engine/renderer.h"
#include "engine/style.h"
#include "session/layout.h"
#include "session/observer.h"

namespace limen {

Surround surround_of(const Plan& plan);
/// "temporal", "static" or "off".
Dither dither_named(std::string_view name);
inline Dither dither_of(const Plan& plan) { return dither_named(plan.protocol().viewing.text("dither")); }

/// The scenes of one threshold trial. The window, `preview` and `replay` all draw them from here, so they give the
/// same pixels.
class TrialScenes {
 public:
  /// Gives the pair to the renderer.
  TrialScenes(const Plan& plan, const Style& style, Renderer& renderer, const Question& question,
              const StimulusPair& pair, std::uint64_t seed);

  const std::vector<PatchPlace>& places() const { return places_; }
  /// Before, between and after the stimuli.
  const Scene& blank() const { return blank_; }
  /// Allocates nothing.
  const Scene& at(const Timeline& timeline, int frame);

 private:
  std::vector<PatchPlace> places_;
  Scene blank_;
  std::array<Scene, 2> intervals_;
};

/// The surround with the progress bar and the photodiode's square, as far as the protocol asks for them.
Scene backdrop(const Plan& plan, const Style& style, double progress, bool stimulus_is_up);

/// A picture or a clip of this size in the middle of the screen.
Scene media_scene(const Plan& plan, const Style& style, Size size, std::uint64_t seed, int trial_index);

}  // namespace limen
