#include "stimuli/media.h"
#include "tests/stimuli/bare_stimulus.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

class Ladder : public testing::Test {
 protected:
  BareStimulus media(const std::string& keys) const {
    return BareStimulus(R"({"type": "media", )" + keys + "}", 60, 60, folder_ / ".");
  }
  std::string error(const std::string& keys, const Json& level = 1) const {
    return refusal([&] { media(keys).render_with("ladder.level", level); });
  }
  void make(const std::string& name, const std::string& options,
            const std::string& pattern = "size=64x48:rate=25:duration=0.4") const {
    ffmpeg("-f lavfi -i testsrc2=" + pattern + " " + options, folder_ / name);
  }
  void make_stills() const {
    make("source.png", "-frames:v 1");
    for (const int q : {2, 10, 30}) make(fmt::format("q{}.jpg", q), fmt::format("-frames:v 1 -q:v {}", q));
  }

  Folder folder_;
};

TEST_F(Ladder, EachLevelShowsItsFileAsATestWouldAndEveryFileIsAnInput) {
  make_stills();
  const BareStimulus ladder = media(R"("reference": "source.png", "position.x_deg": 2,
      "ladder": {"files": ["q10.jpg", "q30.jpg", "q2.jpg"], "levels": [10, 30, 2]})");
  EXPECT_EQ(ladder.kind().default_track, "ladder.level");
  EXPECT_THAT(ladder.kind().harder_when_higher, Not(testing::Contains("ladder.level")));
  EXPECT_THAT(ladder.kind().rungs(ladder.settings(), "ladder.level"), ElementsAre(2, 10, 30));
  EXPECT_THAT(ladder.kind().rungs(ladder.settings(), "noise_sd"), ElementsAre());
  for (const int q : {2, 10, 30}) {
    const StimulusPair pair = ladder.render_with("ladder.level", q);
    EXPECT_TRUE(pair.test_motion.is_still());
    EXPECT_EQ(hash_of(pair),
              hash_of(media(fmt::format(R"("reference": "source.png", "test": "q{}.jpg")", q)).render()));
    EXPECT_THAT(ladder.context().inputs(), ElementsAre("q10.jpg", "q2.jpg", "q30.jpg", "source.png"));
  }
  EXPECT_THAT(refusal([&] { ladder.render_with("ladder.level", 11); }), HasSubstr("levels are 2, 10, 30"));
  EXPECT_THAT(refusal([&] { ladder.render(); }), HasSubstr("let the procedure track it"));
  EXPECT_FALSE(shows_reference(ladder.settings()));
  EXPECT_TRUE(shows_reference(reference_alone(ladder.settings())));
}

TEST_F(Ladder, PsnrMustAgreeWithTheStatedDirection) {
  make_stills();
  const std::string improving = R"("reference": "source.png", "ladder.files": ["q30.jpg", "q10.jpg", "q2.jpg"])";
  EXPECT_THAT(error(improving), AllOf(HasSubstr("\"q30.jpg\" at level 1 has a PSNR of"), HasSubstr("to \"better\"")));
  EXPECT_THAT(error(improving + R"(, "ladder.levels": [30, 10, 2], "ladder.higher_is": "better")", 2),
              HasSubstr("to \"worse\""));
  const BareStimulus better = media(improving + R"(, "ladder.higher_is": "better")");
  EXPECT_EQ(refusal([&] { better.render_with("ladder.level", 3); }), "no refusal");
  EXPECT_THAT(better.kind().harder_when_higher, testing::Contains("ladder.level"));
  EXPECT_THAT(better.context().notes(), Not(testing::Contains(HasSubstr("ladder"))));
  // A condition cannot turn it round behind the procedure's back.
  EXPECT_THAT(refusal([&] { better.render_with("ladder.higher_is", "worse"); }), HasSubstr("not in a condition"));

  const auto notes = [&](const std::string& keys) {
    const BareStimulus ladder = media(keys);
    ladder.render_with("ladder.level", 1);
    return join(ladder.context().notes(), "\n");
  };
  EXPECT_THAT(notes(improving + R"(, "psnr_frames": 0)"), HasSubstr("nothing has checked"));
  EXPECT_THAT(notes(R"("reference": "source.png", "ladder.files": ["source.png", "q30.jpg", "q10.jpg"])"),
              HasSubstr("\"q10.jpg\" at level 3"));
}

TEST_F(Ladder, ALadderOfChromaAloneHasADirection) {
  make("source.y4m", "-pix_fmt yuv420p");
  for (const int shift : {2, 9})
    make(fmt::format("{}.y4m", shift), fmt::format("-pix_fmt yuv420p -vf lutyuv=u=val-{}", shift));
  EXPECT_THAT(error(R"("reference": "source.y4m", "ladder.files": ["9.y4m", "2.y4m"])"), HasSubstr("to \"better\""));
}

