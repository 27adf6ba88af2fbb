#pragma once

#include <optional>

#include "analysis/ratings/sscqe.h"

namespace limen {

/// A rating study with its votes, dummies left out, and their scores.
struct RatingStudy {
  RatingStudy(const Study& analysed, ScoreOptions asked);

  const Study* study;
  ScoreOptions options;
  Votes votes;
  std::optional<SliderTraces> traces;
  Scores scores;
};

std::vector<Section> rating_sections(const RatingStudy& study);

}  // namespace limen
