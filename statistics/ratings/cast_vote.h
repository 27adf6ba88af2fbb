#pragma once

namespace limen {

struct CastVote {
  int observer;
  int stimulus;
  double score;
};

}  // namespace limen
