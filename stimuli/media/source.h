#pragma once

#include "core/settings.h"
#include "stimuli/context.h"
#include "stimuli/media/clip.h"

namespace limen {

/// Where a picture or a clip comes from, before it is scaled or degraded.
struct MediaSource {
  /// A path as the protocol has it, or a generator.
  Json picture;
  Place place;

  /// With the hints among a media stimulus's `settings`. A file becomes an input of the run.
  std::unique_ptr<Clip> open(const Settings& settings, const StimulusContext& context) const;
  /// Of the file's bytes, or of the generator's description.
  std::string hash(const StimulusContext& context) const;
};

}  // namespace limen
