#include "booth/video/player.h"

#include <algorithm>

#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "tests/support/programs.h"
#include "tests/support/simulated_monitor.h"

namespace limen::test {
namespace {

constexpr Size kSize{16, 16};
constexpr int kFirstCode = 10;
constexpr std::array kFrameRates{24.0, 25.0, 30000.0 / 1001, 30.0, 50.0, 60.0};

/// Frame n has the code kFirstCode + n. Its times are rounded to milliseconds, as Matroska's are.
class NumberedClip final : public Clip {
 public:
  NumberedClip(double rate_hz, int frames) : info_{kSize, false, rate_hz, frames, frames / rate_hz} {}

  const ClipInfo& info() const override { return info_; }
  std::optional<VideoFrame> next() override {
    if (taken_ == info_.frames) return std::nullopt;
    CodeImage codes(kSize);
    std::ranges::fill(codes.samples(), kFirstCode + taken_);
    VideoFrame frame = frame_from_codes({codes, codes, codes}, {.is_rgb = true});
    frame.index = taken_++;
    frame.time_s = time_s(frame.index);
    frame.duration_s = time_s(taken_) - frame.time_s;
    return frame;
  }

 private:
  double time_s(int frame) const { return std::round(1000 * frame / info_.frame_rate_hz) / 1000; }

  ClipInfo info_;
  int taken_ = 0;
};

struct Cinema {
  explicit Cinema(const MonitorModel& model)
      : stage(SimulatedMonitor::open(kSize, model, monitor), nominal_profile(), Dither::kOff, {}) {}

  /// Afterwards `shown` holds the clip's frames.
  TrialTiming play(std::unique_ptr<Clip> clip, bool redraws = false, std::unique_ptr<Clip> beside = nullptr) {
    FrameLog log;
    std::vector<PlayedClip> clips;
    clips.push_back({std::move(clip), {}});
    if (beside) clips.push_back({std::move(beside), {}});
    Player player(stage, log, std::move(clips), 0, {});
    Scene scene{.frames = {{0, {0, 0, kSize.width, kSize.height}}}};
    stage.lead_in({});
    monitor->frames.clear();
    while (player.advance(scene, redraws)) {
      if (player.frame_on_screen() == stalls_after) monitor->sleep_until(monitor->now_s() + std::exchange(stall_s, 0));
    }
    shown = monitor->showings();
    TrialTiming timing;
    log.fill(timing);
    return timing;
  }

  /// The frame on the screen at each refresh from the first; `frames` once the clip is over.
  std::vector<int> frame_at_each_refresh(int frames, std::size_t refreshes) const {
    std::vector<int> numbers;
    for (const auto& showing : shown) numbers.insert(numbers.end(), showing.refreshes, showing.code - kFirstCode);
    numbers.resize(refreshes, frames);
    return numbers;
  }

  /// The player is kept waiting once, after this frame, as by a decoder that has fallen behind.
  int stalls_after = -1;
  double stall_s = 0;
  SimulatedMonitor* monitor = nullptr;
  Stage stage;
  std::vector<SimulatedMonitor::Showing> shown;
};

TEST(Player, EveryFrameComesAtItsNearestRefresh) {
  constexpr int kFrames = 100;
  for (const MonitorModel& model : usual_monitors()) {
    Cinema cinema(model);
    for (const double rate_hz : kFrameRates) {
      // 30 frames/s on 59.94 Hz is two refreshes each, with none slipped.
      double hold = model.refresh_hz / rate_hz;
      if (std::abs(hold / std::round(hold) - 1) < 0.0011) hold = std::round(hold);
      for (const bool redraws : {false, true}) {
        SCOPED_TRACE(fmt::format("{} frames/s at {}", rate_hz, describe(model)));
        const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(rate_hz, kFrames), redraws);
        ASSERT_EQ(cinema.shown.size(), kFrames);
        for (int n = 0; n < kFrames; ++n) {
          const auto& frame = cinema.shown[n];
          ASSERT_EQ(frame.code, kFirstCode + n);
          // A near tie goes either way, since the measured rate may be 0.04% out.
          ASSERT_NEAR(frame.refresh + frame.refreshes - cinema.shown[0].refresh, (n + 1) * hold,
                      0.5 + 0.0004 * (n + 1) * hold)
              << n;
          ASSERT_THAT(frame.refreshes, testing::AnyOf(std::floor(hold), std::ceil(hold))) << n;
        }
        EXPECT_NEAR(timing.onsets_s.at(0), cinema.shown[0].onset_s, 0.001);
        EXPECT_EQ(timing.late_frames + timing.dropped_frames + count_of(timing.missed_refreshes), 0);
      }
    }
  }
}

TEST(Player, AClipKeepsItsOwnCadenceBesideOneOfAnotherRate) {
  for (const auto& [own_hz, other_hz] : {std::pair{30, 60}, {60, 30}, {20, 30}}) {
    Cinema cinema({});
    const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(own_hz, own_hz), false,
                                           std::make_unique<NumberedClip>(other_hz, other_hz));
    ASSERT_EQ(cinema.shown.size(), own_hz);
    for (const auto& frame : cinema.shown) EXPECT_EQ(frame.refreshes, 60 / own_hz) << own_hz << " beside " << other_hz;
    EXPECT_EQ(timing.late_frames + timing.dropped_frames, 0);
  }
}

