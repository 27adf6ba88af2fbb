#pragma once

#include <optional>
#include <string>

namespace limen {

/// The time in seconds on a monotonic clock.
double steady_now_s();
void sleep_for_s(double seconds);
/// The date and time in UTC, as 2024-05-17T09:30:00Z.
std::string utc_timestamp();
/// The number of days since the date at the start of `timestamp`, or nothing if the text does not start with a date.
std::optional<int> days_since(const std::string& timestamp);

}  // namespace limen
