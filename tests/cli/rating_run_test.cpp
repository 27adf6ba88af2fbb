#include <csignal>
#include <set>

#include "core/system/clock.h"
#include "engine/scales.h"
#include "engine/version_panel.h"
#include "statistics/statistics.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// A generated picture and two H.264 encodes, each against its source.
std::string rating_protocol(const Folder& folder, const std::string& procedure) {
  const std::string still =
      ffmpeg("-f lavfi -i mandelbrot=size=600x400 -frames 1 -pix_fmt rgb24", folder / "still.png");
  const std::string source =
      ffmpeg("-loop 1 -framerate 30 -i " + still + " -vf crop=320:240:4*n:80 -frames 12 -pix_fmt yuv420p",
             folder / "source.y4m");
  for (const std::string crf : {"25", "45"}) ffmpeg(fmt::format("-i {} -crf {}", source, crf), folder / (crf + ".mp4"));
  return folder.put(
      "protocol.json",
      R"({"viewing": {"photodiode": true}, "stimulus": {"type": "media"}, "procedure": {"grey_s": 0.05, "still_s": 0.4, )" +
          procedure + R"(}, "conditions": [
    {"name": "good", "reference": "source.y4m", "test": "25.mp4"}, {"name": "bad", "reference": "source.y4m", "test": "45.mp4"},
    {"name": "still", "reference": "still.png", "luma_bits": 4}]})");
}

std::string click_on(Rect area, double share_down = 0.5) {
  return fmt::format("mousemove {} {} click 1 ", area.centre_x(), nearest_int(area.y + share_down * area.height));
}

Style screen_style() { return {{800, 600}, nominal_profile(), {}}; }

/// Runs to the end by keyboard and then by mouse, and gives the two journals, each analysed.
std::vector<Journal> run_both_ways(const std::string& procedure, const std::string& keys, const std::string& clicks) {
  const Folder folder;
  const Xvfb server;
  const std::string protocol = rating_protocol(folder, procedure);
  std::vector<Journal> journals;
  for (const std::string& command : {"key space " + keys, clicks}) {
    LiveRun run(server, protocol);
    run.answer_until(100, command);
    const Finished finished = run.process().wait();
    EXPECT_EQ(finished.status, 0) << finished.err;
    journals.push_back(run.journal());
    EXPECT_GE(limen_json({"analyze", run.path()})["stimuli"].size(), 3);
  }
  return journals;
}

void expect_grades(const std::string& procedure, std::size_t trials) {
  const Style style = screen_style();
  const GradeScale scale(style, {"", Strings(5)});
  // The keypad's 2 with NumLock off.
  const std::vector<Journal> journals =
      run_both_ways(procedure, "KP_Down Return", click_on(scale.row(4)) + click_on(scale.confirm_button()));
  for (int way = 0; way < 2; ++way) {
    EXPECT_EQ(journals[way].trials.size(), trials);
    for (const TrialRecord& trial : journals[way].trials) EXPECT_EQ(trial.score, way == 0 ? 2 : 4);
  }
}

TEST(RatingRun, DsisRunsToItsEndByKeyboardAndByMouse) {
  expect_grades(R"("type": "dsis", "dummies": 1)", 4);
  expect_grades(R"("type": "dsis", "variant": "II", "dummies": 0)", 3);
}

TEST(RatingRun, AcrWithHiddenReferencesRunsToItsEndByKeyboardAndByMouse) {
  expect_grades(R"("type": "acr", "hidden_reference": true, "dummies": 0, "sitting_minutes": 0.4)", 5);
}