TEST(Player, TheLoggedMissesAreTheRefreshesThatHeldAWrongFrame) {
  constexpr int kFrames = 60;
  for (const MonitorModel& model : usual_monitors()) {
    Cinema cinema(model);
    for (const double rate_hz : kFrameRates) {
      SCOPED_TRACE(fmt::format("{} frames/s at {}", rate_hz, describe(model)));
      cinema.monitor->misses = {};
      cinema.play(std::make_unique<NumberedClip>(rate_hz, kFrames));
      const std::vector<int> ideal = cinema.frame_at_each_refresh(kFrames, 500);
      // Single refreshes, and one stall of seven.
      Random random(4, "misses");
      cinema.monitor->misses = [&](std::int64_t refresh) {
        const auto& frames = cinema.monitor->frames;
        if (frames.empty() || frames[0].code != kFirstCode) return false;
        return (refresh - frames[0].refresh) / 7 == 3 || random.chance(0.1);
      };
      cinema.monitor->frames.clear();
      const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(rate_hz, kFrames));
      const std::vector<int> seen = cinema.frame_at_each_refresh(kFrames, 500);
      std::vector<int> wrong;
      for (int refresh = 0; refresh < count_of(seen); ++refresh) {
        if (seen[refresh] != ideal[refresh]) wrong.push_back(refresh);
      }
      EXPECT_GT(wrong.size(), 3);
      EXPECT_EQ(timing.missed_refreshes, wrong);
      EXPECT_EQ(timing.dropped_frames, kFrames - count_of(cinema.shown));
    }
  }
}

TEST(Player, AfterAStallTheClipCatchesUpAndTheLossIsLogged) {
  Cinema cinema({.refresh_hz = 60});
  cinema.stalls_after = 12;
  cinema.stall_s = 0.51;
  const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(20, 40));
  // Frame 12 comes up at refresh 36 and is still there at 66, so frames 13 to 21 are lost and 22 comes one late.
  EXPECT_EQ(cinema.shown.at(13).code, kFirstCode + 22);
  EXPECT_EQ(timing.dropped_frames, 9);
  EXPECT_EQ(timing.late_frames, 1);
  EXPECT_EQ(timing.missed_refreshes.size(), 66 - 39 + 1);
  EXPECT_NEAR(timing.offsets_s.at(0) - timing.onsets_s.at(0), 2, 0.001);
}

TEST(Player, AClipFasterThanTheMonitorKeepsItsLengthAndCountsWhatItDrops) {
  Cinema cinema({.refresh_hz = 60});
  const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(100, 200));
  EXPECT_EQ(cinema.shown.size(), 120);
  EXPECT_EQ(timing.dropped_frames, 80);
  EXPECT_EQ(timing.late_frames, 0);
  EXPECT_NEAR(timing.offsets_s.at(0) - timing.onsets_s.at(0), 2, 0.001);
}

TEST(Player, AVariableRefreshRateIsHeldAtItsHighest) {
  Cinema cinema({.refresh_hz = 120, .queues = true, .is_variable = true});
  const TrialTiming timing = cinema.play(std::make_unique<NumberedClip>(24, 48));
  ASSERT_EQ(cinema.shown.size(), 48);
  for (int n = 0; n < 48; ++n) EXPECT_NEAR(cinema.shown[n].onset_s - cinema.shown[0].onset_s, n / 24.0, 0.001);
  EXPECT_EQ(timing.late_frames, 0);
}

TEST(Player, BFramesComeInTheScreensOrder) {
  const Folder folder;
  const std::string path = ffmpeg("-f lavfi -i nullsrc=size=16x16:rate=20:duration=1.5,geq=21+5*N:128:128 -crf 1 -bf 3",
                                  folder / "numbered.mp4");
  Cinema cinema({.refresh_hz = 60});
  cinema.play(open_media_file(path, {}));
  ASSERT_EQ(cinema.shown.size(), 30);
  for (int n = 0; n < 30; ++n) {
    EXPECT_NEAR(cinema.shown[n].code * 219.0 / 255, 5 + 5 * n, 2);
    EXPECT_EQ(cinema.shown[n].refreshes, 3);
  }
}

}  // namespace
}  // namespace limen::test
