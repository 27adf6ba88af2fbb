#include "core/system/clock.h"

#include <fmt/format.h>

#include <chrono>
#include <sstream>
#include <thread>

namespace limen {

namespace chrono = std::chrono;

double steady_now_s() { return chrono::duration<double>(chrono::steady_clock::now().time_since_epoch()).count(); }

void sleep_for_s(double seconds) { std::this_thread::sleep_for(chrono::duration<double>(seconds)); }

std::string utc_timestamp() {
  const auto now = chrono::floor<chrono::seconds>(chrono::system_clock::now());
  const auto midnight = chrono::floor<chrono::days>(now);
  const chrono::year_month_day date(midnight);
  const chrono::hh_mm_ss time(now - midnight);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", int{date.year()}, unsigned{date.month()},
                     unsigned{date.day()}, time.hours().count(), time.minutes().count(), time.seconds().count());
}

std::optional<int> days_since(const std::string& timestamp) {
  int year = 0;
  unsigned month = 0;
  unsigned day = 0;
  char dash = 0;
  std::istringstream(timestamp) >> year >> dash >> month >> dash >> day;
  const chrono::year_month_day date{chrono::year(year), chrono::month(month), chrono::day(day)};
  if (!date.ok()) return std::nullopt;
  return (chrono::floor<chrono::days>(chrono::system_clock::now()) - chrono::sys_days(date)).count();
}

}  // namespace limen
