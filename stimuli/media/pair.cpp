#include "stimuli/media/pair.h"

#include <algorithm>
#include <set>

#include "stimuli/media/matching.h"
#include "stimuli/media/scaler.h"

namespace limen {
namespace {

/// The other files of the pair's source, references first, each with the settings that it is read by.
std::vector<RelatedFile> relatives_of(const MediaPair& pair, const Settings& settings, const StimulusContext& context) {
  std::vector<RelatedFile> files;
  if (pair.reference.picture.is_text()) files = context.files_related_to(pair.reference.picture.text());
  if (settings.has("ladder.files")) {
    for (const std::string& name : settings.value("ladder.files").texts())
      files.push_back({name, "ladder.files", &settings});
  }
  return files;
}

/// The tags that both sides borrow, so that two untagged files cannot be read in two ways.
ColourTags tags_to_borrow(const MediaPair& pair, const Settings& settings, const StimulusContext& context) {
  ColourTags tags;
  if (settings.text("untagged") == "guess") return tags;
  const ClipInfo reference = pair.reference.info(settings, context);
  if (reference.is_still) return tags;
  tags.fill_from(reference.tags, pair.reference.name());
  tags.fill_from(pair.test.info(settings, context).tags, pair.test.name());
  if (tags.largest.area() == 0) return tags;

  const bool alone = pair.reference.picture == pair.test.picture;
  const ColourTags of_pair = tags;
  ColourTags of_source;
  for (const RelatedFile& file : relatives_of(pair, settings, context)) {
    const ColourTags stated = MediaSource{file.name, file.settings->place(file.key)}.info(*file.settings, context).tags;
    of_source.fill_from(stated, file.name);
    tags.fill_from(stated, file.name);
    for (const auto tag : {&ColourTags::matrix, &ColourTags::range}) {
      const ColourTag& taken = tags.*tag;
      if (alone && !(of_pair.*tag).is_stated() && (stated.*tag).is_stated() && (stated.*tag).value != taken.value) {
        context.warn(
            fmt::format("\"{}\" is untagged, and the clips of its source disagree: \"{}\" is {} and \"{}\" is {}. It "
                        "is shown as the "
                        "first is. Tag it, or set \"matrix\" and \"range\" for it.",
                        pair.reference.name(), taken.file, taken.value, file.name, (stated.*tag).value));
      }
    }
  }
  if (of_source.usual_siting.is_stated()) tags.usual_siting = of_source.usual_siting;
  return tags;
}

void require_match(const MediaPair& pair, const ClipInfo& reference, const ClipInfo& test, const Settings& settings) {
  const std::string beyond_help = mismatch_after_matching(reference, test);
  const std::string mismatch = settings.boolean("match_reference") ? beyond_help : mismatch_between(reference, test);
  if (mismatch.empty()) return;
  refuse_at(pair.test.place, "the reference and \"{}\" do not match in {}.{}", pair.test.name(), mismatch,
            beyond_help.empty()
                ? "\n  \"match_reference\": true scales the test to the reference's size, and holds its frames."
                : "");
}

Size size_on_screen(Size own, const Settings& settings, const StimulusContext& context) {
  if (!settings.has("fit")) return own;
  if (settings.number("scale") != 1)
    refuse_at(settings.place("fit"), "this and \"scale\" both set the size. Keep one.");
  const Size screen = context.profile().resolution;
  const double factor = std::min(1.0 * screen.width / own.width, 1.0 * screen.height / own.height);
  if (settings.text("fit") == "shrink" && factor >= 1) return own;
  return {std::max(1, nearest_int(factor * own.width)), std::max(1, nearest_int(factor * own.height))};
}

std::unique_ptr<Clip> resized_with_note(std::unique_ptr<Clip> clip, Size size, const std::string& name,
                                        const Settings& settings, const StimulusContext& context) {
  const Size own = clip->info().size;
  if (own == size) return clip;
  context.note(fmt::format("{}: scaled from {}x{} to {}x{} by {}.", name, own.width, own.height, size.width,
                           size.height, scaler_description(settings.text("scaler"))));
  // More than the rounding of both sides to whole blocks of 16 pixels could explain is worth a look.
  const double stretch = 1.0 * size.width * own.height / size.height / own.width;
  if (std::abs(stretch - 1) > 0.02 && std::abs(own.width - 1.0 * size.width * own.height / size.height) > 2) {
    context.warn(fmt::format(
        "\"{}\" has another shape than its reference, and is stretched to it by {:.3g} across. That is right for an "
        "anamorphic encode, and wrong for a cropped or padded one.",
        name, stretch));
  }
  return resized_clip(std::move(clip), size, settings.text("scaler"));
}

}  // namespace

Parameters resizing_parameters() {
  return {
      Parameter::boolean("match_reference", false,
                         "Allows a test whose size or frame rate differs from the reference's. The test is scaled to "
                         "the reference's size, and each of its frames is held until the next is due."),
      Parameter::choice("fit", {}, {"screen", "shrink"},
                        "With screen, the reference and the test are scaled to the largest size that fits on the "
                        "screen. With shrink, they are scaled only if they are too large."),
      Parameter::choice("scaler", scaler_names().front(), scaler_names(),
                        "The interpolation kernel, from FFmpeg's libswscale, that match_reference and fit use."),
  };
}

std::unique_ptr<Clip> MediaPair::open(bool is_test, const Settings& settings, const StimulusContext& context) const {
  const MediaSource& side = is_test ? test : reference;
  const ColourTags borrowed = tags_to_borrow(*this, settings, context);
  std::unique_ptr<Clip> clip = side.open(settings, context, borrowed);
  if (!is_test || reference.picture == test.picture) {
    const Size size = size_on_screen(clip->info().size, settings, context);
    return resized_with_note(std::move(clip), size, side.name(), settings, context);
  }
  const ClipInfo model = reference.info(settings, context, borrowed);
  const ClipInfo& own = clip->info();
  require_match(*this, model, own, settings);
  if (const std::string difference = difference_in_treatment(model, own); !difference.empty()) {
    context.warn(fmt::format(
        "\"{}\" and \"{}\" differ in {}, so the same codes would look different in them. If the encoder did not "
        "convert between the two, a tag is wrong, and observers will see an impairment that is not the encoder's.",
        reference.name(), test.name(), difference));
  }
  if (own.frames > 1 && !own.has_variable_rate() && std::abs(own.frame_rate_hz - model.frame_rate_hz) > 0.01) {
    context.note(fmt::format(
        "{}: at {:.4g} frames a second against its reference's {:.4g}, each frame is held until the next is due.",
        test.name(), own.frame_rate_hz, model.frame_rate_hz));
  }
  if (model.frames > 1 && std::abs(own.duration_s - model.duration_s) > 0.5 / model.frame_rate_hz) {
    context.note(fmt::format("{}: it lasts {:.2f} s, and is {} to its reference's {:.2f} s.", test.name(),
                             own.duration_s, own.duration_s > model.duration_s ? "cut" : "held", model.duration_s));
  }
  if (model.frames > 1 || settings.text("untagged") == "auto") {
    clip = ending_with(model, std::move(clip));
  } else if (model.is_still != own.is_still && settings.text("colour") == "profile") {
    context.warn(fmt::format(
        R"(Of "{}" and "{}", one is a picture and one a frame of video, so they are shown through different curves. Set "colour".)",
        reference.name(), test.name()));
  }
  return resized_with_note(std::move(clip), size_on_screen(model.size, settings, context), test.name(), settings,
                           context);
}

void relate_files(const std::vector<const Settings*>& stimuli, const StimulusContext& context) {
  std::vector<RelatedFile> files;
  std::set<std::string> seen;
  for (const char* key : {"reference", "test"}) {
    for (const Settings* settings : stimuli) {
      const Json& picture = settings->value(key);
      if (picture.is_text() && seen.insert(picture.text()).second) files.push_back({picture.text(), key, settings});
    }
  }
  context.relate(std::move(files));
}

}  // namespace limen
