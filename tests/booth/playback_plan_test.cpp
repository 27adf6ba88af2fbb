#include "booth/video/playback_plan.h"

#include <atomic>

#include "stimuli/media/frames/planes.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

/// Clips of 10 s at 25 frames/s and 500 MB, one to a trial, on a monitor of 50 Hz.
PlaybackPlan planned(const std::vector<double>& decode_ms, PlaybackLimits limits, double draw_ms = 0, int at_once = 1) {
  std::vector<ClipSet> sets;
  std::map<std::uint64_t, ClipCost> costs;
  for (std::uint64_t i = 0; i < decode_ms.size(); ++i) {
    sets.push_back(
        {fmt::format("clip {}", i), {std::make_shared<Footage>(Footage{.frame_rate_hz = 25, .identity = i})}, at_once});
    costs[i] = {decode_ms[i] / 1000, draw_ms / 1000, 250, 500e6};
  }
  return plan_playback(sets, costs, 50, false, limits);
}

TEST(PlaybackPlan, AClipIsStreamedWhenThatIsEasyAndOtherwiseHeld) {
  const PlaybackPlan together = planned({10, 28, 100}, {1000});
  EXPECT_THAT(together.holding.streamed, ElementsAre(0));
  EXPECT_THAT(together.holding.held, ElementsAre(1, 2));
  EXPECT_TRUE(together.loads_at_start);
  EXPECT_EQ(together.most_mb, 1000);

  const PlaybackPlan in_turn = planned({10, 28, 100}, {600});
  EXPECT_FALSE(in_turn.loads_at_start);
  EXPECT_EQ(in_turn.most_mb, 500);
  EXPECT_NEAR(in_turn.longest_load_s, 25, 1e-9);

  EXPECT_THAT(planned({10, 28}, {400}).holding.streamed, ElementsAre(0, 1));
  EXPECT_THAT(planned({10}, {1000}, 0, 3).holding.held, ElementsAre(0));
  EXPECT_THAT(planned({10}, {1000}, 15).holding.held, ElementsAre(0));
}

TEST(PlaybackPlan, WhatWouldStutterEitherWayIsRefusedWithTheLimitThatIsInTheWay) {
  EXPECT_THAT(refusal([] {
                planned({10, 36}, {400});
              }),
              AllOf(HasSubstr("\"clip 1\" would stutter"), HasSubstr("needs 500 MB, where --video-memory-mb is 400")));
  EXPECT_THAT(refusal([] { planned({200, 200}, {600}); }), HasSubstr("takes 50 s, where --longest-wait-s is 30"));
  EXPECT_TRUE(planned({200, 200}, {1000}).loads_at_start);
  EXPECT_THAT(refusal([] { planned({1}, {1000}, 38); }), HasSubstr("takes 38 ms to draw"));
  EXPECT_THAT(planned({1}, {1000, 30, true}, 38).warnings, ElementsAre(HasSubstr("will have late frames")));
}

/// Ten frames of 300 bytes, or a fault in place of the last.
class CountedClip final : public Clip {
 public:
  explicit CountedClip(bool is_damaged) : is_damaged_(is_damaged) {}
  const ClipInfo& info() const override { return info_; }
  std::optional<VideoFrame> next() override {
    if (taken_ == 9 && is_damaged_) refuse("damaged");
    if (taken_ == 10) return std::nullopt;
    const CodeImage plane(info_.size);
    VideoFrame frame = frame_from_codes({plane, plane, plane}, {});
    frame.index = taken_++;
    return frame;
  }

 private:
  ClipInfo info_{{10, 10}, false, 25, 10};
  bool is_damaged_;
  int taken_ = 0;
};

TEST(ClipStore, KeepsWithinItsBudgetAndDecodesAgainOnlyWhatItForgot) {
  std::atomic<int> openings = 0;
  ClipStore store;
  store.set_holding({6500, {1, 2, 3, 4}, {5}});
  const auto clip = [&](std::uint64_t identity) {
    const auto open = [&openings, identity] {
      ++openings;
      return std::make_unique<CountedClip>(identity == 4);
    };
    return std::make_shared<const Footage>(Footage{.open = open, .frame_rate_hz = 25, .identity = identity});
  };
  const auto openings_to_load = [&](ClipStore::Clips clips) {
    store.load(std::move(clips));
    wait_until([&] { return store.is_loaded(); }, "the clips");
    EXPECT_LE(store.held_bytes(), 6500);
    return openings.exchange(0);
  };
  EXPECT_EQ(openings_to_load({clip(1), clip(2), clip(5)}), 2);
  EXPECT_EQ(openings_to_load({clip(1), clip(3)}), 1);
  const std::unique_ptr<Clip> held = store.open(*clip(1));
  for (int index = 0; index < 10; ++index) EXPECT_EQ(held->next().value().index, index);
  EXPECT_FALSE(held->next());
  EXPECT_EQ(openings, 0);
  EXPECT_EQ(openings_to_load({clip(2), clip(3)}), 1);
  EXPECT_THAT(refusal([&] { openings_to_load({clip(1), clip(2), clip(3)}); }), HasSubstr("--video-memory-mb"));
  EXPECT_EQ(refusal([&] { openings_to_load({clip(4)}); }), "damaged");
}

}  // namespace
}  // namespace limen::test
