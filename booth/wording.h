#pragma once

#include "protocols/protocol.h"

namespace limen {

/// The words that an observer reads: the protocol's, or those that suit its task.
struct Wording {
  explicit Wording(const Protocol& protocol);

  std::string instructions;
  std::string keys;
};

/// A line for each of the protocol's texts that no installed font can draw.
std::vector<std::string> font_warnings(const Protocol& protocol);

}  // namespace limen
