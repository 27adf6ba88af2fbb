#pragma once

#include "analysis/tracks/cells.h"

namespace limen {

/// The words that a report uses for what the tracks were after.
struct TrackWords {
  /// "threshold".
  std::string noun;
  /// The axis of the psychometric functions: "Proportion correct". Empty where none were fitted.
  std::string proportion;
};

/// Each track's own estimate and ending, and for each observer the tracks' courses and the fitted functions.
Section track_section(const Study& study, const Cells& cells, const TrackWords& words);

/// Sentences for the methods: how many tracks met a limit, and how many cells have no estimate.
std::string exclusion_sentences(const Cells& cells, std::string_view noun);

/// The columns of trials.csv for a task that asks for a choice at each level.
std::vector<TrialColumn> choice_columns();

inline const ResultColumn kTracksColumn{"tracks", "Tracks", "", "The number of tracks (staircases) that were run."};
inline const ResultColumn kFlaggedTracksColumn{"flagged_tracks", "Tracks at a limit", "",
                                               "The number of tracks that reached a limit, or did not converge."};

}  // namespace limen