TEST(RatingRun, DscqsRunsToItsEndByKeyboardAndByMouse) {
  const Style style = screen_style();
  const MarkScale scale(style, {"", Strings(5)}, 2);
  const std::string marks =
      click_on(scale.slider(0).line(), 0.1) + click_on(scale.slider(1).line(), 0.7) + click_on(scale.confirm_button());
  const std::string to_scale = click_on({style.centre_x() + style.px(190), style.screen.height - style.px(50)});
  for (const std::vector<Journal>& journals :
       {run_both_ways(R"("type": "dscqs", "dummies": 0)", "Left 5 Right 2 Return", marks),
        run_both_ways(R"("type": "dscqs", "variant": "I", "dummies": 0)", "Left 5 Right 2 Return sleep 0.2 key Return",
                      to_scale + marks)}) {
    for (const Journal& journal : journals) {
      ASSERT_EQ(journal.trials.size(), 3);
      for (const TrialRecord& trial : journal.trials) {
        EXPECT_EQ(trial.score, trial.target == "A" ? trial.mark_b - trial.mark_a : trial.mark_a - trial.mark_b);
        EXPECT_NEAR(trial.mark_b, 30, 0.5);
      }
    }
  }
}

TEST(RatingRun, SscqeRunsToItsEndByKeyboardAndByMouse) {
  const Style style = screen_style();
  for (const Journal& journal :
       run_both_ways(R"("type": "sscqe", "sample_interval_s": 0.1)", "4",
                     click_on(EdgeSlider(style, Strings(5), 0, false, kMissing).line(), 0.3))) {
    ASSERT_EQ(journal.samples.size(), 12);
    EXPECT_NEAR(journal.samples.back().value, 70, 0.5);
    for (const SampleRecord& sample : journal.samples)
      EXPECT_LE(sample.frame, journal.trials[sample.index].condition == "still" ? 0 : 11);
  }
}

TEST(RatingRun, ElevenGradesAndAContinuousScaleRunByKeyboardAndByMouse) {
  const Style style = screen_style();
  const GradeScale grades(style, {"", Strings(11)}, 0);
  const auto graded = run_both_ways(R"("type": "acr", "grades": 11, "lowest_grade": 0, "dummies": 0)", "0 Return",
                                    click_on(grades.row(10)) + click_on(grades.confirm_button()));
  EXPECT_EQ(graded[0].trials.at(2).score, 0);
  EXPECT_EQ(graded[1].trials.at(2).score, 10);
  const MarkScale line(style, {"", Strings(5)}, 1);
  const auto marked = run_both_ways(R"("type": "acr", "continuous": true, "dummies": 0)", "2 Return",
                                    click_on(line.slider(0).line(), 0.25) + click_on(line.confirm_button()));
  EXPECT_EQ(marked[0].trials.at(2).score, 30);
  EXPECT_NEAR(marked[1].trials.at(2).score, 75, 0.5);
}

TEST(RatingRun, AComparisonIsScoredForTheTestWhicheverSideItWasOn) {
  const Folder folder;
  const Xvfb server;
  const Style style = screen_style();
  const GradeScale scale(style, {"", Strings(7)}, -3);
  LiveRun run(server, rating_protocol(folder, R"("type": "comparison_scale")"));
  run.answer_until(100, click_on(scale.row(-2)) + click_on(scale.confirm_button()));
  std::set<std::string> sides;
  for (const TrialRecord& trial : run.journal().trials) {
    EXPECT_EQ(trial.score, trial.target == "B" ? -2 : 2);
    sides.insert(trial.target);
  }
  EXPECT_EQ(sides.size(), 2);
}

TEST(RatingRun, SdsceScoresOnlyWhatComesAfterTheTimeToSettle) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(
      server,
      folder.put(
          "p.json",
          R"({"stimulus": {"type": "media", "luma_bits": 3, "reference": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 4}},
    "procedure": {"type": "sdsce", "grey_s": 0, "settling_s": 3, "sample_interval_s": 0.25}})"));
  server.xdotool("key space 1");
  wait_until(
      [&] {
        server.xdotool("key 1");
        return run.mentions("\"value\":10") > 0;
      },
      "a low reading");
  run.answer_until(1, "key 5");
  std::vector<double> counted_readings;
  for (const SampleRecord& sample : run.journal().samples) {
    if (sample.time_s > 3) counted_readings.push_back(sample.value);
  }
  ASSERT_EQ(counted_readings.size(), 4);
  EXPECT_DOUBLE_EQ(run.journal().trials.at(0).score, mean(counted_readings));
}

