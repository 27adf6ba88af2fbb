#include "stimuli/media/stills/still.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "stimuli/media/stills/icc.h"
#include "stimuli/media/stills/orientation.h"

namespace limen {
namespace {

class StillClip final : public Clip {
 public:
  StillClip(ClipInfo info, VideoFrame frame) : info_(std::move(info)), frame_(std::move(frame)) {}
  const ClipInfo& info() const override { return info_; }
  std::optional<VideoFrame> next() override { return std::exchange(frame_, std::nullopt); }

 private:
  ClipInfo info_;
  std::optional<VideoFrame> frame_;
};

/// Deep enough that a conversion adds no steps of its own.
constexpr FrameCoding kConvertedCoding{.bits = 16, .is_rgb = true};

VideoFrame through_icc_profile(const StoredPicture& picture, const std::string& path, ClipInfo& info) {
  const ConvertedPicture converted = srgb_through_icc_profile(picture, path);
  info.primaries = kBt709Primaries;
  info.treatment["ICC profile"] = "converted";
  info.notes.push_back(fmt::format(
      "converted to sRGB through its ICC profile (lcms2, relative colorimetric with black point compensation).{}",
      converted.clipped_share > 0
          ? fmt::format(" {:.3g}% of its pixels are outside sRGB, and are clipped.", 100 * converted.clipped_share)
          : ""));
  return frame_from_planes(converted.rgb, kConvertedCoding);
}

/// Each ink takes away its share of one channel, and black of all three.
VideoFrame from_inks(const StoredPicture& picture) {
  Planes rgb;
  const double full = picture.full_code();
  for (int c = 0; c < 3; ++c) {
    rgb[c] = make_image(picture.size(), [&](int x, int y) {
      return (1 - picture.channels[c].at(x, y) / full) * (1 - picture.channels[3].at(x, y) / full);
    });
  }
  return frame_from_planes(rgb, kConvertedCoding);
}

VideoFrame srgb_from_gamma(const VideoFrame& frame, double gamma) {
  Planes rgb = rgb_planes(frame);
  for (Image& plane : rgb) {
    for (float& sample : plane.samples()) sample = static_cast<float>(srgb_from_linear(std::pow(sample, 1 / gamma)));
  }
  return frame_from_planes(rgb, kConvertedCoding);
}

VideoFrame in_rgb(StoredPicture& picture, const MediaHints& hints, const std::string& path, ClipInfo& info) {
  if (hints.converts_icc && !picture.icc_profile.empty()) return through_icc_profile(picture, path, info);
  note_unused_icc_profile(picture.icc_profile, hints, info);
  std::vector<CodeImage>& channels = picture.channels;
  if (channels.size() == 4) {
    info.notes.emplace_back("its CMYK inks are turned into RGB without a profile, as R = (1 - C)(1 - K) and so on.");
    return from_inks(picture);
  }
  channels.resize(3, CodeImage(channels.front()));
  const bool full_range = hints.range == "auto" ? picture.full_range : hints.range == "full";
  VideoFrame frame = frame_from_codes({std::move(channels[0]), std::move(channels[1]), std::move(channels[2])},
                                      {.bits = picture.bits, .is_rgb = true, .full_range = full_range});
  const std::string gamma = present(picture.gamma) ? fmt::format("{:.3g}", 1 / picture.gamma) : kSrgbGamma;
  if (hints.honours_png_gamma) info.treatment["gamma"] = gamma;
  if (!present(picture.gamma)) return frame;
  if (!hints.honours_png_gamma) {
    info.notes.push_back(fmt::format("its own gamma of {} is not applied.", gamma));
    return frame;
  }
  info.notes.push_back(fmt::format("its codes are decoded with its own gamma of {}, not as sRGB.", gamma));
  return srgb_from_gamma(frame, picture.gamma);
}

}  // namespace

void note_unused_icc_profile(const std::string& profile, const MediaHints& hints, ClipInfo& info) {
  if (hints.converts_icc) info.treatment["ICC profile"] = "none";
  if (profile.empty()) return;
  info.treatment["ignored ICC profile"] = icc_profile_name(profile);
  info.notes.push_back(fmt::format("its ICC profile is ignored. {} honours it.", hints.icc_setting));
}

std::unique_ptr<Clip> still_clip(ClipInfo info, VideoFrame frame) {
  return std::make_unique<StillClip>(std::move(info), std::move(frame));
}

std::unique_ptr<Clip> developed_still(StoredPicture picture, const MediaHints& hints, const std::string& path) {
  ClipInfo info{.primaries = picture.primaries, .notes = std::move(picture.notes)};
  VideoFrame frame = in_rgb(picture, hints, path, info);
  if (picture.alpha && std::ranges::min(picture.alpha->samples()) < picture.full_code()) {
    frame = over_grey(frame, *picture.alpha, picture.full_code());
    info.notes.emplace_back(kTransparencyNote);
  }
  if (picture.orientation != 1) info.notes.push_back(orientation_note(picture.orientation));
  frame = upright(frame, picture.orientation);
  info.size = frame.size();
  return still_clip(std::move(info), std::move(frame));
}

}  // namespace limen
