#include "stimuli/media/stills/tiff_samples.h"

#include <bit>

#include "core/error.h"
#include "core/formats/byte_order.h"
#include "core/limits.h"
#include "core/numbers.h"

namespace limen {
namespace {

/// Turns the samples of a decoded row into codes.
class TiffSampleFormat {
 public:
  TiffSampleFormat(const TiffFile& file, int full_code)
      : file_(file), bits_(file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)), full_code_(full_code) {
    const auto format = file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    is_float_ = format == SAMPLEFORMAT_IEEEFP;
    if (format == SAMPLEFORMAT_INT) file.refuse_feature("signed samples");
    if (format > SAMPLEFORMAT_VOID) file.refuse_feature("complex samples");
    if (is_float_ ? bits_ != 16 && bits_ != 32 && bits_ != 64 : bits_ < 1 || (bits_ > 32 && bits_ != 64))
      file.refuse_feature(fmt::format("{}-bit {} samples", bits_, is_float_ ? "floating-point" : "integer"));
    codes_per_unit_ = is_float_ ? full_code : full_code / (std::exp2(bits_) - 1);
  }

  std::uint16_t code(const char* row, std::size_t index) const {
    const std::uint64_t bits = stored(row, index);
    const double value = is_float_ ? float_from(bits, bits_ / 8) : static_cast<double>(bits);
    const double code = value * codes_per_unit_ + 0.5;
    if (!(code >= 0 && code < full_code_ + 1)) {
      refuse_at({file_.path()},
                "it has a floating-point sample of {:.6g}. Black is 0 and white is 1: scale the picture to that range.",
                value);
    }
    return static_cast<std::uint16_t>(code);
  }

 private:
  /// libtiff leaves samples of whole bytes in this machine's order. Others are packed, highest bit first.
  std::uint64_t stored(const char* row, std::size_t index) const {
    const std::size_t first_bit = index * bits_;
    if (bits_ % 8 == 0) return unsigned_from({row + first_bit / 8, bits_ / 8}, std::endian::native == std::endian::big);
    const std::size_t bytes = (first_bit % 8 + bits_ + 7) / 8;
    const std::uint64_t around = unsigned_from({row + first_bit / 8, bytes}, true);
    return around >> (8 * bytes - first_bit % 8 - bits_) & ((std::uint64_t{1} << bits_) - 1);
  }

  const TiffFile& file_;
  std::size_t bits_;
  int full_code_;
  bool is_float_ = false;
  double codes_per_unit_ = 1;
};

/// The strips or tiles of a picture. A strip is a tile as wide as the picture.
class TiffBlocks {
 public:
  TiffBlocks(const TiffFile& file, Size picture) : file_(file), tiled_(TIFFIsTiled(file.get()) != 0) {
    const std::uint64_t width = tiled_ ? file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : picture.width;
    const std::uint64_t height =
        tiled_ ? file.tag<std::uint32_t>(TIFFTAG_TILELENGTH)
               : std::min<std::uint32_t>(file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), picture.height);
    row_bytes_ = tiled_ ? TIFFTileRowSize64(file.get()) : TIFFScanlineSize64(file.get());
    file.require_decoded(width > 0 && height > 0 && row_bytes_ > 0);
    if (std::max(width, height) > limits::kPictureSide || row_bytes_ * height > limits::kPictureFileBytes) {
      file.refuse_feature(fmt::format("{} of {}x{} pixels, past the limit of {} MiB and {} pixels a side for each",
                                      tiled_ ? "tiles" : "strips", width, height, limits::kPictureFileBytes >> 20,
                                      limits::kPictureSide));
    }
    size_ = {static_cast<int>(width), static_cast<int>(height)};
    bytes_.resize(row_bytes_ * height);
  }

  Size size() const { return size_; }
  const char* row(int y) const { return bytes_.data() + y * row_bytes_; }

  /// The block that holds `part` of the picture.
  void decode(Rect part, int plane) {
    TIFF* tiff = file_.get();
    const auto room = static_cast<tmsize_t>(bytes_.size());
    const std::uint32_t block =
        tiled_ ? TIFFComputeTile(tiff, part.x, part.y, 0, plane) : TIFFComputeStrip(tiff, part.y, plane);
    const std::size_t needed = row_bytes_ * part.height;
    // libtiff would read on past the end of an uncompressed block.
    file_.require_decoded(file_.tag<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE ||
                          TIFFGetStrileByteCount(tiff, block) >= needed);
    const tmsize_t decoded = (tiled_ ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, block, bytes_.data(), room);
    file_.require_decoded(decoded >= static_cast<tmsize_t>(needed));
  }

 private:
  const TiffFile& file_;
  bool tiled_;
  Size size_;
  std::size_t row_bytes_ = 0;
  Buffer<char> bytes_;
};

/// From a block in which `channels` are interleaved.
void copy_block(const TiffBlocks& block, Rect part, const TiffSampleFormat& format, std::span<CodeImage> channels) {
  for (int y = 0; y < part.height; ++y) {
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
      std::uint16_t* codes = channels[channel].row(part.y + y) + part.x;
      for (int x = 0; x < part.width; ++x) codes[x] = format.code(block.row(y), x * channels.size() + channel);
    }
  }
}

}  // namespace

std::vector<CodeImage> read_tiff_samples(TiffFile& file, Size size, int full_code) {
  const TiffSampleFormat format(file, full_code);
  file.begin_decoding();
  TiffBlocks blocks(file, size);
  std::vector<CodeImage> channels(file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL), CodeImage(size));
  const int planes = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? count_of(channels) : 1;
  for (int plane = 0; plane < planes; ++plane) {
    for (int y = 0; y < size.height; y += blocks.size().height) {
      for (int x = 0; x < size.width; x += blocks.size().width) {
        const Rect part{x, y, std::min(blocks.size().width, size.width - x),
                        std::min(blocks.size().height, size.height - y)};
        blocks.decode(part, plane);
        copy_block(blocks, part, format, std::span(channels).subspan(plane, channels.size() / planes));
      }
    }
  }
  return channels;
}

std::vector<CodeImage> read_subsampled_tiff(TiffFile& file, Size size) {
  std::array<char, 1024> reason{};
  if (TIFFRGBAImageOK(file.get(), reason.data()) == 0) file.refuse_feature("Y'CbCr in this layout");
  file.begin_decoding();
  std::vector<std::uint32_t> pixels(size.area());
  // Asked for in the file's own orientation, so that the rows come as they are stored.
  const int orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
  file.require_decoded(TIFFReadRGBAImageOriented(file.get(), size.width, size.height, pixels.data(), orientation, 1) !=
                       0);
  std::vector<CodeImage> channels(3, CodeImage(size));
  for (int channel = 0; channel < 3; ++channel) {
    std::ranges::transform(pixels, channels[channel].samples().begin(), [=](std::uint32_t pixel) {
      return static_cast<std::uint16_t>(pixel >> 8 * channel & 0xFF);
    });
  }
  return channels;
}

}  // namespace limen
