#include "session/paradigm.h"

#include <algorithm>

#include "stimuli/media/cadence.h"

namespace limen {

std::vector<std::string> judder_warnings(std::vector<double> frame_rates_hz, double refresh_hz) {
  std::sort(frame_rates_hz.begin(), frame_rates_hz.end());
  frame_rates_hz.erase(std::unique(frame_rates_hz.begin(), frame_rates_hz.end()), frame_rates_hz.end());
  std::vector<std::string> warnings;
  for (const double rate : frame_rates_hz) {
    if (Cadence(rate, refresh_hz).is_even()) continue;
    warnings.push_back(
        fmt::format("A frame rate of {:.4g} does not divide the refresh rate of {:.4g} Hz, so motion will judder{}.",
                    rate, refresh_hz, rate > refresh_hz ? " and frames will be dropped" : ""));
  }
  return warnings;
}

}  // namespace limen
