#include "reports/writers/result_json.h"
#include "stimuli/media.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

std::string pattern(double duration_s, const std::string& size = "128x96") {
  return fmt::format("-f lavfi -i testsrc2=size={}:rate=25:duration={} -strict -1 ", size, duration_s);
}

/// FFmpeg's options for giving a clip colour tags. The input gets them too, or a newer FFmpeg would convert to them.
std::string tagged(const std::string& source, const std::string& tags) {
  return fmt::format("{1} -i {0} {1}", source, tags);
}

/// `keys` go into the stimulus.
Plan pair_plan(const Folder& folder, const std::string& reference, const std::string& test,
               const std::string& keys = "") {
  return plan_for(
      fmt::format(
          R"({{"procedure": {{"type": "dsis"}}, "stimulus": {{"type": "media", "reference": "{}", "test": "{}"{}}}}})",
          reference, test, keys),
      nominal_profile({800, 600}), folder / "p.json");
}

std::vector<VideoFrame> frames_of(const Plan& plan, bool is_test, int condition = 0) {
  const std::unique_ptr<Clip> clip = open_media(plan.protocol().item(condition).stimulus, plan.context(), is_test);
  std::vector<VideoFrame> frames;
  while (std::optional<VideoFrame> frame = clip->next()) frames.push_back(std::move(*frame));
  return frames;
}

/// The channels' light in each frame, as the engine's shader gives it.
std::vector<Image> light_shown(const Plan& plan, bool is_test, int condition = 0) {
  const Settings& stimulus = plan.protocol().item(condition).stimulus;
  const FrameRendering rendering =
      rendering_of(stimulus, open_media(stimulus, plan.context(), is_test)->info(), plan.profile());
  std::vector<Image> light;
  for (const VideoFrame& frame : frames_of(plan, is_test, condition))
    light.push_back(light_of(frame, rendering, plan.profile()));
  return light;
}

bool shown_alike(const Plan& plan) { return light_shown(plan, false) == light_shown(plan, true); }

struct LosslessCodec {
  std::string options;
  Strings containers;
};

class LosslessEncodes : public testing::TestWithParam<int> {};

const std::array<LosslessCodec, 7> kLosslessCodecs{
    {{"libx264 -qp 0", {"mp4", "mkv", "ts", "h264", "mov"}},
     {"libx265 -x265-params lossless=1:log-level=none", {"mp4", "mkv", "ts", "hevc"}},
     {"libvpx-vp9 -lossless 1", {"webm", "mp4", "ivf"}},
     {"libaom-av1 -cpu-used 8 -aom-params lossless=1", {"mkv", "mp4", "ivf"}},
     {"ffv1", {"mkv", "avi", "nut"}},
     {"ffvhuff", {"mkv", "avi"}},
     {"rawvideo", {"avi", "nut"}}}};

