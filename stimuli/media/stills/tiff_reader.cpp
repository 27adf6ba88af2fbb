#include "stimuli/media/stills/tiff_reader.h"

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/text.h"
#include "core/video_frame.h"
#include "stimuli/media/frames/file_tags.h"
#include "stimuli/media/stills/tiff_samples.h"

namespace limen {
namespace {

/// How many of a pixel's samples give its colour.
int colour_samples(const TiffFile& file, int photometric) {
  static const std::map<int, int> read{{PHOTOMETRIC_MINISWHITE, 1}, {PHOTOMETRIC_MINISBLACK, 1},
                                       {PHOTOMETRIC_PALETTE, 1},    {PHOTOMETRIC_RGB, 3},
                                       {PHOTOMETRIC_YCBCR, 3},      {PHOTOMETRIC_SEPARATED, 4}};
  static const std::map<int, std::string> refused{
      {PHOTOMETRIC_MASK, "only a transparency mask"}, {PHOTOMETRIC_CIELAB, "CIELAB colours"},
      {PHOTOMETRIC_ICCLAB, "CIELAB colours"},         {PHOTOMETRIC_ITULAB, "CIELAB colours"},
      {PHOTOMETRIC_CFA, "a camera's raw mosaic"},     {PHOTOMETRIC_LOGL, "HDR samples (LogL)"},
      {PHOTOMETRIC_LOGLUV, "HDR samples (LogLuv)"},   {-1, "no photometric interpretation"}};
  if (refused.contains(photometric)) file.refuse_feature(refused.at(photometric));
  if (!read.contains(photometric)) file.refuse_feature(fmt::format("photometric interpretation {}", photometric));
  const int samples = file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int colours = read.at(photometric);
  if (photometric == PHOTOMETRIC_SEPARATED &&
      (samples < 4 || file.tag<std::uint16_t>(TIFFTAG_INKSET, INKSET_CMYK) != INKSET_CMYK))
    file.refuse_feature("inks other than CMYK");
  if (samples < colours || samples > colours + 1)
    file.refuse_feature(fmt::format("{} where its colours take {}", counted(samples, "channel"), colours));
  return colours;
}

void require_plain_picture(const TiffFile& file) {
  const auto compression = file.tag<std::uint16_t>(TIFFTAG_COMPRESSION);
  if (compression == COMPRESSION_OJPEG) file.refuse_feature("old-style JPEG compression");
  if (compression == COMPRESSION_PIXARLOG) file.refuse_feature("PixarLog compression");
  if (TIFFIsCODECConfigured(compression) == 0) {
    const TIFFCodec* codec = TIFFFindCODEC(compression);
    file.refuse_feature(codec != nullptr ? fmt::format("{} compression", codec->name)
                                         : fmt::format("compression scheme {}", compression));
  }
  const int bits = file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  if (compression == COMPRESSION_JPEG && bits != 8) file.refuse_feature(fmt::format("{}-bit JPEG compression", bits));
  const bool is_fax = compression >= COMPRESSION_CCITTRLE && compression <= COMPRESSION_CCITTFAX4;
  if (is_fax && file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) > 1)
    file.refuse_feature("fax compression of several channels");
  if ((file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0)
    file.refuse_feature("a thumbnail as its first picture, as a camera's raw file does");
  if (file.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH) > 1) file.refuse_feature("a volume of several slices");
}

/// By the file's own weights and its codes for black and white, as in sections 20 and 21 of TIFF 6.0.
void convert_ycbcr(const TiffFile& file, StoredPicture& picture) {
  const float* weights = nullptr;
  const float* levels = nullptr;
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_YCBCRCOEFFICIENTS, &weights);
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_REFERENCEBLACKWHITE, &levels);
  if (weights == nullptr || levels == nullptr ||
      !(weights[1] > 0 && levels[1] > levels[0] && levels[3] > levels[2] && levels[5] > levels[4]))
    file.refuse_feature("Y'CbCr without usable weights and levels");
  const Matrix3 matrix = FrameCoding{.kr = weights[0], .kb = weights[2]}.rgb_from_ycbcr();
  picture.bits = 16;
  for (std::size_t i = 0; i < picture.size().area(); ++i) {
    Vector3 signal;
    for (std::size_t c = 0; c < 3; ++c) {
      const double span = c == 0 ? 1 : 127.0 / 255;
      signal.values[c] = span * (picture.channels[c].samples()[i] - static_cast<double>(levels[2 * c])) /
                         (levels[2 * c + 1] - levels[2 * c]);
    }
    const Vector3 rgb = matrix * signal;
    for (int c = 0; c < 3; ++c)
      picture.channels[c].samples()[i] =
          static_cast<std::uint16_t>(nearest_int(picture.full_code() * std::clamp(rgb[c], 0.0, 1.0)));
  }
}

void read_ycbcr(TiffFile& file, Size size, StoredPicture& picture) {
  if (file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) != 8) file.refuse_feature("Y'CbCr samples of other than 8 bits");
  if (file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) file.refuse_feature("signed samples");
  if (file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) != 3) file.refuse_feature("Y'CbCr with an alpha channel");
  const bool is_jpeg = file.tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG;
  std::array<std::uint16_t, 2> step{};
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_YCBCRSUBSAMPLING, step.data(), &step[1]);
  if (is_jpeg && file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG) {
    TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    picture.channels = read_tiff_samples(file, size, 255);
  } else if (step[0] == 1 && step[1] == 1) {
    picture.channels = read_tiff_samples(file, size, 255);
    convert_ycbcr(file, picture);
  } else if (file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG) {
    picture.channels = read_subsampled_tiff(file, size);
  } else {
    file.refuse_feature("subsampled Y'CbCr in separate planes");
  }
}

