#include "booth/clip_store.h"

#include <algorithm>

#include "core/error.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

struct ClipStore::Decoded {
  std::uint64_t identity;
  ClipInfo info;
  std::vector<VideoFrame> frames;
  double bytes = 0;
};

class ClipStore::HeldClip final : public Clip {
 public:
  explicit HeldClip(std::shared_ptr<const Decoded> decoded) : decoded_(std::move(decoded)) {}

  const ClipInfo& info() const override { return decoded_->info; }
  std::optional<VideoFrame> next() override {
    return taken_ < decoded_->frames.size() ? std::optional(decoded_->frames[taken_++]) : std::nullopt;
  }

 private:
  std::shared_ptr<const Decoded> decoded_;
  std::size_t taken_ = 0;
};

bool Holding::holds(const Footage& clip) const {
  return clip.frame_rate_hz > 0 && !held.empty() && !streamed.contains(clip.identity);
}

std::shared_ptr<const ClipStore::Decoded> ClipStore::find(std::uint64_t identity) const {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(decoded_, identity, &Decoded::identity);
  return found != decoded_.end() ? *found : nullptr;
}

void ClipStore::load(Clips clips) {
  std::erase_if(clips, [&](const auto& clip) { return !holding_.holds(*clip); });
  std::set<std::uint64_t> wanted;
  for (const auto& clip : clips) wanted.insert(clip->identity);
  if (wanted == wanted_) return;
  loader_ = {};
  wanted_ = std::move(wanted);
  std::stable_partition(decoded_.begin(), decoded_.end(),
                        [&](const auto& one) { return !wanted_.contains(one->identity); });
  loading_ = true;
  failure_ = nullptr;
  loader_ = std::jthread([this, clips = std::move(clips)](const std::stop_token& stop) {
    std::exception_ptr failure;
    try {
      for (const auto& clip : clips) load_one(*clip, stop);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    failure_ = failure;
    loading_ = false;
  });
}

void ClipStore::load_one(const Footage& clip, const std::stop_token& stop) {
  if (stop.stop_requested() || find(clip.identity)) return;
  const std::unique_ptr<Clip> source = clip.open();
  Decoded decoded{clip.identity, source->info(), {source->first_frame()}};
  decoded.bytes = static_cast<double>(decoded.frames[0].bytes()) * decoded.info.frames;
  make_room(decoded.bytes);
  while (std::optional<VideoFrame> frame = source->next()) {
    if (stop.stop_requested()) return;
    decoded.frames.push_back(std::move(*frame));
  }
  const std::scoped_lock lock(mutex_);
  decoded_.push_back(std::make_shared<const Decoded>(std::move(decoded)));
}

void ClipStore::make_room(double bytes) {
  while (held_bytes() + bytes > holding_.budget_bytes) {
    const std::scoped_lock lock(mutex_);
    if (decoded_.empty() || wanted_.contains(decoded_.front()->identity)) {
      refuse("the next trial's clips do not fit in the {:.0f} MB for video. Resume with a larger --video-memory-mb.",
             holding_.budget_bytes / 1e6);
    }
    decoded_.pop_front();
  }
}

bool ClipStore::is_loaded() const {
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  return !loading_;
}

std::unique_ptr<Clip> ClipStore::open(const Footage& clip) const {
  if (auto decoded = holding_.holds(clip) ? find(clip.identity) : nullptr)
    return std::make_unique<HeldClip>(std::move(decoded));
  return clip.open();
}

double ClipStore::held_bytes() const {
  const std::scoped_lock lock(mutex_);
  double bytes = 0;
  for (const auto& one : decoded_) bytes += one->bytes;
  return bytes;
}

}  // namespace limen
