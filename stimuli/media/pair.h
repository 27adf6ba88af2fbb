#pragma once

#include "stimuli/media/source.h"

namespace limen {

/// The keys that bring a test to its reference's size and rate, and both to the screen's size.
Parameters resizing_parameters();

/// The reference and the test of a media stimulus. Where it has only one file, that is both.
struct MediaPair {
  MediaSource reference;
  MediaSource test;

  /// One side, converted as the other is unless their tags differ, and resized as the settings ask. Refuses a test
  /// that does not match the reference.
  std::unique_ptr<Clip> open(bool is_test, const Settings& settings, const StimulusContext& context) const;
};

/// Makes the files of these media stimuli, which are all of one source, lend their tags to each other.
void relate_files(const std::vector<const Settings*>& stimuli, const StimulusContext& context);

}  // namespace limen
