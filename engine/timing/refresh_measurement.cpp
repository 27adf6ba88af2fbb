#include "engine/timing/refresh_measurement.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/numbers.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// A missed refresh leaves the flips on their grid. Any other interval breaks the run, so each stretch between those
/// has an intercept of its own, and all share the slope.
class PeriodRegression {
 public:
  void add(double refreshes, double interval_s) {
    x_ += refreshes;
    y_ += interval_s;
    stretch_ = {stretch_.count + 1, stretch_.x + x_, stretch_.y + y_, stretch_.xx + x_ * x_, stretch_.xy + x_ * y_};
  }
  void end_stretch() {
    variance_ += stretch_.xx - stretch_.x * stretch_.x / stretch_.count;
    covariance_ += stretch_.xy - stretch_.x * stretch_.y / stretch_.count;
    stretch_ = {};
    x_ = y_ = 0;
  }
  double period_s() const { return covariance_ / variance_; }

 private:
  /// Sums, which start with the stretch's first flip at the origin.
  struct {
    double count = 1, x = 0, y = 0, xx = 0, xy = 0;
  } stretch_;
  double x_ = 0;
  double y_ = 0;
  double variance_ = 0;
  double covariance_ = 0;
};

/// A median that is one of the values, and so never lies between one period and two.
double middle(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at((values.size() - 1) / 2);
}

bool is_whole(double periods) { return periods > 0.5 && std::abs(periods - std::round(periods)) < 0.1; }

}  // namespace

RefreshMeasurement RefreshMeasurement::from(const std::vector<double>& intervals_s, double reported_hz) {
  std::array<std::vector<double>, 2> by_turn;
  for (int i = 0; i < count_of(intervals_s); ++i) by_turn[i % 2].push_back(intervals_s[i]);
  const double median_s = middle(by_turn[0]);
  PeriodRegression regression;
  int steady = 0;
  for (const double interval_s : intervals_s) {
    if (is_whole(interval_s / median_s)) {
      regression.add(std::round(interval_s / median_s), interval_s);
      ++steady;
    } else {
      regression.end_stretch();
    }
  }
  regression.end_stretch();
  RefreshMeasurement result{count_of(intervals_s),
                            1000 * median_s,
                            1000 * standard_deviation(intervals_s),
                            static_cast<double>(steady) / count_of(intervals_s),
                            1 / median_s,
                            reported_hz};
  // A swap that is held back may miss its refresh, but then waits for the next.
  const double held_periods = middle(by_turn[1]) / median_s;
  result.runs_free = held_periods > 1 + kHeldBack / 2 && !is_whole(held_periods);
  const double hz = 1 / regression.period_s();
  const bool plausible = reported_hz > 0 ? std::abs(hz / reported_hz - 1) < 0.04 : hz > 23 && hz < 500;
  result.synced = plausible && result.steady_share >= 0.85 && !result.runs_free;
  if (result.synced) result.measured_hz = hz;
  return result;
}

std::string RefreshMeasurement::describe() const {
  return fmt::format(
      "{} swaps took a median of {:.2f} ms ({:.1f} Hz), with a jitter of {:.2f} ms and {:.0f}% within a tenth of a "
      "whole number of medians; the desktop reports {}",
      swaps, median_interval_ms, 1000 / median_interval_ms, jitter_ms, 100 * steady_share,
      reported_hz > 0 ? fmt::format("{:.5g} Hz", reported_hz) : "no refresh rate");
}

}  // namespace limen
