#include "stimuli/context.h"

#include "core/files.h"
#include "core/limits.h"
#include "core/text.h"

namespace limen {
namespace {

constexpr std::size_t kCacheBytes = 64 * limits::kMebibyte;
/// However large they are, the pieces of one stimulus stay together.
constexpr std::size_t kLeastEntries = 4;

}  // namespace

StimulusContext::StimulusContext(DisplayProfile profile, Geometry geometry, ColourAxes axes, std::string folder)
    : profile_(std::move(profile)), geometry_(geometry), axes_(axes), folder_(std::move(folder)) {}

std::string StimulusContext::input_file(const std::string& as_written, const Place& place) const {
  if (contains(as_written, "://")) refuse_at(place, "\"{}\" is a URL, and limen opens local files only.", as_written);
  std::string path = join_path(folder_, as_written);
  if (!path_exists(path)) {
    refuse_at(place, "no such file: \"{}\".\n  Paths are relative to the protocol, so it was looked for at {}.{}",
              as_written, path,
              contains(as_written, "\\") ? " Write paths with forward slashes, not backslashes." : "");
  }
  const std::scoped_lock lock(mutex_);
  inputs_.insert(as_written);
  return path;
}

std::vector<std::string> StimulusContext::inputs() const {
  const std::scoped_lock lock(mutex_);
  return {inputs_.begin(), inputs_.end()};
}

void StimulusContext::note(const std::string& text) const {
  const std::scoped_lock lock(mutex_);
  notes_.insert(text);
}

std::vector<std::string> StimulusContext::notes() const {
  const std::scoped_lock lock(mutex_);
  return {notes_.begin(), notes_.end()};
}

std::shared_ptr<const void> StimulusContext::find_cached(const std::string& key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = entry_by_key_.find(key);
  if (found == entry_by_key_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found->second);
  return found->second->value;
}

void StimulusContext::keep(const std::string& key, std::shared_ptr<const void> value, std::size_t bytes) const {
  const std::scoped_lock lock(mutex_);
  if (entry_by_key_.contains(key)) return;
  entries_.push_front({key, std::move(value), bytes + key.size() + sizeof(Entry)});
  entry_by_key_.emplace(entries_.front().key, entries_.begin());
  cached_bytes_ += entries_.front().bytes;
  while (cached_bytes_ > kCacheBytes && entries_.size() > kLeastEntries) {
    cached_bytes_ -= entries_.back().bytes;
    entry_by_key_.erase(entries_.back().key);
    entries_.pop_back();
  }
}

}  // namespace limen
