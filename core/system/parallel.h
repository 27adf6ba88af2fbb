#pragma once

#include <functional>

namespace limen {

/// Calls `work` once for each index below `count`, on `threads` threads (0: one for each processor), and rethrows the
/// exception of the lowest index that failed. A call from inside `work` runs on its caller's thread, unless `count`
/// is 1.
void parallel_for(int count, const std::function<void(int)>& work, int threads = 0);

}  // namespace limen
