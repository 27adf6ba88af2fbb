#include "core/system/parallel.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "core/system/platform.h"

namespace limen {

void parallel_for(int count, const std::function<void(int)>& work, int threads) {
  thread_local bool inside = false;
  if (inside) threads = 1;
  threads = std::min(threads > 0 ? threads : processor_count(), count);

  std::atomic<int> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  int failed_index = count;
  const auto take_work = [&] {
    // A loop of only one item leaves the processors free for a parallel loop inside that item.
    const bool was_inside = std::exchange(inside, inside || count > 1);
    for (int index = next++; index < count; index = next++) {
      try {
        work(index);
      } catch (...) {
        const std::scoped_lock lock(mutex);
        if (index < failed_index) {
          failed_index = index;
          failure = std::current_exception();
        }
        next = count;
      }
    }
    inside = was_inside;
  };
  {
    std::vector<std::jthread> helpers;
    for (int i = 1; i < threads; ++i) helpers.emplace_back(take_work);
    take_work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace limen