TEST(RatingRun, SamviqKeepsUnconfirmedMarksThroughAKill) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, folder.put("p.json", R"({"viewing": {"photodiode": true}, "vary": {"luma_bits": [2, 5]},
    "stimulus": {"type": "media", "reference": {"type": "pink_noise", "width": 64, "height": 64}}, "procedure": {"type": "samviq", "grey_s": 0}})"));
  const Style style = screen_style();
  const VersionPanel panel(style, {"", Strings(5)}, Strings(4));
  const auto see = [&](const LiveRun& live, int which) {
    live.await_stimulus(false);
    sleep_for_s(0.3);
    server.xdotool(click_on(panel.button(which)));
    live.await_stimulus(true);
    wait_until(
        [&] {
          server.xdotool("mousemove 400 5 click 1");
          return server.screenshot().at(2, 2) == 0;
        },
        "the panel");
  };
  server.xdotool("key space");
  see(run, 2);
  wait_until(
      [&] {
        server.xdotool("key 1");
        return !run.journal().samples.empty();
      },
      "the mark to be logged");
  run.process().signal(SIGKILL);
  run.process().wait();

  LiveRun resumed(server, run);
  server.xdotool("key space");
  for (const int which : {0, 1, 3}) see(resumed, which);
  resumed.answer_until(1, click_on(panel.line(1), 0.5) + click_on(panel.line(3), 0.5) + "key Return");
  const TrialRecord trial = resumed.journal().trials.at(0);
  EXPECT_THAT(trial.marks, testing::Pointwise(testing::DoubleNear(0.5), {50, 10, 50}));
  resumed.process().wait();
  EXPECT_EQ(row_with(limen_json({"analyze", run.path()})["stimuli"], "stimulus", trial.shown.at(1))["mos"], 10);
}

TEST(RatingRun, SscqeRestartsItsSegmentAfterAKillAndKeepsTheEarlierSamples) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(
      server,
      folder.put(
          "p.json",
          R"({"stimulus": {"type": "media", "test": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 3}},
    "procedure": {"type": "sscqe", "grey_s": 0, "sample_interval_s": 0.25}})"));
  server.xdotool("key space");
  wait_until([&] { return run.journal().samples.size() >= 2; }, "samples during playback");
  run.process().signal(SIGKILL);
  run.process().wait();
  const std::size_t earlier = run.journal().samples.size();
  LiveRun resumed(server, run);
  resumed.answer_until(1, "key space 3");
  const Journal journal = resumed.journal();
  ASSERT_EQ(journal.samples.size(), earlier + 12);
  EXPECT_FALSE(present(journal.samples[0].value));
  EXPECT_EQ(journal.samples[earlier].attempt, 1);
  EXPECT_EQ(journal.samples[earlier].time_s, 0.25);
  EXPECT_GT(journal.samples.back().frame, journal.samples[earlier].frame);
}

TEST(RatingRun, AClipThatFailsInMidPlayGivesAClearErrorAndKeepsTheVotes) {
  const Folder folder;
  const Xvfb server;
  const std::string clip = ffmpeg("-f lavfi -i testsrc2=size=160x120:rate=30:duration=1", folder / "a.y4m");
  LiveRun run(
      server,
      folder.put(
          "p.json",
          R"({"stimulus": {"type": "media", "test": "a.y4m"}, "repeats": 4, "procedure": {"type": "acr", "grey_s": 0, "dummies": 0}})"));
  run.answer_until(1, "key space 3 Return");
  folder.put("a.y4m", contents(clip).substr(0, 500'000));
  run.answer_until(4, "key 3 Return");
  const Finished finished = run.process().wait();
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err,
              AllOf(HasSubstr("a.y4m: the clip is truncated or damaged near frame 17"), HasSubstr("limen resume")));
  EXPECT_EQ(run.journal().trials.at(0).score, 3);
}

}  // namespace
}  // namespace limen::test
