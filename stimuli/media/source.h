#pragma once

#include "core/settings.h"
#include "stimuli/inputs/context.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// Where a picture or a clip comes from, before it is scaled or degraded.
struct MediaSource {
  /// A path as the protocol has it, or a generator.
  Json picture;
  Place place;

  /// For messages.
  std::string name() const;
  /// With the hints among a media stimulus's `settings`, and `borrowed` for the tags that a file lacks. A file becomes
  /// an input of the run, and its notes the context's.
  std::unique_ptr<Clip> open(const Settings& settings, const StimulusContext& context,
                             const ColourTags& borrowed = {}) const;
  /// What open() would give, kept from one call to the next, and with no notes made.
  ClipInfo info(const Settings& settings, const StimulusContext& context, const ColourTags& borrowed = {}) const;
  /// Of the file's bytes, or of the generator's description.
  std::string hash(const StimulusContext& context) const;
};

}  // namespace limen
