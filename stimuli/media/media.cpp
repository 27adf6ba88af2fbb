#include "stimuli/media/media.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/hash.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/degradations.h"
#include "stimuli/media/generated_clip.h"
#include "stimuli/media/planes.h"
#include "stimuli/media/psnr.h"

namespace limen {
namespace {

/// What opening a file found out, with the picture itself when it is a still.
struct KnownFile {
  ClipInfo info;
  std::optional<VideoFrame> still;

  std::size_t bytes() const { return sizeof(KnownFile) + (still ? 6 * info.size.area() : 0); }
};

class StillClip final : public Clip {
 public:
  explicit StillClip(KnownFile file) : file_(std::move(file)) {}
  const ClipInfo& info() const override { return file_.info; }
  std::optional<VideoFrame> next() override { return std::exchange(file_.still, std::nullopt); }

 private:
  KnownFile file_;
};

std::unique_ptr<Clip> open_source(const Settings& settings, const StimulusContext& context, const std::string& key) {
  if (!settings.value(key).is_text()) return open_generated_clip(settings.value(key), settings.place(key), context);
  const std::string& name = settings.text(key);
  const std::string path = context.input_file(name, settings.place(key));
  const MediaHints hints = MediaHints::from(settings);
  std::string cache_key = "file " + path;
  for (const Parameter& hint : MediaHints::parameters()) cache_key += "," + settings.value(hint.name).dump();
  const auto known = context.cached(cache_key, [&] {
    const std::unique_ptr<Clip> clip = open_media_file(path, hints);
    for (const std::string& note : clip->info().notes) context.note(fmt::format("{}: {}", name, note));
    if (clip->info().primaries[1].y > 0.65 && settings.text("primaries") == "display") {
      context.note(
          name +
          ": it has wide-gamut primaries, and is shown with the display's. \"primaries\": \"source\" converts them.");
    }
    return KnownFile{clip->info(), clip->info().is_still ? clip->next() : std::nullopt};
  });
  return known->still ? std::make_unique<StillClip>(*known) : open_media_file(path, hints, &known->info);
}

StimulusPair render_media(const Settings& settings, const StimulusContext& context) {
  const std::unique_ptr<Clip> reference = open_media(settings, context, false);
  const std::unique_ptr<Clip> test = open_media(settings, context, true);
  if (const std::string mismatch = mismatch_between(reference->info(), test->info()); !mismatch.empty()) {
    refuse_at(settings.place("test"), "the reference and the test differ in {}.", mismatch);
  }
  const auto light = [&](Clip& clip) {
    return shared(
        light_of(clip.first_frame(), rendering_of(settings, clip.info(), context.profile()), context.profile()));
  };
  return {light(*reference), light(*test)};
}

}  // namespace

StimulusKind media_kind() {
  return {
      {"media",
       "Pictures and video: a reference against an encode of it, or against degradations that limen makes. Sound is "
       "not played.",
       Parameters{
           Parameter::picture("reference", {}, "The unimpaired picture or clip: a file or a generator."),
           Parameter::picture("test", {}, "The impaired one. By default the reference, with the degradations below."),
           Parameter::choice("colour", "profile", {"profile", "srgb", "bt1886", "passthrough"},
                             "The curve from codes to light. profile is sRGB for stills and BT.1886 for video; "
                             "passthrough sends the codes as they are."),
           Parameter::choice("primaries", "display", {"display", "source"},
                             "display drives each gun from its own channel, so nothing clips. source converts from the "
                             "file's primaries, and clips what the display lacks."),
       } + MediaHints::parameters() +
           degradation_parameters() +
           Parameters{
               Parameter::integer("psnr_frames", 300, "frames",
                                  "How many frames from the start are compared for the report's PSNR; 0 for none.")
                   .within(0, 1e8),
           }},
      render_media,
      "",
      {},
      {"luma_bits", "chroma_bits"}};
}

std::unique_ptr<Clip> open_media(const Settings& settings, const StimulusContext& context, bool is_test) {
  if (!settings.has("reference") && !settings.has("test"))
    refuse_at(settings.place(), "a media stimulus needs a \"reference\" or a \"test\".");
  const bool from_test = is_test ? settings.has("test") : !settings.has("reference");
  std::unique_ptr<Clip> source = open_source(settings, context, from_test ? "test" : "reference");
  if (settings.text("primaries") == "source" && settings.text("colour") != "passthrough") {
    context.note("Colours are converted from the source's primaries; those outside this display's gamut are clipped.");
  }
  const FrameRendering rendering = rendering_of(settings, source->info(), context.profile());
  return processed_clip(std::move(source), settings, context, rendering, is_test);
}

bool shows_reference(const Settings& settings) {
  return settings.has("reference") && !degrades(settings) &&
         (!settings.has("test") || settings.value("test") == settings.value("reference"));
}

Settings reference_alone(Settings settings) { return without_degradations(std::move(settings)).with("test", {}); }

FrameRendering rendering_of(const Settings& settings, const ClipInfo& clip, const DisplayProfile& profile) {
  const std::string& colour = settings.text("colour");
  if (colour == "passthrough") return {};
  const double root = std::pow(profile.black_xyz[1] / profile.white_cd_m2(), 1 / 2.4);  // BT.1886, annex 1.
  FrameRendering rendering{
      colour == "srgb" || (colour == "profile" && clip.is_still) ? Transfer::kSrgb : Transfer::kBt1886,
      root / (1 - root)};
  if (settings.text("primaries") == "source") {
    rendering.guns_from_rgb =
        profile.xyz_from_guns.inverse() * xyz_from_rgb(clip.primaries, profile.xyz_from_guns * Vector3(1, 1, 1));
  }
  return rendering;
}

Image light_of(const VideoFrame& frame, const FrameRendering& rendering, const DisplayProfile& profile) {
  const Planes rgb = rgb_planes(frame);
  Image light(frame.size(), 3);
  for (std::size_t i = 0; i < frame.size().area(); ++i) {
    Vector3 value(rgb[0].samples()[i], rgb[1].samples()[i], rgb[2].samples()[i]);
    const bool passthrough = rendering.transfer == Transfer::kPassthrough;
    for (double& signal : value.values)
      signal = passthrough ? std::round(signal * profile.full_code()) / profile.full_code() : rendering.linear(signal);
    value = passthrough ? profile.guns_from_drive(value) : rendering.guns_from_rgb * value;
    for (int gun = 0; gun < 3; ++gun)
      light.samples()[3 * i + gun] = static_cast<float>(std::clamp(value[gun], 0.0, 1.0));
  }
  return light;
}

std::uint64_t hash_of(const VideoFrame& frame, std::uint64_t seed) {
  for (const CodePlane& plane : frame.planes) {
    const std::size_t row_bytes = std::size_t{frame.coding.bits > 8 ? 2U : 1U} * plane.size.width;
    for (std::ptrdiff_t y = 0; y < plane.size.height; ++y)
      seed = hash_bytes(plane.data + y * plane.stride_bytes, row_bytes, seed);
  }
  return seed;
}

}  // namespace limen
