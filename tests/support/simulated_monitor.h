#pragma once

#include <functional>
#include <set>

#include "core/random.h"
#include "engine/screen.h"

namespace limen::test {

struct MonitorModel {
  double refresh_hz = 60;
  /// A swap returns at once, and the frame waits in a queue that closes 2 ms before each refresh. The system then
  /// tells its time, up to 2 ms later. Otherwise the swap blocks, and returns up to 0.5 ms after the refresh.
  bool queues = false;
  /// A refresh waits for a frame that is late.
  bool is_variable = false;
  bool has_vsync = true;
};

/// A monitor in simulated time, which passes only while the program waits. It notes the green of one pixel.
class SimulatedMonitor final : public SwapChain {
 public:
  struct Frame {
    std::int64_t refresh;
    double time_s;
    int code;
  };
  struct Showing {
    int code;
    std::int64_t refresh;
    double onset_s;
    int refreshes;
  };

  explicit SimulatedMonitor(MonitorModel model) : model_(model) {}
  /// `monitor` is set to the screen's own.
  static std::unique_ptr<Screen> open(Size size, MonitorModel model, SimulatedMonitor*& monitor);

  double now_s() const override { return now_s_; }
  void sleep_until(double time_s) override;
  std::optional<double> present() override;
  std::string_view clock_name() const override { return "simulated"; }

  /// The runs of one code among `frames`, but for the last, which has not ended.
  std::vector<Showing> showings() const;

  int watched_x = 1;
  int watched_y = 1;
  std::vector<Frame> frames;
  /// Asked about each refresh that a frame is in time for. If it says so, the frame has to wait for the next.
  std::function<bool(std::int64_t refresh)> misses;
  /// The refreshes at which it did.
  std::vector<std::int64_t> missed;
  /// Called whenever time has passed.
  std::function<void()> on_time;

 private:
  MonitorModel model_;
  const Screen* screen_ = nullptr;
  Random random_{1, "simulated monitor"};
  double now_s_ = 5000;
  Frame last_{0, 0, 0};
};

/// 59.94, 60, 120 and 144 Hz, each with blocking and with queued swaps.
std::vector<MonitorModel> usual_monitors();
std::string describe(const MonitorModel& model);

}  // namespace limen::test