TEST_F(Ladder, AFaultInAnyFileIsRefusedAtEveryLevel) {
  make("source.y4m", "");
  make("good.mp4", "-qp 20");
  make("wide.mp4", "", "size=80x48:rate=25:duration=0.4");
  make("short.mp4", "-frames:v 9");
  make("fast.mp4", "", "size=64x48:rate=50:duration=0.2");
  folder_.put("text.mp4", "not a clip");
  for (const auto& [file, cause] : {std::pair("wide.mp4", "64x48 against 80x48"),
                                    {"short.mp4", "10 frames against 9"},
                                    {"fast.mp4", "25 against 50"},
                                    {"absent.mp4", "no such file"},
                                    {"text.mp4", ""},
                                    {"good.mp4", "listed twice"},
                                    {"", "empty name"}}) {
    EXPECT_THAT(error(fmt::format(R"("reference": "source.y4m", "ladder.files": ["good.mp4", "{}"])", file)),
                AllOf(HasSubstr(file), HasSubstr(cause)));
  }
  const std::string files = R"("ladder.files": ["source.y4m", "good.mp4"])";
  const std::string sound = R"("reference": "source.y4m", )" + files;
  EXPECT_THAT(error(files), HasSubstr("needs a \"reference\""));
  EXPECT_THAT(error(R"("reference": "source.y4m")"), HasSubstr("ladder.files: a ladder needs"));
  EXPECT_THAT(error(R"("reference": "source.y4m", "ladder.files": ["good.mp4"])"), HasSubstr("two files or more"));
  EXPECT_THAT(error(sound + R"(, "test": "good.mp4")"), HasSubstr("Keep one of the two"));
  EXPECT_THAT(error(sound + R"(, "ladder.levels": [1, 2, 3])"), HasSubstr("3 levels for 2 files"));
  EXPECT_THAT(error(sound + R"(, "ladder.levels": [1, 1])"), HasSubstr("two files have the level 1"));

  make("still.png", "-frames:v 1");
  make("frame.mp4", "-frames:v 1");
  const std::string mixed = R"("reference": "still.png", "ladder.files": ["still.png", "frame.mp4"])";
  EXPECT_EQ(error(mixed), "no refusal");
}

TEST_F(Ladder, ClipsAreFootageWhoseHashFollowsFramesAfterTheFirst) {
  make("source.y4m", "-pix_fmt yuv420p");
  for (const int radius : {1, 3})
    make(fmt::format("{}.y4m", radius), fmt::format("-pix_fmt yuv420p -vf boxblur={}:enable=floor(n/5)", radius));
  const BareStimulus ladder = media(R"("reference": "source.y4m", "ladder.files": ["1.y4m", "3.y4m"])");
  const StimulusPair slight = ladder.render_with("ladder.level", 1);
  const StimulusPair strong = ladder.render_with("ladder.level", 2);
  ASSERT_TRUE(strong.reference_motion.footage && strong.test_motion.footage);
  EXPECT_NEAR(strong.test_motion.footage->duration_s, 0.4, 1e-9);
  EXPECT_EQ(strong.test_motion.footage->frame_rate_hz, 25);
  EXPECT_NEAR(strong.refresh_limits.at(0).refresh_hz, 25, 0.3);
  EXPECT_TRUE(*slight.test == *strong.test);
  EXPECT_NE(hash_of(slight), hash_of(strong));
  EXPECT_EQ(slight.reference_motion.footage->hash, strong.reference_motion.footage->hash);
  EXPECT_TRUE(strong.side(true).light_at(0, ladder.context()) == *strong.test);

  // The eighth frame, cut out by FFmpeg.
  for (const auto& [is_test, name] : {std::pair(true, "3.y4m"), {false, "source.y4m"}}) {
    ffmpeg(fmt::format("-i {} -vf trim=start_frame=7 -frames:v 1", folder_ / name),
           folder_ / (std::string("cut") + name));
    const SharedImage cut = media(fmt::format(R"("reference": "cut{}")", name)).render().reference;
    EXPECT_TRUE(strong.side(is_test).light_at(0.29, ladder.context()) == *cut) << name;
  }
}

TEST_F(Ladder, ADegradationOfAClipChangesTheTestsFootageAlone) {
  make("source.y4m", "");
  const BareStimulus clip = media(R"("reference": "source.y4m")");
  const std::uint64_t untouched = clip.render().reference_motion.footage->hash;
  EXPECT_EQ(clip.render().test_motion.footage->hash, untouched);
  const StimulusPair slow = clip.render_with("frame_rate_hz", 5);
  EXPECT_EQ(slow.reference_motion.footage->hash, untouched);
  EXPECT_NE(slow.test_motion.footage->hash, untouched);
  EXPECT_NE(slow.test_motion.footage->hash, clip.render_with("frame_rate_hz", 6).test_motion.footage->hash);
  EXPECT_TRUE(slow.side(true).light_at(0.17, clip.context()) == *slow.test);
  EXPECT_FALSE(slow.side(true).light_at(0.21, clip.context()) == *slow.test);
  EXPECT_THAT(clip.kind().harder_when_higher, testing::Contains("frame_rate_hz"));
  for (const auto& [key, value] :
       {std::pair<const char*, Json>("colour", "srgb"), {"range", "full"}, {"grey_both", true}})
    EXPECT_NE(clip.render_with(key, value).reference_motion.footage->hash, untouched) << key;
}

}  // namespace
}  // namespace limen::test
