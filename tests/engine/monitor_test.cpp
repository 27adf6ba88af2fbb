#include "engine/desktop/monitor.h"

#include <algorithm>

#include "tests/support/support.h"

namespace limen::test {
namespace {

std::vector<Monitor> desk() {
  return {{{"eDP-1", "Laptop"}, {1920, 1200}, 60},
          {{"DP-1", "CG2730", "111"}, {2560, 1440}, 59.95},
          {{"DP-2", "CG2730", "222"}, {2560, 1440}, 59.95}};
}

int chosen(MonitorId id, std::optional<int> number = {}) {
  return choose_monitor(desk(), {number, std::move(id), "the profile"});
}

TEST(Monitor, IsFoundByItsSerialNumberOrElseByItsSocket) {
  EXPECT_EQ(chosen({}), 0);
  EXPECT_EQ(chosen({}, 2), 2);
  EXPECT_EQ(chosen({"DP-1", "CG2730", "222"}), 2);
  EXPECT_EQ(chosen({"DP-2", "CG2730"}), 2);
  EXPECT_THAT(refusal([] {
                chosen({"DP-1", "CG2730", "333"});
              }),
              AllOf(HasSubstr("DP-1 (CG2730, serial 333), which is not connected"), HasSubstr("--monitor 2 is DP-2")));
  EXPECT_THAT(refusal([] { chosen({"DP-1", "U2720Q"}); }), HasSubstr("not connected"));
  EXPECT_THAT(refusal([] { chosen({"DP-1", "CG2730", "111"}, 2); }), HasSubstr("and --monitor 2 is DP-2"));
  EXPECT_THAT(refusal([] { chosen({}, 3); }), HasSubstr("has 3 monitors"));
}

TEST(Monitor, EveryChangeThatAltersTheLightIsNamed) {
  const auto change = [](const std::function<void(Monitor&)>& edit) {
    std::vector<Monitor> now = desk();
    edit(now[1]);
    return monitor_change(desk()[1], now);
  };
  EXPECT_EQ(change([](Monitor&) {}), "");
  EXPECT_THAT(change([](Monitor& one) { one.id.serial = "9"; }), HasSubstr("switched off or unplugged"));
  EXPECT_THAT(change([](Monitor& one) { one.refresh_hz = 50; }), HasSubstr("2560x1440 at 50 Hz"));
  EXPECT_THAT(change([](Monitor& one) { one.size = {1920, 1080}; }), HasSubstr("1920x1080"));
  EXPECT_THAT(change([](Monitor& one) { one.scale = 2; }), HasSubstr("scaling"));
  EXPECT_THAT(change([](Monitor& one) { one.gamma_table = "night"; }), HasSubstr("gamma table"));
}

TEST(Monitor, AnEdidGivesTheModelAndTheSerialNumber) {
  std::vector<std::uint8_t> edid(128);
  const auto put = [&](int at, std::string_view bytes) { std::ranges::copy(bytes, edid.begin() + at); };
  put(12, "\x78\x56\x34\x12");
  put(54, "\x02\x3A\x80\xFC");  // A timing, whose fourth byte happens to be a tag.
  put(75, "\xFC");
  put(77, "DELL U2720Q\n ");
  EXPECT_EQ(identified_by_edid("DP-1", edid), (MonitorId{"DP-1", "DELL U2720Q", "0x12345678"}));
  put(111, "\xFF");
  put(113, "ABCDEFGHIJKLM");
  EXPECT_EQ(identified_by_edid("DP-1", edid).serial, "ABCDEFGHIJKLM");
  edid.resize(100);
  EXPECT_EQ(identified_by_edid("DP-1", edid), MonitorId{"DP-1"});
}

}  // namespace
}  // namespace limen::test
