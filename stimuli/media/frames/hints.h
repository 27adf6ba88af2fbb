#pragma once

#include "core/settings.h"
#include "stimuli/media/frames/colour_tags.h"

namespace limen {

/// What a file does not say about itself, or says wrongly, and which of its sayings are obeyed.
struct MediaHints {
  std::string matrix = "auto";
  std::string range = "auto";
  std::string chroma_siting = "auto";
  /// The size of a .yuv file's frames.
  Size raw_size;
  std::string raw_format = "yuv420p";
  double raw_frame_rate_hz = 0;
  bool deinterlace = true;
  bool honours_png_gamma = true;
  bool converts_icc = false;
  /// The setting that would turn `converts_icc` on, for a note to name.
  std::string icc_setting = R"("icc": "convert")";
  /// Taken where neither the hints above nor the file's own tags speak.
  ColourTags borrowed;

  static Parameters parameters();
  /// Reads the hints from the settings of a media stimulus.
  static MediaHints from(const Settings& settings);
  /// A text that is equal for all settings that give the same hints.
  static std::string key_of(const Settings& settings);
};

/// Whether the file's name says that it is bare samples, which only the hints can describe.
bool is_raw_video(const std::string& path);

}  // namespace limen
