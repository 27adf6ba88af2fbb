#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "booth/runs/runs.h"
#include "booth/runs/stills.h"
#include "core/random.h"
#include "journal/reader.h"
#include "journal/record_json.h"
#include "journal/writer.h"
#include "session/stored_run.h"
#include "session/trial_loop.h"
#include "simulation/model.h"
#include "simulation/simulated_runs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// A design's files, and its unbroken simulated run.
struct Unbroken {
  explicit Unbroken(const NamedDesign& design) {
    Strings warnings;
    const RunRequest request{folder.put("protocol.json", design.protocol), "nominal", "", folder / "whole", 11};
    journal = read_journal(
        simulate_sessions(request, folder.put("model.json", design.model), 1, warnings).at(0).journal_path);
  }

  Folder folder;
  Journal journal;
};

/// Everything that was asked and answered. A showing that was cut short makes the next one a later attempt.
std::string course_of(const Journal& journal) {
  std::string text;
  for (const TrialRecord& trial : journal.trials)
    text += encode(trial, "").erase("attempt").erase("stimulus_hash").dump() + "\n";
  for (const TrackRecord& track : journal.tracks) text += encode(track).dump() + "\n";
  for (const SampleRecord& sample : journal.samples)
    text += sample.attempt == journal.trials.at(sample.index).attempt ? encode(sample).erase("attempt").dump() : "";
  return text + (journal.finished ? "end" : "");
}

/// Tells a pipe of each answer that the writer has acknowledged, and sets a timer for SIGKILL after a chosen one.
class DoomedSink final : public JournalSink {
 public:
  DoomedSink(JournalSink& writer, int pipe, int last_trial, long microseconds)
      : writer_(writer), pipe_(pipe), last_trial_(last_trial), microseconds_(microseconds) {}

  void add_trial(const TrialRecord& trial) override {
    if (trial.index == last_trial_) {
      std::signal(SIGALRM, [](int) { std::raise(SIGKILL); });
      const itimerval timer{{}, {0, microseconds_}};
      setitimer(ITIMER_REAL, &timer, nullptr);
    }
    writer_.add_trial(trial);
    if (write(pipe_, "x", 1) != 1) std::abort();
  }
  void add_track(const TrackRecord& track) override { writer_.add_track(track); }
  void add_sample(const SampleRecord& sample) override { writer_.add_sample(sample); }
  void finish(int /*trials*/) override { pause(); }

 private:
  JournalSink& writer_;
  int pipe_;
  int last_trial_;
  long microseconds_;
};

TEST(Resume, TwoHundredKillsLoseNoAnswerAndEachResumedRunEqualsTheUnbrokenOne) {
  Random random(2024, "kills");
  int kills = 0;
  for (const NamedDesign& design : every_design()) {
    const Unbroken whole(design);
    const SessionRecord& session = whole.journal.session;
    const Plan plan = plan_of(whole.journal, "");
    const auto model = make_model(session.model, "", plan);
    for (int i = 0; i < 20; ++i, ++kills) {
      const std::string path = whole.folder.put(fmt::format("cut/{}.jsonl", i), encode(session).dump() + "\n");
      const int last_trial = random.below(whole.journal.trials.size());
      const long microseconds = 1 + random.below(1500);
      std::array<int, 2> ends{};
      ASSERT_EQ(pipe(ends.data()), 0);
      const Descriptor reading(ends[0]);
      const pid_t child = fork();
      if (child == 0) {
        JournalWriter writer(AppendFile::open(path), true);
        DoomedSink sink(writer, ends[1], last_trial, microseconds);
        run_trials(plan, {.session = session}, *model->observer(session.seed), sink);
        _exit(0);
      }
      close(ends[1]);
      int status = 0;
      waitpid(child, &status, 0);
      ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
      std::array<char, 4096> acknowledged{};
      EXPECT_GE(std::ssize(read_journal(path).trials),
                read(reading.number(), acknowledged.data(), acknowledged.size()));
      resume_session(path, "", {});
      ASSERT_EQ(course_of(read_journal(path)), course_of(whole.journal)) << design.name << " at " << last_trial;
    }
  }
  EXPECT_GE(kills, 200);
}

