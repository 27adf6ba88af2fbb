#include "prediction/pictures/shown_picture.h"

#include "stimuli/media.h"

namespace limen {

std::string DisplayAtDistance::description() const {
  return fmt::format("Seen pixel for pixel on the display \"{}\" from {:.0f} cm, which gives {:.1f} pixels a degree.",
                     profile.name, geometry.distance_cm, geometry.down_ppd);
}

ShownPicture ShownPicture::of(const ClipInfo& info, const VideoFrame& frame, const std::string& path,
                              const DisplayProfile& profile) {
  if (info.frames > 1) refuse_at({path}, "the visibility model is for still pictures, and this is a clip.");
  static const StimulusKind media = media_kind();
  const FrameRendering rendering = rendering_of(Settings(media.parameters, {}, {}), info, profile);
  return {rendering, frame.coding.bits > 8 ? 16 : 8, shared(light_of(frame, rendering, profile))};
}

}  // namespace limen
