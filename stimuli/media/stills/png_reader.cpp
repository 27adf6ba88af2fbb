#include "stimuli/media/stills/png_reader.h"

#include <png.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "core/error.h"
#include "core/formats/byte_order.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "stimuli/media/frames/file_tags.h"
#include "stimuli/media/stills/orientation.h"

namespace limen {
namespace {

/// The chunks that libpng hands over as they are. What it makes of them itself changes from version to version.
constexpr std::string_view kOwnChunks{"acTL\0cHRM\0cICP\0gAMA\0pHYs\0sRGB\0", 30};
/// Of the numbers in gAMA and cHRM.
constexpr double kPngUnit = 1e-5;

class PngFile {
 public:
  explicit PngFile(const std::string& path)
      : path_(path), bytes_(read_file(path, limits::kPictureFileBytes)), unread_(bytes_) {
    png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning);
    info_ = png_create_info_struct(png_);
    if (info_ == nullptr) fail("libpng could not start.");
  }
  PngFile(const PngFile&) = delete;
  PngFile& operator=(const PngFile&) = delete;
  ~PngFile() { png_destroy_read_struct(&png_, &info_, nullptr); }

  StoredPicture read() {
    guarded([&] { read_header(); });
    require_picture_size(path_, png_get_image_width(png_, info_), png_get_image_height(png_, info_));
    if (!chunk("acTL").empty())
      refuse_at({path_}, "this is an animated PNG. Save one frame as a picture, or all of them as a video.");
    StoredPicture picture = read_samples();
    describe_colour(picture);
    picture.orientation = exif_orientation(bytes_);
    if (const std::string_view density = chunk("pHYs"); density.size() == 9)
      note_pixel_shape(number(density, 1), number(density, 0), picture.notes);
    return picture;
  }

 private:
  static PngFile& self(png_structp png) { return *static_cast<PngFile*>(png_get_error_ptr(png)); }

  static void on_error(png_structp png, const char* message) {
    self(png).fault_ = message;
    png_longjmp(png, 1);
  }

  /// libpng only warns when the pixels fail their last checksum.
  static void on_warning(png_structp png, const char* message) {
    if (std::strstr(message, "IDAT: incorrect") != nullptr) on_error(png, message);
  }

  static void take_bytes(png_structp png, png_bytep to, std::size_t count) {
    std::string_view& unread = self(png).unread_;
    if (unread.size() < count) png_error(png, "the file ends too soon");
    std::memcpy(to, unread.data(), count);
    unread.remove_prefix(count);
  }

  /// libpng leaves `calls` by longjmp on an error, so they must hold nothing that has a destructor.
  template <typename Calls>
  void guarded(Calls calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) refuse_at({path_}, "the picture is truncated or damaged ({}).", fault_);
    calls();
  }

  void read_header() {
    png_set_read_fn(png_, nullptr, take_bytes);
    png_set_crc_action(png_, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_ALWAYS, reinterpret_cast<png_const_bytep>(kOwnChunks.data()),
                                kOwnChunks.size() / 5);
    png_read_info(png_, info_);
  }