TEST_P(LosslessEncodes, ReachTheScreenAsTheSamePixelsAsTheirUntaggedSource) {
  const Folder folder;
  const std::string source =
      ffmpeg(pattern(0.08, "64x64") + "-pix_fmt yuv420p -color_range unspecified", folder / "source.y4m");
  ffmpeg("-i " + source, folder / "source.yuv");
  const std::string raw = R"(, "raw": {"width": 64, "height": 64, "frame_rate_hz": 25})";
  const LosslessCodec& codec = kLosslessCodecs.at(GetParam());
  for (const std::string& container : codec.containers) {
    // Each pair of a matrix, a range and a siting occurs.
    const Strings matrices{"unspecified", "bt709", "smpte170m", "bt2020nc"};
    const Strings ranges{"unspecified", "tv", "pc"};
    const Strings sitings{"unspecified", "left", "center", "topleft"};
    for (int i = 0; i < 16; ++i) {
      const std::string tags = fmt::format("-colorspace {} -color_range {} -chroma_sample_location {}", matrices[i % 4],
                                           ranges[(i % 4 + i / 4) % 3], sitings[i / 4]);
      SCOPED_TRACE(fmt::format("{} in {}, {}", codec.options, container, tags));
      const std::string name = "test." + container;
      ffmpeg(tagged(source, tags) + " -c:v " + codec.options, folder / name);
      const Plan plan = i % 3 == 0 ? pair_plan(folder, "source.yuv", name, raw) : pair_plan(folder, "source.y4m", name);
      EXPECT_TRUE(shown_alike(plan));
      EXPECT_THAT(plan.context().warnings(), testing::IsEmpty());
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Video, LosslessEncodes, testing::Range(0, count_of(kLosslessCodecs)));

TEST(ClipPairs, AnUntaggedEncodeTakesItsReferencesTagsInEveryPixelFormat) {
  const Folder folder;
  for (const std::string format : {"yuv420p", "yuv422p10le", "yuv444p", "yuv420p12le", "gray"}) {
    const std::string tags = format == "gray" ? " -color_range tv -vf format=gray,setparams=range=tv"
                                              : " -colorspace bt709 -color_range pc -chroma_sample_location topleft "
                                                "-color_primaries bt2020 -vf setparams=color_primaries=bt2020";
    const std::string source =
        ffmpeg(fmt::format("{}-c:v ffv1 -pix_fmt {}{}", pattern(0.08), format, tags), folder / "source.mkv");
    ffmpeg("-i " + source + " -r 25 -c:v copy", folder / "bare.avi");
    EXPECT_TRUE(shown_alike(pair_plan(folder, "source.mkv", "bare.avi", R"(, "primaries": "source")"))) << format;
    EXPECT_FALSE(shown_alike(pair_plan(folder, "source.mkv", "bare.avi", R"(, "untagged": "guess")"))) << format;
  }
}

TEST(ClipPairs, ABorrowedMatrixIsTheRightOneAndIsNoted) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(0.08) + "-pix_fmt yuv420p", folder / "source.y4m");
  ffmpeg("-i " + source + " -qp 0 -colorspace bt709", folder / "a.mp4");
  const Plan plan = pair_plan(folder, "source.y4m", "a.mp4");
  EXPECT_EQ(frames_of(plan, false).at(0).coding.kr, 0.2126);
  EXPECT_THAT(join(plan.notes(), "\n"),
              AllOf(HasSubstr("source.y4m: untagged, so it takes the BT.709 matrix of \"a.mp4\""),
                    Not(HasSubstr("matrix was guessed"))));
}

TEST(ClipPairs, TagsThatTrulyDifferAreObeyedAndWarnedOf) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(0.08) + "-pix_fmt yuv420p", folder / "source.y4m");
  ffmpeg(tagged(source, "-colorspace bt709 -chroma_sample_location topleft") + " -qp 0", folder / "a.mp4");
  ffmpeg(tagged(source, "-colorspace smpte170m -chroma_sample_location center") + " -qp 0", folder / "b.mp4");
  const Plan plan = pair_plan(folder, "a.mp4", "b.mp4");
  EXPECT_FALSE(shown_alike(plan));
  const auto names_both = AllOf(HasSubstr("matrix (BT.709 against BT.601)"), HasSubstr("(top_left against centre)"));
  EXPECT_THAT(
      limen_json(
          {"check",
           folder.put(
               "p.json",
               R"({"procedure": {"type": "dsis"}, "stimulus": {"type": "media", "reference": "a.mp4", "test": "b.mp4"}})"),
           "--display", "nominal"})["warnings"]
          .dump(),
      names_both);
  EXPECT_THAT(run_limen({"compare", folder / "a.mp4", folder / "b.mp4"}).err, names_both);
  EXPECT_TRUE(shown_alike(pair_plan(folder, "a.mp4", "b.mp4", R"(, "matrix": "bt709", "chroma_siting": "left")")));
}

