#pragma once

#include <functional>
#include <optional>

#include "core/numbers.h"
#include "tables/layouts/votes.h"

namespace limen {

/// What a user says of the voting scale.
struct VoteScale {
  /// The ends of the scale, which are missing when not stated.
  double low = kMissing;
  double high = kMissing;
  /// The votes are differences, so that 0 and -1 are ordinary.
  bool differences = false;
};

/// Values that are probably not votes.
struct StrayVotes {
  std::function<bool(double)> includes;
  /// What is wrong with them, and the way out.
  std::string cause;
  bool refused = true;
};

/// The votes outside a stated scale. Without one: typing slips and marks for a missing vote, such as 999, -1 and 0.
std::optional<StrayVotes> find_stray_votes(const Votes& votes, const VoteScale& scale);

}  // namespace limen
