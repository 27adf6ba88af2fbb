#pragma once

#include "tests/release/pins.h"
#include "tests/support/support.h"

namespace limen::test {

/// Results that have been corrected since a release. Their keys must stay, and all else must keep its value.
struct Correction {
  /// The start of the full names of the pins that it applies to, such as "version2/" or "version2/commands/scores".
  std::string pins;
  /// Places in expected.json, without the indices of lists, such as "analyze.stimuli.dmos" or "methods".
  Strings places;
};

/// The corrections of every release.
std::vector<Correction> listed_corrections();

/// A member of the study's expected.json, with kAnyValue in each place that has been corrected.
Json corrected_pin(const PinnedStudy& study, const std::string& key,
                   const std::vector<Correction>& corrections = listed_corrections());

// The corrections below are for the first release alone, and depend on its values. It fitted each threshold alone,
// widened the intervals of means, judged one observer against the population, printed recovered scores that had
// collapsed, and gave a finite PSNR to luma that was untouched.

/// `pinned`, a report of `analyze` or `power`, with today's values in the corrected columns. `fitted` says that its
/// thresholds came from psychometric functions.
Json with_corrections(Json pinned, const Json& now, bool fitted);

/// `pinned`, with no PSNR in the rows of `table` where it measured only the rounding to 16 bits, at about 107 dB.
Json without_psnr_of_rounding(Json pinned, const std::string& table);

/// The release interpolated planes that were not subsampled, and its rounding tipped the dither of a few samples. These
/// steps lead from today's preview back to the released one that has this hash.
std::vector<CodeStep> tipped_dither(const std::string& released_hash);

/// Whether a sentence of the released methods paragraph describes the fit that has been replaced.
bool describes_the_released_fit(std::string_view sentence);

}  // namespace limen::test
