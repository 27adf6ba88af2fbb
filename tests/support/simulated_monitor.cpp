#include "tests/support/simulated_monitor.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace limen::test {

std::unique_ptr<Screen> SimulatedMonitor::open(Size size, MonitorModel model, SimulatedMonitor*& monitor) {
  auto owned = std::make_unique<SimulatedMonitor>(model);
  monitor = owned.get();
  std::unique_ptr<Screen> screen = Screen::open_offscreen(size, 8, std::move(owned));
  monitor->screen_ = screen.get();
  return screen;
}

void SimulatedMonitor::sleep_until(double time_s) {
  constexpr double kOversleepS = 0.0003;
  if (time_s > now_s_) now_s_ = time_s + kOversleepS * random_.uniform();
  if (on_time) on_time();
}

std::optional<double> SimulatedMonitor::present() {
  constexpr double kDrawingS = 0.001;
  constexpr double kQueueS = 0.002;
  constexpr double kWakingS = 0.0005;
  const double ready_s = now_s_ + kDrawingS + (model_.queues ? kQueueS : 0);
  auto refresh = std::max<std::int64_t>(last_.refresh + 1, std::llround(std::ceil(ready_s * model_.refresh_hz)));
  for (; misses && misses(refresh); ++refresh) missed.push_back(refresh);
  double time_s = static_cast<double>(refresh) / model_.refresh_hz;
  if (model_.is_variable) time_s = std::max(ready_s, last_.time_s + 1 / model_.refresh_hz);
  if (!model_.has_vsync) time_s = now_s_ + 1 / model_.refresh_hz;
  last_ = frames.emplace_back(Frame{refresh, time_s, screen_->read_back({watched_x, watched_y, 1, 1}).at(0, 0, 1)});
  now_s_ = time_s + (model_.queues ? kQueueS : kWakingS) * random_.uniform();
  if (on_time) on_time();
  return model_.queues ? std::optional(time_s) : std::nullopt;
}

std::vector<SimulatedMonitor::Showing> SimulatedMonitor::showings() const {
  std::vector<Showing> showings;
  const Frame* first = frames.data();
  for (const Frame& frame : frames) {
    if (frame.code == first->code) continue;
    showings.push_back({first->code, first->refresh, first->time_s, static_cast<int>(frame.refresh - first->refresh)});
    first = &frame;
  }
  return showings;
}

std::vector<MonitorModel> usual_monitors() {
  std::vector<MonitorModel> models;
  for (const double refresh_hz : {60000.0 / 1001, 60.0, 120.0, 144.0}) {
    for (const bool queues : {false, true}) models.push_back({refresh_hz, queues});
  }
  return models;
}

std::string describe(const MonitorModel& model) {
  return fmt::format("{:.2f} Hz with {} swaps", model.refresh_hz, model.queues ? "queued" : "blocking");
}

}  // namespace limen::test
