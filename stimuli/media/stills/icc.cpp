#include "stimuli/media/stills/icc.h"

#include <lcms2.h>

#include <algorithm>
#include <memory>

#include "core/encoding.h"
#include "core/error.h"
#include "core/text.h"

namespace limen {
namespace {

using IccProfile = std::unique_ptr<void, cmsBool (*)(cmsHPROFILE)>;
using IccTransform = std::unique_ptr<void, void (*)(cmsHTRANSFORM)>;

/// Null if the bytes are no profile.
IccProfile open_profile(const std::string& bytes) {
  return {cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())), cmsCloseProfile};
}

/// lcms2's name for 16-bit pixels of the profile's channels. A grey picture may come as three equal channels, and may
/// have an RGB profile.
cmsUInt32Number input_format(cmsHPROFILE profile, const StoredPicture& picture, const std::string& path) {
  const std::vector<CodeImage>& channels = picture.channels;
  const cmsColorSpaceSignature space = cmsGetColorSpace(profile);
  if (channels.size() == 4) {
    if (space == cmsSigCmykData) return TYPE_CMYK_16;
  } else if (space == cmsSigRgbData) {
    return TYPE_RGB_16;
  } else if (space == cmsSigGrayData && std::ranges::count(channels, channels.front()) == count_of(channels)) {
    return TYPE_GRAY_16;
  }
  refuse_at({path}, "its ICC profile is for other channels than those that were decoded. Convert the picture to sRGB.");
}

}  // namespace

std::string icc_profile_name(const std::string& profile) {
  std::array<char, 80> name{};
  if (const IccProfile opened = open_profile(profile))
    cmsGetProfileInfoASCII(opened.get(), cmsInfoDescription, "en", "US", name.data(), name.size() - 1);
  return fmt::format("\"{}\"", is_utf8(name.data()) ? printable(name.data()) : "");
}

ConvertedPicture srgb_through_icc_profile(const StoredPicture& picture, const std::string& path) {
  const IccProfile own = open_profile(picture.icc_profile);
  if (!own) refuse_at({path}, "its ICC profile is damaged.");
  const cmsUInt32Number format = input_format(own.get(), picture, path);
  // To linear light, where a colour outside the gamut shows as a value outside 0..1.
  const cmsCIExyY white{kD65.x, kD65.y, 1};
  const Primaries& rgb = kBt709Primaries;
  const cmsCIExyYTRIPLE primaries{{rgb[0].x, rgb[0].y, 1}, {rgb[1].x, rgb[1].y, 1}, {rgb[2].x, rgb[2].y, 1}};
  const std::unique_ptr<cmsToneCurve, void (*)(cmsToneCurve*)> line(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
  const std::array curves{line.get(), line.get(), line.get()};
  const IccProfile linear(cmsCreateRGBProfile(&white, &primaries, curves.data()), cmsCloseProfile);
  const IccTransform transform(
      cmsCreateTransform(own.get(), format, linear.get(), TYPE_RGB_FLT, INTENT_RELATIVE_COLORIMETRIC,
                         cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOOPTIMIZE),
      cmsDeleteTransform);
  if (!transform) refuse_at({path}, "its ICC profile is damaged, or gives no way from its codes to colours.");

  const Size size = picture.size();
  const int inputs = T_CHANNELS(format);
  ConvertedPicture converted{{Image(size), Image(size), Image(size)}};
  CodeImage codes({size.width, 1}, inputs);
  Image light({size.width, 1}, 3);
  const double highest = linear_from_srgb(256.0 / 255);
  const double lowest = -linear_from_srgb(1.0 / 255);
  for (int y = 0; y < size.height; ++y) {
    for (int c = 0; c < inputs; ++c) {
      const CodeImage& channel = picture.channels[std::min(c, count_of(picture.channels) - 1)];
      for (int x = 0; x < size.width; ++x)
        codes.at(x, 0, c) = static_cast<std::uint16_t>(nearest_int(65'535.0 * channel.at(x, y) / picture.full_code()));
    }
    cmsDoTransform(transform.get(), codes.row(0), light.row(0), size.width);
    for (int x = 0; x < size.width; ++x) {
      bool clipped = false;
      for (int c = 0; c < 3; ++c) {
        const double value = light.at(x, 0, c);
        if (!present(value)) refuse_at({path}, "its ICC profile is damaged: it gives colours that are not numbers.");
        clipped = clipped || value < lowest || value > highest;
        converted.rgb[c].at(x, y) = static_cast<float>(srgb_from_linear(std::clamp(value, 0.0, 1.0)));
      }
      converted.clipped_share += clipped ? 1 / static_cast<double>(size.area()) : 0;
    }
  }
  return converted;
}

}  // namespace limen
