#include "stimuli/media/source.h"

#include <optional>
#include <utility>

#include "core/hash.h"
#include "core/system/file_hash.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/generated_clip.h"
#include "stimuli/media/stills/still.h"

namespace limen {
namespace {

/// What opening a file found out, with the picture itself when it is a still.
struct KnownFile {
  ClipInfo info;
  std::optional<VideoFrame> still;

  std::size_t bytes() const { return sizeof(KnownFile) + (still ? 6 * info.size.area() : 0); }
};

/// `path` is that of an input of the run.
std::shared_ptr<const KnownFile> known_file(const std::string& path, const Settings& settings,
                                            const StimulusContext& context) {
  return context.cached(fmt::format("file {},{}", path, MediaHints::key_of(settings)), [&] {
    const std::unique_ptr<Clip> clip = open_media_file(path, MediaHints::from(settings));
    return KnownFile{clip->info(), clip->info().is_still ? clip->next() : std::nullopt};
  });
}

std::unique_ptr<Clip> open_known(const KnownFile& known, const std::string& path, const Settings& settings,
                                 const ColourTags& borrowed) {
  if (known.still) return still_clip(known.info, *known.still);
  MediaHints hints = MediaHints::from(settings);
  hints.borrowed = borrowed;
  return open_media_file(path, hints, &known.info);
}

struct FileHash {
  std::string text;

  std::size_t bytes() const { return text.size(); }
};

}  // namespace

std::string MediaSource::name() const { return picture.is_text() ? picture.text() : picture["type"].text(); }

std::unique_ptr<Clip> MediaSource::open(const Settings& settings, const StimulusContext& context,
                                        const ColourTags& borrowed) const {
  if (!picture.is_text()) return open_generated_clip(picture, place, context);
  const std::string path = context.input_file(name(), place);
  std::unique_ptr<Clip> clip = open_known(*known_file(path, settings, context), path, settings, borrowed);
  for (const std::string& note : clip->info().notes) context.note(fmt::format("{}: {}", name(), note));
  if (clip->info().primaries[1].y > 0.65 && settings.text("primaries") == "display") {
    context.note(
        name() +
        ": it has wide-gamut primaries, and is shown with the display's. \"primaries\": \"source\" converts them.");
  }
  return clip;
}

ClipInfo MediaSource::info(const Settings& settings, const StimulusContext& context, const ColourTags& borrowed) const {
  if (!picture.is_text()) return open_generated_clip(picture, place, context)->info();
  const std::string path = context.input_file(name(), place);
  const std::shared_ptr<const KnownFile> known = known_file(path, settings, context);
  if (known->still || borrowed.key() == ColourTags().key()) return known->info;
  const std::string key = fmt::format("info of {},{},{}", path, MediaHints::key_of(settings), borrowed.key());
  return context.cached(key, [&] { return KnownFile{open_known(*known, path, settings, borrowed)->info()}; })->info;
}

std::string MediaSource::hash(const StimulusContext& context) const {
  if (!picture.is_text()) return hash_text(picture.dump());
  const std::string path = context.input_file(picture.text(), place);
  return context.cached("hash of " + path, [&] { return FileHash{hash_file(path)}; })->text;
}

}  // namespace limen