TEST(ClipPairs, AHiddenReferenceAndUntaggedEncodesLookAsTheTaggedEncodeOfTheirSourceDoes) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(0.08) + "-pix_fmt yuv420p", folder / "source.y4m");
  ffmpeg("-i " + source + " -qp 0", folder / "bare.mp4");
  ffmpeg(tagged(source, "-colorspace bt709 -color_range pc") + " -qp 0", folder / "tagged.mp4");
  const Plan plan = plan_for(R"({"procedure": {"type": "acr"}, "stimulus": {"type": "media", "reference": "source.y4m"},
      "conditions": [{"name": "bare", "test": "bare.mp4"}, {"name": "tagged", "test": "tagged.mp4"}, {"name": "hidden"}]})",
                             nominal_profile(), folder / "p.json");
  EXPECT_TRUE(light_shown(plan, true, 0) == light_shown(plan, true, 1));
  EXPECT_TRUE(light_shown(plan, true, 2) == light_shown(plan, true, 1));
}

TEST(ClipPairs, OneFrameOfVideoIsAStillWhenItsReferenceIs) {
  const Folder folder;
  const std::string picture = ffmpeg(pattern(0.04) + "-pix_fmt rgb24", folder / "a.png");
  ffmpeg("-i " + picture + " -c:v libx264rgb -qp 0", folder / "a.mkv");
  const Plan plan = pair_plan(folder, "a.png", "a.mkv");
  EXPECT_TRUE(shown_alike(plan));
  EXPECT_GT(table_json(plan.condition_table()).items().at(0)["duration_s"].number(), 1);
}

TEST(ClipPairs, LengthIsTime) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(4) + "-pix_fmt yuv420p", folder / "source.y4m");
  for (const char* slowing : {"-vf setpts=1.5*PTS -fps_mode vfr", "-vf setpts=1.5*PTS -r 50/3"}) {
    ffmpeg(fmt::format("-i {} {} -qp 0", source, slowing), folder / "slow.mkv");
    for (const char* keys : {"", R"(, "match_reference": true)"})
      EXPECT_THAT(refusal([&] { pair_plan(folder, "source.y4m", "slow.mkv", keys); }),
                  testing::ContainsRegex("length .4.00 s against (5.9.|6.0.) s"));
  }
}

TEST(ClipPairs, AVariableRateEncodeShowsEachFrameWhenItsSourceDoes) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(4) + "-pix_fmt yuv420p", folder / "source.y4m");
  for (const std::string name : {"vfr.mkv", "vfr.mp4"}) {
    ffmpeg("-i " + source + " -vf select=lt(n\\,50)+not(mod(n\\,5)) -fps_mode vfr -qp 0", folder / name);
    const Plan plan = pair_plan(folder, "source.y4m", name);
    const std::vector<VideoFrame> all = frames_of(plan, false);
    const std::vector<VideoFrame> kept = frames_of(plan, true);
    ASSERT_EQ(kept.size(), 60);
    for (int i = 0; i < 60; ++i) {
      const int original = i < 50 ? i : 50 + 5 * (i - 50);
      EXPECT_NEAR(kept[i].time_s, original / 25.0, 1e-9);
      EXPECT_NEAR(kept[i].duration_s, i < 50 ? 0.04 : 0.2, 1e-9);
      EXPECT_EQ(hash_of(kept[i], 0), hash_of(all[original], 0));
    }
    // FFmpeg's fps filter holds each frame as limen does.
    const std::string held = ffmpeg(
        fmt::format("-i {} -vf fps=25,tpad=stop=4:stop_mode=clone -frames 100", folder / name), folder / "held.y4m");
    EXPECT_EQ(limen_json({"compare", source, folder / name})["psnr_db"],
              limen_json({"compare", source, held})["psnr_db"]);
  }
}

