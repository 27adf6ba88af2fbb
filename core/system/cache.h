#pragma once

#include <array>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace limen {

/// A cache of bounded size, which drops the least recently used values. Small values have a separate budget, so that a
/// few pictures cannot evict many numbers that are costly to compute. The cache is thread-safe.
class Cache {
 public:
  /// Returns null if the key is not in the cache.
  std::shared_ptr<const void> find(const std::string& key);
  void keep(const std::string& key, std::shared_ptr<const void> value, std::size_t bytes);

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const void> value;
    std::size_t bytes;
    bool large;
  };
  struct Pool {
    /// The most recently used entry is first.
    std::list<Entry> entries;
    std::size_t bytes = 0;
  };

  Pool& pool(bool large) { return pools_[static_cast<int>(large)]; }

  std::mutex mutex_;
  std::array<Pool, 2> pools_;
  std::map<std::string_view, std::list<Entry>::iterator> by_key_;
};

}  // namespace limen
