#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace limen {

/// Numbers names in the order in which they are first met.
class NameIndex {
 public:
  int add(std::string_view name) {
    // Tables tend to repeat a name or to cycle through them, so the last answer and the next are tried first.
    for (const std::size_t guess : {last_, last_ + 1}) {
      if (guess < names_.size() && is_same(names_[guess], name)) return static_cast<int>(last_ = guess);
    }
    auto found = numbers_.find(name);
    if (found == numbers_.end()) {
      found = numbers_.emplace(name, names_.size()).first;
      names_.emplace_back(name);
    }
    return static_cast<int>(last_ = found->second);
  }
  /// -1 for a name that was never added.
  int find(std::string_view name) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? -1 : static_cast<int>(found->second);
  }
  const std::vector<std::string>& names() const { return names_; }
  const std::string& operator[](int number) const { return names_[number]; }
  int size() const { return static_cast<int>(names_.size()); }

 private:
  /// From the end, where numbered names differ, and with no call to memcmp, which costs more than names this short.
  static bool is_same(std::string_view a, std::string_view b) {
    return a.size() == b.size() && std::equal(a.rbegin(), a.rend(), b.rbegin());
  }

  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t, Hash, std::equal_to<>> numbers_;
  std::size_t last_ = 0;
};

}  // namespace limen
