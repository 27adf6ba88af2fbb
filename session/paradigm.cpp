#include "session/paradigm.h"

#include <algorithm>

namespace limen {

std::vector<std::string> judder_warnings(std::vector<double> frame_rates_hz, double refresh_hz) {
  std::sort(frame_rates_hz.begin(), frame_rates_hz.end());
  frame_rates_hz.erase(std::unique(frame_rates_hz.begin(), frame_rates_hz.end()), frame_rates_hz.end());
  std::vector<std::string> warnings;
  for (const double rate : frame_rates_hz) {
    // 29.97 on 60 Hz slips one refresh in a thousand, which is let pass.
    if (rate == 0 || std::abs(refresh_hz / rate / std::max(1.0, std::round(refresh_hz / rate)) - 1) < 0.002) continue;
    warnings.push_back(
        fmt::format("A frame rate of {:.4g} does not divide the refresh rate of {:.4g} Hz, so motion will judder{}.",
                    rate, refresh_hz, rate > refresh_hz ? " and frames will be dropped" : ""));
  }
  return warnings;
}

}  // namespace limen
