#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// The far end of a pseudo-terminal, which is reached through a link, as a device under /dev/serial/by-id is.
class TriggerBox {
 public:
  explicit TriggerBox(const std::string& link) : master_(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
    std::array<char, 64> name{};
    if (::unlockpt(master_.number()) != 0 || ::ptsname_r(master_.number(), name.data(), name.size()) != 0)
      fail("there is no pseudo-terminal.");
    std::filesystem::remove(link);
    std::filesystem::create_symlink(name.data(), link);
  }

  /// All that it has been sent.
  const std::vector<int>& bytes() {
    for (unsigned char byte = 0; ::read(master_.number(), &byte, 1) == 1;) bytes_.push_back(byte);
    return bytes_;
  }

 private:
  Descriptor master_;
  std::vector<int> bytes_;
};

std::string triggered_protocol(const Folder& folder, std::string_view task) {
  return folder.put("p.json",
                    grating_protocol(fmt::format(R"({{{}, "duration_s": 0.05, "ramp_s": 0, "gap_s": 0.1}})", task),
                                     R"({"type": "constant", "levels": [0.1, 0.2, 0.3], "trials_per_level": 1})"));
}

std::vector<Json> trigger_records(const LiveRun& run) {
  std::vector<Json> records;
  for (const std::string& line : split(contents(run.path()), '\n')) {
    if (contains(line, R"("record":"trigger")")) records.push_back(json(line));
  }
  return records;
}

TEST(Triggers, EachOnsetAndAnswerSendsItsByteAndIsLogged) {
  const Folder folder;
  const Xvfb server;
  TriggerBox box(folder / "port");
  LiveRun run(server, triggered_protocol(folder, R"("type": "2ifc", "interval_gap_s": 0.05)"),
              {"--display", "nominal", "--trigger-port", folder / "port"});
  run.answer_until(3, "key space Left");
  run.answer_until(100, "key Right");
  ASSERT_EQ(run.process().wait().status, 0);
  const std::vector<Json> records = trigger_records(run);
  ASSERT_EQ(records.size(), 18);
  std::vector<int> expected;
  for (const TrialRecord& trial : run.journal().trials) {
    const TrialTiming& timing = trial.timing;
    const std::array events_s{timing.onsets_s.at(0), timing.onsets_s.at(1),
                              timing.onsets_s[0] + timing.response_time_s};
    const int onset = trial.condition == "none" ? 1 : 2;
    const std::array bytes{onset, onset, trial.index < 3 ? 128 : 129};
    for (int i = 0; i < 3; ++i) {
      const Json& record = records[expected.size()];
      EXPECT_EQ(record["byte"], bytes[i]);
      EXPECT_EQ(record["marks"], i < 2 ? "onset" : "answer");
      EXPECT_GE(record["time_s"].number(), events_s[i] - 1e-6);
      expected.push_back(bytes[i]);
    }
    EXPECT_LT(records[expected.size() - 3]["time_s"].number(), timing.offsets_s.at(0));
  }
  EXPECT_EQ(box.bytes(), expected);
}

TEST(Triggers, ChosenBytesPassUnchangedWithPulsesAndAreKeptByResume) {
  const Folder folder;
  const Xvfb server;
  TriggerBox box(folder / "port");
  // A terminal that was not raw would rewrite a line feed, and swallow an XOFF.
  LiveRun run(server, triggered_protocol(folder, R"("type": "2afc")"),
              words("--display nominal --trigger-onset 10 --trigger-answer 19 --trigger-pulse-s 0.002 --trigger-port " +
                    folder / "port"));
  server.xdotool("key space");
  wait_until([&] { return box.bytes().size() == 2; }, "the first pulse");
  EXPECT_THAT(box.bytes(), ElementsAre(10, 0));
  run.process().signal(SIGINT);
  run.process().wait();
  LiveRun resumed(server, run);
  resumed.answer_until(100, "key space Left");
  resumed.process().wait();
  EXPECT_EQ(std::ranges::count(box.bytes(), 10), 7);
  EXPECT_EQ(std::ranges::count(box.bytes(), 19), 6);
  EXPECT_THAT(box.bytes(), testing::Each(testing::AnyOf(0, 10, 19)));
  EXPECT_EQ(box.bytes().back(), 0);
}

TEST(Triggers, ALostPortPausesTheRunUntilItIsBack) {
  const Folder folder;
  const Xvfb server;
  std::optional<TriggerBox> box(folder / "port");
  LiveRun run(server, triggered_protocol(folder, R"("type": "2afc")"),
              {"--display", "nominal", "--trigger-port", folder / "port"});
  server.xdotool("key space");
  wait_until([&] { return !box->bytes().empty(); }, "the first onset");
  box.reset();
  std::filesystem::remove(folder / "port");
  run.answer_until(1, "key Left");
  wait_until([&] { return run.mentions("the trigger port was lost") == 1; }, "the pause");
  server.xdotool("key --delay 100 space Left space Left space Left");
  EXPECT_EQ(run.journal().trials.size(), 1);
  EXPECT_EQ(trigger_records(run).at(1)["sent"], false);
  box.emplace(folder / "port");
  run.answer_until(100, "key space Left");
  EXPECT_EQ(run.process().wait().status, 0);
  EXPECT_EQ(box->bytes().size(), 10);
}

TEST(Triggers, ARatingMarksEachClipAndTheVote) {
  const Folder folder;
  const Xvfb server;
  TriggerBox box(folder / "port");
  LiveRun run(server, folder.put("p.json", R"({"stimulus": {"type": "media", "luma_bits": 4, "reference":
    {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 0.2}},
    "procedure": {"type": "dsis", "grey_s": 0.05, "dummies": 0}})"),
              {"--display", "nominal", "--trigger-port", folder / "port"});
  run.answer_until(100, "key space 3 Return");
  run.process().wait();
  EXPECT_THAT(box.bytes(), ElementsAre(1, 1, 128));
}

TEST(Triggers, APortThatIsNoneIsRefusedBeforeTheRun) {
  const Folder folder;
  const Xvfb server;
  const Strings run = words("run " + triggered_protocol(folder, R"("type": "2afc")") +
                            " --observer a --display nominal --allow-unsynced");
  for (const std::string& port : {folder / "absent", folder.put("plain-file", "kept")}) {
    const Finished refused = run_limen(joined(run, {"--trigger-port", port}), server.environment());
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, AllOf(HasSubstr(port), Not(HasSubstr("Journal: "))));
  }
  EXPECT_EQ(contents(folder / "plain-file"), "kept");
  EXPECT_THAT(run_limen(joined(run, {"--trigger-onset", "5"})).err, HasSubstr("--trigger-onset needs --trigger-port"));
}

}  // namespace
}  // namespace limen::test
