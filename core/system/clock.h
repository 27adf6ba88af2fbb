#pragma once

#include <optional>
#include <string>

namespace limen {

/// Seconds on a clock that never steps.
double steady_now_s();
void sleep_for_s(double seconds);
/// The date and time in UTC, as 2024-05-17T09:30:00Z.
std::string utc_timestamp();
/// Days from the date that starts a timestamp until now; nothing if there is no date.
std::optional<int> days_since(const std::string& timestamp);

}  // namespace limen
