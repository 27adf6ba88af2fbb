#include "stimuli/media/orientation.h"

#include <array>

#include "stimuli/media/planes.h"

namespace limen {
namespace {

using namespace std::string_view_literals;

/// 0 past the end.
std::size_t read_unsigned(std::string_view bytes, std::size_t at, std::size_t length, bool big_endian) {
  if (at + length > bytes.size()) return 0;
  std::size_t value = 0;
  for (std::size_t i = 0; i < length; ++i)
    value = value << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : length - 1 - i)]);
  return value;
}

/// The TIFF structure that holds a file's EXIF tags.
std::string_view exif_block(std::string_view file) {
  if (file.starts_with("\xFF\xD8")) {
    for (std::size_t at = 2; at + 10 < file.size() && file[at] == '\xFF';
         at += 2 + read_unsigned(file, at + 2, 2, true)) {
      if (file[at + 1] == '\xE1' && file.substr(at + 4).starts_with("Exif\0\0"sv)) return file.substr(at + 10);
    }
  } else if (file.starts_with("\x89PNG")) {
    for (std::size_t at = 8; at + 8 < file.size(); at += 12 + read_unsigned(file, at, 4, true)) {
      if (file.substr(at + 4).starts_with("eXIf")) return file.substr(at + 8);
    }
  }
  return file;
}

}  // namespace

int exif_orientation(std::string_view file_bytes) {
  constexpr std::size_t kOrientationTag = 274;
  const std::string_view tiff = exif_block(file_bytes);
  const bool big_endian = tiff.starts_with("MM\0*"sv);
  if (!big_endian && !tiff.starts_with("II*\0"sv)) return 1;
  const std::size_t directory = read_unsigned(tiff, 4, 4, big_endian);
  for (std::size_t i = 0; i < read_unsigned(tiff, directory, 2, big_endian); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    const std::size_t value = read_unsigned(tiff, entry + 8, 2, big_endian);
    if (read_unsigned(tiff, entry, 2, big_endian) == kOrientationTag && value >= 1 && value <= 8)
      return static_cast<int>(value);
  }
  return 1;
}

VideoFrame upright(const VideoFrame& frame, int orientation) {
  if (orientation == 1) return frame;
  // Whether the stored axes run backwards, and whether they then change places.
  const std::array reversed{orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8,
                            orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7};
  const bool transposed = orientation >= 5;
  std::array<CodeImage, 3> codes;
  for (int plane = 0; plane < 3; ++plane) {
    const Size size = frame.planes[plane].size;
    codes[plane] = CodeImage(transposed ? Size{size.height, size.width} : size);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const int code = frame.code(plane, reversed[0] ? size.width - 1 - x : x, reversed[1] ? size.height - 1 - y : y);
        (transposed ? codes[plane].at(y, x) : codes[plane].at(x, y)) = static_cast<std::uint16_t>(code);
      }
    }
  }
  FrameCoding coding = frame.coding;
  const std::array pixels{frame.size().width, frame.size().height};
  const std::array samples{frame.planes[1].size.width, frame.planes[1].size.height};
  for (int axis = 0; axis < 2; ++axis) {
    if (reversed[axis])
      coding.chroma_origin[axis] =
          pixels[axis] - 1 - (coding.chroma_origin[axis] + coding.chroma_step[axis] * (samples[axis] - 1));
  }
  if (transposed) {
    std::swap(coding.chroma_step[0], coding.chroma_step[1]);
    std::swap(coding.chroma_origin[0], coding.chroma_origin[1]);
  }
  return timed_like(frame_from_codes(codes, coding), frame);
}

}  // namespace limen
