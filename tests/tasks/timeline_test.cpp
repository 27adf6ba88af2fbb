#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr std::string_view kPlainGrating = R"({"type": "grating", "size_deg": 0.5})";

Timeline timeline_of(const std::string& task, double refresh_hz, double adaptor_s = 0) {
  const Protocol protocol = parse_protocol(json(grating_protocol(task, "{}")), "");
  return {protocol.method().task_settings, protocol.method().task.intervals(), refresh_hz, adaptor_s};
}

std::pair<Refresh, Refresh> ends_of(Span span) { return {span.onset, span.end}; }

TEST(Timeline, RampsAreRaisedCosinesInsideTheDuration) {
  const Timeline timeline =
      timeline_of(R"({"type": "2ifc", "duration_s": 1, "ramp_s": 0.2, "interval_gap_s": 0.5})", 100);
  EXPECT_EQ(timeline.end(), 250);
  EXPECT_NEAR(timeline.envelope(Role::kStimulus, 0, 4), (1 - std::cos(kPi * 0.045 / 0.2)) / 2, 1e-12);
  EXPECT_EQ(timeline.envelope(Role::kStimulus, 1, 245), timeline.envelope(Role::kStimulus, 0, 4));
  EXPECT_EQ(timeline.envelope(Role::kStimulus, 1, timeline.plateau(1)), 1);
  EXPECT_THAT(ends_of(timeline.span(Role::kStimulus, 1)), testing::Pair(150, 250));
  EXPECT_EQ(timeline.time_s(Role::kStimulus, 1, 175), 0.25);
}

TEST(Timeline, EachIntervalHasItsCueAndItsMaskAndTheAdaptorComesFirst) {
  const Timeline timeline =
      timeline_of(fmt::format(R"({{"type": "nifc", "alternatives": 3, "duration_s": 0.05, "interval_gap_s": 0.25,
    "cue": {{"stimulus": {0}, "delay_s": 0.2, "duration_s": 0.025}}, "mask": {{"stimulus": {0}, "delay_s": 0.075, "duration_s": 0.1}},
    "adaptor": {{"stimulus": {0}, "gap_s": 0.5}}}})",
                              kPlainGrating),
                  120, 2);
  EXPECT_THAT(ends_of(timeline.span(Role::kAdaptor, 0)), testing::Pair(-24 - 60 - 240, -24 - 60));
  EXPECT_THAT(ends_of(timeline.span(Role::kCue, 0)), testing::Pair(-24, -21));
  EXPECT_THAT(ends_of(timeline.span(Role::kMask, 0)), testing::Pair(9, 21));
  // From the cue to the mask's end is 45 refreshes, and the gap is 30.
  EXPECT_THAT(ends_of(timeline.span(Role::kCue, 2)), testing::Pair(150 - 24, 150 - 21));
  EXPECT_THAT(ends_of(timeline.last_stimulus()), testing::Pair(150, 156));
  EXPECT_EQ(timeline.end(), 171);
}

TEST(Timeline, ALateFrameNeverSkipsAnOnset) {
  const Timeline timeline = timeline_of(fmt::format(R"({{"duration_s": 0.01, "cue": {{"stimulus": {0}, "delay_s": 0.2}},
    "mask": {{"stimulus": {0}, "delay_s": 0.05}}}})",
                                                    kPlainGrating),
                                        100);
  EXPECT_EQ(timeline.next(-8, -4), -4);
  EXPECT_EQ(timeline.next(-2, 7), 0);
  EXPECT_EQ(timeline.next(0, 8), 5);
  EXPECT_EQ(timeline.next(5, 9), 9);
}

}  // namespace
}  // namespace limen::test