  StoredPicture read_samples() {
    const bool is_indexed = png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE;
    guarded([&] {
      if (is_indexed) {
        png_set_packing(png_);
      } else {
        png_set_expand(png_);  // Short greys to 8 bits, and tRNS to alpha.
      }
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    const Size size{static_cast<int>(png_get_image_width(png_, info_)),
                    static_cast<int>(png_get_image_height(png_, info_))};
    const int channels = png_get_channels(png_, info_);
    StoredPicture picture{.bits = png_get_bit_depth(png_, info_)};
    auto packed = Raster<std::uint8_t>::unfilled(size, channels * picture.bits / 8);
    std::vector<png_bytep> rows(size.height);
    for (int y = 0; y < size.height; ++y) rows[y] = packed.row(y);
    guarded([&] {
      png_read_image(png_, rows.data());
      png_read_end(png_, nullptr);
    });
    const std::span<const std::uint8_t> bytes = packed.samples();
    for (int channel = 0; channel < channels; ++channel) {
      const std::span<std::uint16_t> codes = picture.channels.emplace_back(CodeImage::unfilled(size)).samples();
      for (std::size_t i = 0, at = channel; i < codes.size(); ++i, at += channels)
        codes[i] = static_cast<std::uint16_t>(picture.bits == 8 ? bytes[at] : bytes[2 * at] << 8 | bytes[2 * at + 1]);
    }
    if (is_indexed) look_up_palette(picture);
    if (picture.channels.size() % 2 == 0) {
      picture.alpha = std::move(picture.channels.back());
      picture.channels.pop_back();
    }
    return picture;
  }

  /// To R', G', B' and alpha. libpng would paint an index past the palette's end black.
  void look_up_palette(StoredPicture& picture) const {
    png_colorp colours = nullptr;
    png_bytep alphas = nullptr;
    int colour_count = 0;
    int alpha_count = 0;
    png_get_PLTE(png_, info_, &colours, &colour_count);
    png_get_tRNS(png_, info_, &alphas, &alpha_count, nullptr);
    const CodeImage indexes = std::move(picture.channels.front());
    picture.channels.assign(4, CodeImage(indexes.size()));
    for (std::size_t i = 0; i < indexes.size().area(); ++i) {
      const int index = indexes.samples()[i];
      if (index >= colour_count)
        refuse_at({path_}, "the picture is damaged: a pixel has colour {} of a palette of {}.", index + 1,
                  colour_count);
      const png_byte alpha = index < alpha_count ? alphas[index] : 255;
      const std::array codes{colours[index].red, colours[index].green, colours[index].blue, alpha};
      for (int c = 0; c < 4; ++c) picture.channels[c].samples()[i] = codes[c];
    }
  }

  /// Empty when there is none.
  std::string_view chunk(std::string_view name) const {
    png_unknown_chunkp chunks = nullptr;
    const int count = png_get_unknown_chunks(png_, info_, &chunks);
    for (const png_unknown_chunk& found : std::span(chunks, count)) {
      if (name == reinterpret_cast<const char*>(found.name))
        return {reinterpret_cast<const char*>(found.data), found.size};
    }
    return {};
  }

  static double number(std::string_view chunk, std::size_t index) {
    return static_cast<double>(unsigned_from(chunk.substr(4 * index, 4), true));
  }

  /// In the PNG standard's order of precedence.
  void describe_colour(StoredPicture& picture) const {
    if (const std::string_view codes = chunk("cICP"); codes.size() == 4) return describe_by_code_points(codes, picture);
    png_charp name = nullptr;
    png_bytep profile = nullptr;
    png_uint_32 length = 0;
    int compression = 0;
    if (png_get_iCCP(png_, info_, &name, &compression, &profile, &length) != 0)
      picture.icc_profile.assign(reinterpret_cast<const char*>(profile), length);
    if (!chunk("sRGB").empty()) return;
    if (const std::string_view gamma = chunk("gAMA"); gamma.size() == 4) {
      const double power = kPngUnit * number(gamma, 0);
      if (power < 0.01 || power > 100) refuse_at({path_}, "its gAMA chunk gives {:g}, which is no gamma.", power);
      // Writers that mean sRGB put 1 / 2.2 here, some of them rounded to 0.45.
      if (std::abs(power - 1 / 2.2) > 0.005) picture.gamma = power;
    }
    if (const std::string_view points = chunk("cHRM"); points.size() == 32) {
      for (std::size_t i = 0; i < 3; ++i)
        picture.primaries[i] = {number(points, 2 * i + 2) / 100'000, number(points, 2 * i + 3) / 100'000};
    }
  }

  /// The numbers are those of ITU-T H.273.
  void describe_by_code_points(std::string_view codes, StoredPicture& picture) const {
    const int transfer = static_cast<unsigned char>(codes[1]);
    require_standard_dynamic_range(path_, transfer);
    if (transfer == 8) {
      picture.gamma = 1;
    } else if (std::ranges::count(std::array{1, 2, 4, 6, 13, 14, 15}, transfer) == 0) {
      refuse_at({path_}, "its cICP chunk gives transfer curve {} of H.273, which limen does not decode.", transfer);
    }
    picture.primaries = primaries_of_code_point(static_cast<unsigned char>(codes[0]));
    picture.full_range = codes[3] != 0;
  }

  const std::string& path_;
  std::string bytes_;
  std::string_view unread_;
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
  std::string fault_;
};

}  // namespace

StoredPicture read_png_picture(const std::string& path) { return PngFile(path).read(); }

}  // namespace limen
