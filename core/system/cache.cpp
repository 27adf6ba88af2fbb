#include "core/system/cache.h"

#include "core/limits.h"

namespace limen {
namespace {

constexpr std::size_t kLargeBytes = 4096;
constexpr std::size_t kRoomForLarge = 64 * limits::kMebibyte;
constexpr std::size_t kRoomForSmall = 8 * limits::kMebibyte;
/// A pool keeps at least this many entries, however large, so that the pieces of one stimulus stay in the cache
/// together.
constexpr std::size_t kLeastEntries = 5;

}  // namespace

std::shared_ptr<const void> Cache::find(const std::string& key) {
  const std::scoped_lock lock(mutex_);
  const auto found = by_key_.find(key);
  if (found == by_key_.end()) return nullptr;
  std::list<Entry>& entries = pool(found->second->large).entries;
  entries.splice(entries.begin(), entries, found->second);
  return found->second->value;
}

void Cache::keep(const std::string& key, std::shared_ptr<const void> value, std::size_t bytes) {
  const std::scoped_lock lock(mutex_);
  if (by_key_.contains(key)) return;
  const bool large = bytes >= kLargeBytes;
  auto& [entries, held_bytes] = pool(large);
  entries.push_front(
      {.key = key, .value = std::move(value), .bytes = bytes + key.size() + sizeof(Entry), .large = large});
  by_key_.emplace(entries.front().key, entries.begin());
  held_bytes += entries.front().bytes;
  while (held_bytes > (large ? kRoomForLarge : kRoomForSmall) && entries.size() > kLeastEntries) {
    held_bytes -= entries.back().bytes;
    by_key_.erase(entries.back().key);
    entries.pop_back();
  }
}

}  // namespace limen