TEST(ClipPairs, ASmallerSlowerEncodeIsEnlargedAndHeldOnRequest) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(1) + "-pix_fmt yuv420p", folder / "source.y4m");
  const std::string rung = ffmpeg("-i " + source + " -vf scale=64:48,fps=10 -crf 20", folder / "rung.mp4");
  EXPECT_THAT(refusal([&] { pair_plan(folder, "source.y4m", "rung.mp4"); }), HasSubstr(R"("match_reference": true)"));
  EXPECT_THAT(run_limen({"compare", source, rung}).err, HasSubstr("--match-reference"));
  for (const std::string scaler : {"lanczos", "bicubic", "bilinear"}) {
    const Plan plan =
        pair_plan(folder, "source.y4m", "rung.mp4", R"(, "match_reference": true, "scaler": ")" + scaler + "\"");
    EXPECT_THAT(join(plan.notes(), "\n"),
                AllOf(HasSubstr("scaled from 64x48 to 128x96 by the " + scaler), HasSubstr("each frame is held")));
    const std::vector<VideoFrame> frames = frames_of(plan, true);
    ASSERT_EQ(frames.size(), 10);
    EXPECT_NEAR(frames[9].time_s + frames[9].duration_s, 1, 1e-9);
    const std::string enlarged =
        ffmpeg(fmt::format("-i {} -vf scale=128:96:flags={}+accurate_rnd+bitexact", rung, scaler), folder / "big.y4m");
    EXPECT_TRUE(native_planes(frames[0])[0] == native_planes(open_media_file(enlarged, {})->first_frame())[0])
        << scaler;
    EXPECT_EQ(limen_json({"compare", source, rung, "--match-reference", "--scaler", scaler})["psnr_db"]["y"],
              table_json(plan.condition_table()).items().at(0)["psnr_db"]);
  }
  ffmpeg("-i " + source + " -r 5", folder / "padded.mp4");
  const Plan cut = pair_plan(folder, "source.y4m", "padded.mp4", R"(, "match_reference": true)");
  EXPECT_EQ(frames_of(cut, true).size(), 5);
  EXPECT_THAT(cut.notes(), testing::Contains(HasSubstr("is cut to its reference's 1.00 s")));
  ffmpeg("-i " + source + " -vf crop=128:64", folder / "cropped.mp4");
  EXPECT_THAT(pair_plan(folder, "source.y4m", "cropped.mp4", R"(, "match_reference": true)").context().warnings(),
              ElementsAre(HasSubstr("another shape")));
}

TEST(ClipPairs, FittingToTheScreenKeepsTheShapeAndTheColoursAndTreatsBothSidesAlike) {
  const Folder folder;
  const std::string source = ffmpeg(pattern(0.08, "1280x720") + "-pix_fmt yuv420p10le", folder / "large.y4m");
  ffmpeg("-i " + source + " -c:v ffv1", folder / "large.mkv");
  EXPECT_THAT(refusal([&] { pair_plan(folder, "large.y4m", "large.mkv"); }), HasSubstr(R"("fit": "shrink")"));
  const Plan shrunk = pair_plan(folder, "large.y4m", "large.mkv", R"(, "fit": "shrink")");
  EXPECT_EQ(frames_of(shrunk, true).at(0).size(), (Size{800, 450}));
  EXPECT_TRUE(shown_alike(shrunk));

  folder.put("small.ppm", "P3 2 3 255 250 9 70 250 9 70 250 9 70 250 9 70 250 9 70 250 9 70\n");
  EXPECT_EQ(frames_of(pair_plan(folder, "small.ppm", "small.ppm", R"(, "fit": "shrink")"), true).at(0).size(),
            (Size{2, 3}));
  const VideoFrame filled = frames_of(pair_plan(folder, "small.ppm", "small.ppm", R"(, "fit": "screen")"), true).at(0);
  EXPECT_EQ(filled.size(), (Size{400, 600}));
  EXPECT_THAT((std::array{filled.code(0, 399, 599), filled.code(1, 200, 300), filled.code(2, 0, 0)}),
              ElementsAre(250, 9, 70));
  EXPECT_THAT(refusal([&] { pair_plan(folder, "small.ppm", "small.ppm", R"(, "fit": "screen", "scale": 2)"); }),
              HasSubstr("Keep one"));
}

}  // namespace
}  // namespace limen::test
