#pragma once

#include "tests/release/pins.h"
#include "tests/support/support.h"

// The first release fitted each threshold alone, widened the intervals of means, judged one observer against the
// population, printed recovered scores that had collapsed, and gave a finite PSNR to luma that was untouched. Those
// results have been corrected. Their keys must stay, and all else must keep its value.

namespace limen::test {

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
