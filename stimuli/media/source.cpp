#include "stimuli/media/source.h"

#include <optional>
#include <utility>

#include "core/hash.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/generated_clip.h"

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

struct FileHash {
  std::string text;

  std::size_t bytes() const { return text.size(); }
};

}  // namespace

std::unique_ptr<Clip> MediaSource::open(const Settings& settings, const StimulusContext& context) const {
  if (!picture.is_text()) return open_generated_clip(picture, place, context);
  const std::string& name = picture.text();
  const std::string path = context.input_file(name, place);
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

std::string MediaSource::hash(const StimulusContext& context) const {
  if (!picture.is_text()) return hash_text(picture.dump());
  const std::string path = context.input_file(picture.text(), place);
  return context.cached("hash of " + path, [&] { return FileHash{hash_file(path)}; })->text;
}

}  // namespace limen
