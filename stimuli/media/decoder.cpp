#include "stimuli/media/decoder.h"

#include <array>

#include "core/system/files.h"
#include "stimuli/media/ffmpeg_clip.h"
#include "stimuli/media/stills/png_reader.h"
#include "stimuli/media/stills/still.h"
#include "stimuli/media/stills/tiff_reader.h"

namespace limen {
namespace {

using namespace std::string_view_literals;

struct PictureFormat {
  std::string_view signature;
  StoredPicture (*read)(const std::string& path);
};

constexpr std::array<PictureFormat, 5> kPictureFormats{{{"\x89PNG\r\n\x1A\n"sv, read_png_picture},
                                                        {"II*\0"sv, read_tiff_picture},
                                                        {"MM\0*"sv, read_tiff_picture},
                                                        {"II+\0"sv, read_tiff_picture},
                                                        {"MM\0+"sv, read_tiff_picture}}};

}  // namespace

std::unique_ptr<Clip> open_media_file(const std::string& path, const MediaHints& hints, const ClipInfo* known) {
  const std::string start = is_raw_video(path) ? "" : read_start_of_file(path, 8);
  for (const PictureFormat& format : kPictureFormats) {
    if (start.starts_with(format.signature)) return developed_still(format.read(path), hints, path);
  }
  return open_with_ffmpeg(path, hints, known);
}

}  // namespace limen