TEST(Resume, AJournalCutAtEveryByteOfItsLastRecordGoesOnAsTheUnbrokenOne) {
  NamedDesign design = every_design().at(5);
  design.protocol = replace_all(replace_all(design.protocol, "\"none\"", "\"无\""), "\"masked\"", "\"masqué\"");
  const Unbroken whole(design);
  const Strings lines = split(contents(whole.journal.path), '\n');
  const std::string head = join({lines.begin(), lines.begin() + 20}, "\n") + "\n";
  for (std::size_t kept = 0; kept <= lines[20].size(); ++kept) {
    const std::string path = whole.folder.put(fmt::format("cut/{}.jsonl", kept), head + lines[20].substr(0, kept));
    const bool torn = kept > 0 && kept < lines[20].size();
    ASSERT_EQ(read_journal(path).trials.size(), kept == lines[20].size() ? 20 : 19);
    resume_session(path, "", {});
    ASSERT_EQ(course_of(read_journal(path)), course_of(whole.journal)) << kept;
    ASSERT_EQ(torn ? contents(path + ".torn") : "", torn ? lines[20].substr(0, kept) + "\n" : "");
  }
}

TEST(Resume, TheStoredDesignOutranksTheProtocolAndPastStimuliMustComeOutTheSame) {
  const Unbroken whole(every_design().at(0));
  const Strings lines = split(contents(whole.journal.path), '\n');
  const auto cut_with = [&](const std::string& name, const Json& header) {
    return whole.folder.put(name, header.dump() + "\n" + join({lines.begin() + 1, lines.begin() + 12}, "\n") + "\n");
  };
  // As if later defaults gave the same protocol another stimulus, distance and procedure.
  Json header = json(lines[0]);
  Json protocol = header["protocol"];
  protocol.set("stimulus", Json(protocol["stimulus"]).set("frequency_cpd", 7))
      .set("procedure", Json(protocol["procedure"]).set("initial_step", 1))
      .set("viewing", json(R"({"distance_screen_heights": 3})"));
  const std::string path = cut_with("later.jsonl", Json(header).set("protocol", protocol));
  resume_session(path, "", {});
  const Journal resumed = read_journal(path);
  EXPECT_EQ(course_of(resumed), course_of(whole.journal));
  EXPECT_EQ(resumed.trials.back().stimulus_hash, whole.journal.trials.back().stimulus_hash);

  // As if a later build drew the stored settings differently.
  header.set("design", json(replace_all(header["design"].dump(), "\"phase_deg\":0", "\"phase_deg\":90")));
  EXPECT_THAT(refusal([&] { resume_session(cut_with("redrawn.jsonl", header), "", {}); }),
              HasSubstr("trial 0 had a stimulus with the hash"));
}

TEST(Resume, EveryNewKindOfTrialGoesOnAsTheUnbrokenOne) {
  const std::string judge = R"({"type": "psychometric", "threshold": 0.1})";
  const std::string matcher = R"({"type": "matcher", "pse": 0.1})";
  for (
      const NamedDesign& design : std::vector<NamedDesign>{
          {"dots",
           R"({"stimulus": {"type": "dots", "size_deg": 1}, "vary": {"task.alternatives": [2, 3]}, "task": {"type": "nifc"}})",
           judge},
          {"delay",
           grating_protocol(
               R"({"duration_s": 0.02, "mask.stimulus": {"type": "layers", "size_deg": 1, "layers": {"n": {"type": "noise", "refresh": "patch"}}}})",
               R"({"track": "task.mask.delay_s", "min_level": 0.02})"),
           judge},
          {"comparison",
           grating_protocol(R"({"type": "comparison", "standard.contrast": 0.1})",
                            R"({"type": "quest_plus", "trials": 20})"),
           matcher},
          {"adjustment", grating_protocol("{}", R"({"type": "adjustment", "trials": 10})"), matcher}}) {
    const Unbroken whole(design);
    const Strings lines = split(contents(whole.journal.path), '\n');
    const std::string path = whole.folder.put("cut.jsonl", join({lines.begin(), lines.begin() + 10}, "\n") + "\n");
    resume_session(path, "", {});
    EXPECT_EQ(course_of(read_journal(path)), course_of(whole.journal)) << design.name;
    EXPECT_EQ(read_journal(path).trials.back().stimulus_hash, whole.journal.trials.back().stimulus_hash) << design.name;
  }
}

