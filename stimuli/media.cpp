#include "stimuli/media.h"

#include <algorithm>
#include <utility>

#include "core/hash.h"
#include "core/system/parallel.h"
#include "stimuli/degradations.h"
#include "stimuli/media/crop.h"
#include "stimuli/media/frames/hints.h"
#include "stimuli/media/frames/planes.h"
#include "stimuli/media/ladder.h"
#include "stimuli/media/pair.h"

namespace limen {
namespace {

/// Lets a clip of 60 frames a second be shown at 59.94 Hz, as measured.
constexpr double kFrameRateSlack = 0.99;

MediaSource source_of_side(const Settings& settings, const StimulusContext& context, bool is_test) {
  if (is_test && has_ladder(settings)) return ladder_source(settings, context);
  if (!settings.has("reference") && !settings.has("test"))
    refuse_at(settings.place(), "a media stimulus needs a \"reference\"{}.",
              has_ladder(settings) ? "" : " or a \"test\"");
  const char* key = (is_test ? settings.has("test") : !settings.has("reference")) ? "test" : "reference";
  return {settings.value(key), settings.place(key)};
}

MediaPair pair_of_files(const Settings& settings, const StimulusContext& context) {
  return {source_of_side(settings, context, false), source_of_side(settings, context, true)};
}

/// Only values that the protocol sets go in, so that a later version's new keys do not change it.
std::uint64_t footage_hash(const Settings& settings, const StimulusContext& context, bool is_test,
                           const FrameRendering& rendering) {
  const Settings side = is_test ? settings : without_degradations(settings);
  Json identity = Json::array({source_of_side(settings, context, is_test).hash(context),
                               static_cast<int>(rendering.transfer), rendering.black_lift});
  for (int gun = 0; gun < 3; ++gun) identity.push(Json::array_of(rendering.guns_from_rgb.column(gun).values));
  for (const Parameter& parameter :
       MediaHints::parameters() + resizing_parameters() + crop_parameters() + degradation_parameters()) {
    const Json& value = side.value(parameter.name);
    if (!(value == parameter.fallback) && (parameter.former.is_null() || !(value == parameter.former)))
      identity.push(Json::array({parameter.name, value}));
  }
  if (side.number("band_step") > 0)
    identity.push(Json::array({context.geometry().across_ppd, context.geometry().down_ppd}));
  const std::string text = identity.dump();
  return hash_bytes(text.data(), text.size());
}

Movie media_movie(Clip& clip, const Settings& settings, const StimulusContext& context, bool is_test) {
  const ClipInfo& info = clip.info();
  const FrameRendering rendering = rendering_of(settings, info, context.profile());
  Movie movie{shared(light_of(clip.first_frame(), rendering, context.profile()))};
  if (info.frames > 1) movie.motion.footage = footage_of(settings, context, is_test, info);
  return movie;
}

StimulusPair render_media(const Settings& settings, const StimulusContext& context) {
  const std::unique_ptr<Clip> reference_clip = open_media(settings, context, false);
  const std::unique_ptr<Clip> test_clip = open_media(settings, context, true);
  const Movie reference = media_movie(*reference_clip, settings, context, false);
  const Movie test = media_movie(*test_clip, settings, context, true);
  StimulusPair pair{reference.steady, test.steady, reference.motion, test.motion};
  if (reference.motion.footage) {
    const double rate_hz = std::max(reference_clip->info().frame_rate_hz, test_clip->info().frame_rate_hz);
    pair.refresh_limits.push_back({kFrameRateSlack * rate_hz, source_of_side(settings, context, false).place,
                                   fmt::format("a clip of {:.4g} frames a second", rate_hz)});
  }
  return pair;
}

std::vector<double> media_rungs(const Settings& settings, const std::string& tracked) {
  return tracked == kLadderLevel ? ladder_rungs(settings) : std::vector<double>();
}

/// A procedure has one direction for all its conditions, so the stimulus's own section settles the ladder's.
StimulusKind specialised_media(const Json& section, const Place& place) {
  StimulusKind kind = media_kind();
  const Settings settings(kind.parameters, section, place);
  if (has_ladder(settings) || settings.given("ladder.higher_is")) kind.default_track = kLadderLevel;
  if (settings.text("ladder.higher_is") == "better") kind.harder_when_higher.emplace_back(kLadderLevel);
  settle_ladder_direction(kind.parameters, settings.text("ladder.higher_is"));
  kind.shows_pictures = true;
  return kind;
}

}  // namespace

StimulusKind media_kind() {
  StimulusKind kind{
      {"media",
       "Pictures and video: a reference is compared with an encoded version, a ladder of encoded versions, or "
       "degradations that limen applies. Sound is not played.",
       Parameters{
           Parameter::picture("reference", {}, "The unimpaired picture or clip: a file or a generator."),
           Parameter::picture(
               "test", {},
               "The impaired picture or clip. By default it is the reference, with the degradations below applied."),
           Parameter::choice("colour", "profile", {"profile", "srgb", "bt1886", "passthrough"},
                             "The transfer function from code values to light. profile uses sRGB for still pictures "
                             "and BT.1886 for video, and passthrough sends the code values to the display unchanged."),
           Parameter::choice(
               "primaries", "display", {"display", "source"},
               "The colour primaries to use. display sends each channel to the display's own primary, so nothing is "
               "clipped; source converts from the file's primaries, and clips colours outside the display's gamut."),
       } + MediaHints::parameters() +
           resizing_parameters() + crop_parameters() + degradation_parameters() +
           Parameters{
               Parameter::integer("psnr_frames", 300, "frames",
                                  "The number of frames, from the start of a clip, that are used to compute the PSNR "
                                  "for a report or a ladder. With 0, PSNR is not computed.")
                   .within(0, 1e8),
           } +
           ladder_parameters() + position_parameters()},
      render_media,
      "",
      {},
      {"luma_bits", "chroma_bits", "frame_rate_hz"}};
  kind.specialised = specialised_media;
  kind.rungs = media_rungs;
  return kind;
}

std::unique_ptr<Clip> open_media(const Settings& settings, const StimulusContext& context, bool is_test) {
  std::unique_ptr<Clip> source = pair_of_files(settings, context).open(is_test, settings, context);
  if (settings.text("primaries") == "source" && settings.text("colour") != "passthrough") {
    context.note("Colours are converted from the source's primaries; those outside this display's gamut are clipped.");
  }
  const FrameRendering rendering = rendering_of(settings, source->info(), context.profile());
  return cropped_clip(processed_clip(std::move(source), settings, context, rendering, is_test), settings);
}

std::shared_ptr<const Footage> footage_of(const Settings& settings, const StimulusContext& context, bool is_test,
                                          const ClipInfo& info) {
  Footage footage{[settings, &context, is_test] { return open_media(settings, context, is_test); },
                  rendering_of(settings, info, context.profile()), info.duration_s, info.frame_rate_hz};
  if (info.frame_rate_hz > 0) {
    footage.hash = footage_hash(settings, context, is_test, footage.rendering);
    std::string read_as = fmt::format("{}x{} {} {}", info.size.width, info.size.height, info.frames, info.duration_s);
    for (const auto& [aspect, treatment] : info.treatment) read_as += fmt::format(" {} {}", aspect, treatment);
    footage.identity = hash_bytes(read_as.data(), read_as.size(), footage.hash);
  }
  return std::make_shared<const Footage>(std::move(footage));
}

bool shows_reference(const Settings& settings) {
  return settings.has("reference") && !degrades(settings) && !has_ladder(settings) &&
         (!settings.has("test") || settings.value("test") == settings.value("reference"));
}

Settings reference_alone(Settings settings) {
  return without_ladder(without_degradations(std::move(settings))).with("test", {});
}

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
  const bool passthrough = rendering.transfer == Transfer::kPassthrough;
  const auto decoded = [&](double signal) {
    return passthrough ? std::round(signal * profile.full_code()) / profile.full_code() : rendering.linear(signal);
  };
  // Full-range R'G'B' has few enough codes to decode each just once.
  std::vector<double> by_code(frame.coding.is_rgb && frame.coding.full_range && frame.coding.bits == 8 ? 256 : 0);
  for (std::size_t code = 0; code < by_code.size(); ++code)
    by_code[code] = decoded(std::min(static_cast<float>(code) * static_cast<float>(1.0 / 255), 1.0F));
  const Planes rgb = by_code.empty() ? rgb_planes(frame) : Planes();
  Image light = Image::unfilled(frame.size(), 3);
  const auto fill_row = [&](int y) {
    for (int x = 0; x < light.width(); ++x) {
      Vector3 value;
      for (int i = 0; i < 3; ++i) value[i] = by_code.empty() ? decoded(rgb[i].at(x, y)) : by_code[frame.code(i, x, y)];
      value = passthrough ? profile.guns_from_drive(value) : rendering.guns_from_rgb * value;
      for (int gun = 0; gun < 3; ++gun) light.at(x, y, gun) = static_cast<float>(std::clamp(value[gun], 0.0, 1.0));
    }
  };
  parallel_for(light.height(), fill_row);
  return light;
}

VideoFrame frame_of(const Image& light, const FrameRendering& rendering, const DisplayProfile& profile, int bits) {
  Planes rgb{Image(light.size()), Image(light.size()), Image(light.size())};
  const Matrix3 rgb_from_guns = rendering.guns_from_rgb.inverse();
  parallel_for(light.height(), [&](int y) {
    for (int x = 0; x < light.width(); ++x) {
      const Vector3 linear = rgb_from_guns * Vector3(light.at(x, y, 0), light.at(x, y, 1), light.at(x, y, 2));
      for (int i = 0; i < 3; ++i) {
        const double value = std::clamp(linear[i], 0.0, 1.0);
        rgb[i].at(x, y) = static_cast<float>(
            rendering.transfer == Transfer::kPassthrough ? profile.curves[i].drive(value) : rendering.signal(value));
      }
    }
  });
  return frame_from_planes(rgb, {.bits = bits, .is_rgb = true});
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