/// Brings the alpha, which follows the index, to the depth of the colours.
void read_palette(TiffFile& file, Size size, StoredPicture& picture) {
  const int index_bits = file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  std::array<const std::uint16_t*, 3> map{};
  if (file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP)
    file.refuse_feature("floating-point indexes into a palette");
  if (index_bits > 16 || TIFFGetField(file.get(), TIFFTAG_COLORMAP, map.data(), &map[1], &map[2]) == 0)
    file.refuse_feature("a palette without a usable colour map");
  const int last = (1 << index_bits) - 1;
  const auto all_entries = [&](auto holds) {
    return std::ranges::all_of(map, [&](const std::uint16_t* gun) { return std::all_of(gun, gun + last + 1, holds); });
  };
  // Entries have 16 bits. Writers fill them from 8 by repeating the byte, by shifting it, or by leaving it low.
  const bool high_bytes =
      all_entries([](int e) { return e % 257 == 0; }) || all_entries([](int e) { return e % 256 == 0; });
  const bool low_bytes = !high_bytes && all_entries([](int e) { return e < 256; });
  if (low_bytes) picture.notes.emplace_back("its colour map has no entry above 255, so it is taken to have 8 bits.");
  picture.bits = (high_bytes || low_bytes) && index_bits <= 8 ? 8 : 16;
  const std::vector<CodeImage> stored = read_tiff_samples(file, size, last);
  const auto add = [&](const CodeImage& from, auto code_of) {
    std::ranges::transform(from.samples(), picture.channels.emplace_back(size).samples().begin(), code_of);
  };
  const int widened = picture.bits == 8 ? 1 : 257;
  for (const std::uint16_t* gun : map) {
    add(stored[0], [&](int i) { return high_bytes ? widened * (gun[i] >> 8) : (low_bytes ? widened : 1) * gun[i]; });
  }
  if (stored.size() > 1) add(stored[1], [&](int code) { return nearest_int(1.0 * code * picture.full_code() / last); });
}

void take_alpha(const TiffFile& file, StoredPicture& picture) {
  CodeImage alpha = std::move(picture.channels.back());
  picture.channels.pop_back();
  const double full = picture.full_code();
  if (std::ranges::min(alpha.samples()) == full) return;
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  if (count == 0 || kinds[0] == EXTRASAMPLE_UNSPECIFIED)
    file.refuse_feature("an extra channel that is not marked as alpha");
  if (kinds[0] == EXTRASAMPLE_ASSOCALPHA) {
    for (CodeImage& channel : picture.channels) {
      std::ranges::transform(channel.samples(), alpha.samples(), channel.samples().begin(), [&](int code, int opacity) {
        return opacity == 0 ? 0 : nearest_int(std::min(full, full * code / opacity));
      });
    }
  }
  picture.alpha = std::move(alpha);
}

void read_description(const TiffFile& file, StoredPicture& picture) {
  TIFF* tiff = file.get();
  std::uint32_t length = 0;
  const char* profile = nullptr;
  if (TIFFGetField(tiff, TIFFTAG_ICCPROFILE, &length, &profile) != 0) picture.icc_profile.assign(profile, length);
  if (const float* points = nullptr; TIFFGetField(tiff, TIFFTAG_PRIMARYCHROMATICITIES, &points) != 0) {
    // Tags hold fractions and libtiff floats, so that 0.64 would not come back as itself.
    const auto written = [&](std::size_t i) { return std::round(1e5 * points[i]) / 1e5; };
    for (std::size_t i = 0; i < 3; ++i) picture.primaries[i] = {written(2 * i), written(2 * i + 1)};
  }
  std::array<const std::uint16_t*, 3> curves{};
  if (TIFFGetField(tiff, TIFFTAG_TRANSFERFUNCTION, curves.data(), &curves[1], &curves[2]) != 0)
    picture.notes.emplace_back("its TransferFunction tag is ignored.");
  if (file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP)
    picture.notes.emplace_back("its floating-point samples are taken as codes from 0 to 1, not as linear light.");
  picture.orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
  note_pixel_shape(file.tag<float>(TIFFTAG_YRESOLUTION), file.tag<float>(TIFFTAG_XRESOLUTION), picture.notes);
  if (TIFFLastDirectory(tiff) == 0)
    picture.notes.emplace_back("it holds more than one picture, and the first is used.");
}

}  // namespace

StoredPicture read_tiff_picture(const std::string& path) {
  TiffFile file(path);
  const auto width = file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  require_picture_size(path, width, height);
  if (width == 0 || height == 0) refuse_at({path}, "this file holds no picture.");
  require_plain_picture(file);
  std::uint16_t tagged = 0;
  const int photometric = TIFFGetField(file.get(), TIFFTAG_PHOTOMETRIC, &tagged) != 0 ? tagged : -1;
  const int colours = colour_samples(file, photometric);

  const Size size{static_cast<int>(width), static_cast<int>(height)};
  StoredPicture picture{.bits = file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) > 8 ? 16 : 8};
  if (photometric == PHOTOMETRIC_YCBCR) {
    read_ycbcr(file, size, picture);
  } else if (photometric == PHOTOMETRIC_PALETTE) {
    read_palette(file, size, picture);
  } else {
    picture.channels = read_tiff_samples(file, size, picture.full_code());
  }
  if (file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) > colours) take_alpha(file, picture);
  if (photometric == PHOTOMETRIC_MINISWHITE) {
    for (std::uint16_t& code : picture.channels[0].samples())
      code = static_cast<std::uint16_t>(picture.full_code() - code);
  }
  read_description(file, picture);
  return picture;
}

}  // namespace limen