TEST(Resume, PairsAndTheOtherMethodsGoOnFromAnyTrialAndReplay) {
  for (const std::string procedure :
       {R"("paired_comparison", "trials": 12)",
        R"("paired_comparison", "sampling": "active", "trials": 20, "start_from": ["whole"])",
        R"("flicker_test", "trials_per_picture": 2)", R"("samviq")", R"("sdsce", "settling_s": 0, "still_s": 1)",
        R"("comparison_scale")", R"("acr", "continuous": true)"}) {
    const Folder folder;
    const std::string protocol =
        folder.put("p.json", R"({"stimulus": {"type": "media"}, "vary": {"luma_bits": [2, 3, 4], "reference": [
      {"type": "pink_noise", "width": 16, "height": 16}, {"type": "dead_leaves", "width": 16, "height": 16}]}, "procedure": {"type": )" +
                                 procedure + "}}");
    Strings warnings;
    const Journal whole =
        read_journal(simulate_sessions({protocol, "nominal", "", folder / "whole", 5},
                                       folder.put("m.json", R"({"type": "rater", "default_quality": 90})"), 2, warnings)
                         .at(1)
                         .journal_path);
    EXPECT_EQ(whole.session.start_from.journals.size(), contains(procedure, "active") ? 1 : 0);
    const Strings lines = split(contents(whole.path), '\n');
    EXPECT_EQ(replay(plan_of(whole, ""), whole, {.trial = 1, .png_path = folder / "trial.png"})["hash_matches"], true);
    std::filesystem::remove_all(folder / "whole");
    for (int kept = 1; kept + 1 < count_of(lines); ++kept) {
      const std::string path =
          folder.put(fmt::format("cut/{}.jsonl", kept), join({lines.begin(), lines.begin() + kept}, "\n") + "\n");
      resume_session(path, "", {});
      ASSERT_EQ(course_of(read_journal(path)), course_of(whole)) << procedure << kept;
    }
  }
}

TEST(Resume, AMovedStudyGoesOnAndAChangedFileOrAnEditIsRefused) {
  const Folder folder;
  const auto texture = [](int seed) {
    Random random(seed, "texture");
    std::string pgm = "P5 64 64 255\n";
    for (int i = 0; i < 64 * 64; ++i) pgm += static_cast<char>(60 + random.below(100));
    return pgm;
  };
  DisplayProfile profile = nominal_profile({800, 600});
  save_profile(folder / "old/lab.json", profile);
  folder.put("old/t.pgm", texture(1));
  Strings warnings;
  const Journal whole = read_journal(
      simulate_sessions(
          {folder.put("old/p.json", R"({"stimulus": {"texture": "t.pgm", "size_deg": 0.8, "rms_contrast": 0.08}})"),
           folder / "old/lab.json", "", folder / "old/out", 3},
          folder.put("m.json", every_design()[0].model), 1, warnings)[0]
          .journal_path);
  const Strings lines = split(contents(whole.path), '\n');
  const std::string cut = join({lines.begin(), lines.begin() + 12}, "\n") + "\n";
  std::filesystem::rename(folder / "old", folder / "new");
  const auto resume = [&](const std::string& text) {
    return refusal([&] { resume_session(folder.put("new/out/cut.jsonl", text), "", {}); });
  };

  profile.verification = json(R"({"passed": true})");
  save_profile(folder / "new/lab.json", profile);
  EXPECT_EQ(resume(cut), "no refusal");
  EXPECT_EQ(course_of(read_journal(folder / "new/out/cut.jsonl")), course_of(whole));
  EXPECT_THAT(resume(replace_all(cut, "\"correct\":true", "\"correct\":false")), HasSubstr("edited or damaged"));
  folder.put("new/t.pgm", texture(2));
  EXPECT_THAT(resume(cut), HasSubstr("t.pgm: this file has changed since the run began (its hash was"));
  profile.width_cm += 1;
  save_profile(folder / "new/lab.json", profile);
  EXPECT_THAT(resume(cut), HasSubstr("lab.json: this display profile has changed"));
  EXPECT_EQ(contents(folder / "new/out/cut.jsonl"), cut);
}

}  // namespace
}  // namespace limen::test
