#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace limen {

/// Bad input, or something that cannot be done truthfully. The program exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Where a value stands in a user's file. Any part may be empty.
struct Place {
  std::string file;
  int line = 0;
  std::string key;

  /// The place of a member of this value. A line of 0 keeps the parent's.
  Place child(std::string_view name, int child_line = 0) const;
  /// "file:line: key: ", ready to stand before a cause.
  std::string prefix() const;
};

template <typename... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) {
  throw InputError(fmt::format(cause, std::forward<Args>(args)...));
}

template <typename... Args>
[[noreturn]] void refuse_at(const Place& place, fmt::format_string<Args...> cause, Args&&... args) {
  throw InputError(place.prefix() + fmt::format(cause, std::forward<Args>(args)...));
}

/// A failure of the machine, not of the input: a full disk, a lost display.
template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> cause, Args&&... args) {
  throw std::runtime_error(fmt::format(cause, std::forward<Args>(args)...));
}

}  // namespace limen
