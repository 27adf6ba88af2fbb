#include "stimuli/media/stills/orientation.h"

#include <array>
#include <cstring>

#include "core/error.h"
#include "core/formats/byte_order.h"
#include "stimuli/media/frames/planes.h"
#include "stimuli/media/stills/jpeg_header.h"

namespace limen {
namespace {

using namespace std::string_view_literals;

/// 0 past the end.
std::size_t read_unsigned(std::string_view bytes, std::size_t at, std::size_t length, bool big_endian) {
  return at + length > bytes.size() ? 0 : unsigned_from(bytes.substr(at, length), big_endian);
}

/// The TIFF structure that holds a file's EXIF tags.
std::string_view exif_block(std::string_view file) {
  constexpr int kApplicationSegment1 = 0xE1;
  for (const auto& [marker, contents] : jpeg_segments(file)) {
    if (marker == kApplicationSegment1 && contents.starts_with("Exif\0\0"sv)) return contents.substr(6);
  }
  if (file.starts_with("\x89PNG")) {
    for (std::size_t at = 8; at + 8 < file.size(); at += 12 + read_unsigned(file, at, 4, true)) {
      if (file.substr(at + 4).starts_with("eXIf")) return file.substr(at + 8);
    }
  }
  if (file.starts_with("RIFF")) {
    for (std::size_t at = 12; at + 8 < file.size(); at += 8 + (read_unsigned(file, at + 4, 4, false) + 1) / 2 * 2) {
      if (file.substr(at).starts_with("EXIF"))
        return file.substr(at + (file.substr(at + 8).starts_with("Exif\0\0"sv) ? 14 : 8));
    }
  }
  return {};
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

int orientation_of_display_matrix(const std::uint8_t* matrix, const std::string& path) {
  std::array<std::int32_t, 9> entries{};
  std::memcpy(entries.data(), matrix, sizeof(entries));
  // A stored point (p, q) is shown at (a p + c q, b p + d q), with q and the second coordinate downwards.
  const double a = entries[0];
  const double b = entries[1];
  const double c = entries[3];
  const double d = entries[4];
  const double kept = std::abs(a) + std::abs(d);
  const double swapped = std::abs(b) + std::abs(c);
  if (std::min(kept, swapped) > 0.01 * std::max(kept, swapped)) {
    refuse_at({path}, "its display matrix turns it by {:.0f}°, and limen turns by right angles only.",
              std::abs(std::atan2(b, a)) * 180 / kPi);
  }
  if (swapped > kept) return b > 0 ? (c > 0 ? 5 : 6) : (c > 0 ? 8 : 7);
  return a >= 0 ? (d >= 0 ? 1 : 4) : (d >= 0 ? 2 : 3);
}

std::string orientation_note(int orientation) {
  const bool turned = orientation != 2 && orientation != 4;
  const bool mirrored = !turned || orientation == 5 || orientation == 7;
  return fmt::format("{}{}{}, as its orientation tag asks.", mirrored ? "mirrored" : "",
                     mirrored && turned ? " and " : "", turned ? "turned upright" : "");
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
