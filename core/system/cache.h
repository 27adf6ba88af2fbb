#pragma once

#include <array>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace limen {

/// Keeps values by key in bounded memory, dropping those that were used least recently. Small values have room of
/// their own, so that a few pictures cannot push out many costly numbers. Threads may share it.
class Cache {
 public:
  /// Null when there is none.
  std::shared_ptr<const void> find(const std::string& key);
  void keep(const std::string& key, std::shared_ptr<const void> value, std::size_t bytes);

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const void> value;
    std::size_t bytes;
    bool large;
  };
  struct Shelf {
    /// Most recently used first.
    std::list<Entry> entries;
    std::size_t bytes = 0;
  };

  Shelf& shelf(bool large) { return shelves_[static_cast<int>(large)]; }

  std::mutex mutex_;
  std::array<Shelf, 2> shelves_;
  std::map<std::string_view, std::list<Entry>::iterator> by_key_;
};

}  // namespace limen
