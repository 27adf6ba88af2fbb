// Preloaded into limen, this stands in for a driver whose swaps queue, and which has GLX_OML_sync_control. Its
// refreshes come at each whole 25 ms of the monotonic clock, and the news of one comes 3 ms after it.
#include <dlfcn.h>

#include <chrono>
#include <cstdint>
#include <string>
#include <thread>

namespace {

using std::chrono::microseconds;
constexpr std::int64_t kPeriodUs = 25'000;
constexpr std::int64_t kNewsUs = 3'000;

template <typename Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int wait_for_swaps(void* /*display*/, unsigned long /*drawable*/, std::int64_t /*target*/, std::int64_t* time_us,
                   std::int64_t* refreshes, std::int64_t* /*swaps*/) {
  const auto now = std::chrono::duration_cast<microseconds>(std::chrono::steady_clock::now().time_since_epoch());
  *refreshes = now.count() / kPeriodUs + 1;
  *time_us = *refreshes * kPeriodUs;
  std::this_thread::sleep_for(microseconds(*time_us + kNewsUs) - now);
  return 1;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are GLX's.
extern "C" const char* glXQueryExtensionsString(void* display, int screen) {
  static const std::string extensions =
      std::string("GLX_OML_sync_control ") + real<const char*(void*, int)>("glXQueryExtensionsString")(display, screen);
  return extensions.c_str();
}

extern "C" void* glXGetProcAddress(const char* name) {
  return std::string_view(name) == "glXWaitForSbcOML" ? reinterpret_cast<void*>(wait_for_swaps)
                                                      : real<void*(const char*)>("glXGetProcAddress")(name);
}
// NOLINTEND(readability-identifier-naming)
