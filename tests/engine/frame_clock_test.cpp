#include "engine/timing/frame_clock.h"

#include "tests/support/simulated_monitor.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

struct Clocked {
  explicit Clocked(MonitorModel model, std::function<bool(std::int64_t)> misses = {})
      : screen(SimulatedMonitor::open({16, 16}, model, monitor)) {
    monitor->misses = std::move(misses);
    clock = std::make_unique<FrameClock>(*screen, 0.5);
  }

  SimulatedMonitor* monitor = nullptr;
  std::unique_ptr<Screen> screen;
  std::unique_ptr<FrameClock> clock;
};

TEST(FrameClock, FindsTheRateThoughAFifthOfTheRefreshesAreMissed) {
  for (const MonitorModel& model : usual_monitors()) {
    Random random(3, "misses");
    const Clocked busy(model, [&](std::int64_t) { return random.chance(0.2); });
    SCOPED_TRACE(describe(model));
    EXPECT_TRUE(busy.clock->measurement().synced);
    EXPECT_GE(busy.clock->measurement().swaps, 50);
    // Closer than 59.94 is to 60.
    EXPECT_NEAR(busy.clock->refresh_hz() / model.refresh_hz, 1, 0.0004);
    EXPECT_FALSE(busy.clock->has_variable_refresh());
    EXPECT_EQ(busy.clock->name(), model.queues ? "simulated" : "swap");
  }
}

TEST(FrameClock, SwapsThatMerelyTakeARefreshsTimeAreNotSynced) {
  const Clocked free_running({.has_vsync = false});
  EXPECT_FALSE(free_running.clock->measurement().synced);
  EXPECT_THAT(refusal([&] { free_running.clock->require_synced(); }), HasSubstr("there is no vsync"));
}

TEST(FrameClock, ARateThatIsNotTheDesktopsIsNotSynced) {
  const std::vector<double> intervals_s(60, 1 / 59.95);
  EXPECT_TRUE(RefreshMeasurement::from(intervals_s, 60).synced);
  EXPECT_FALSE(RefreshMeasurement::from(intervals_s, 120).synced);
}

TEST(FrameClock, NoticesAVariableRefreshRate) {
  for (MonitorModel model : usual_monitors()) {
    model.is_variable = true;
    const Clocked variable(model);
    EXPECT_TRUE(variable.clock->measurement().synced) << describe(model);
    EXPECT_TRUE(variable.clock->has_variable_refresh()) << describe(model);
  }
}

TEST(FrameClock, ItsCountKeepsUpWithTheMonitorsForAnHour) {
  for (const MonitorModel& model : {MonitorModel{60000.0 / 1001, false}, MonitorModel{144, false}}) {
    const Clocked clocked(model);
    FrameClock& clock = *clocked.clock;
    const std::int64_t offset = clocked.monitor->frames.back().refresh - clock.last().refresh;
    for (const double end_s = clock.last().time_s + 3600; clock.last().time_s < end_s;) {
      const std::int64_t due = clock.last().refresh + clock.longest_hold();
      ASSERT_EQ(clock.flip(due).refresh, due);
      ASSERT_EQ(clocked.monitor->frames.back().refresh, due + offset);
    }
  }
}

}  // namespace
}  // namespace limen::test
