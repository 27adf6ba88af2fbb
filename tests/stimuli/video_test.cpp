#include "stimuli/media.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "stimuli/media/psnr.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr const char* kMovingPattern = "-f lavfi -i testsrc2=size=128x96:rate=25:duration=0.8 ";

int frames_in(const std::string& path, const MediaHints& hints = {}) {
  const std::unique_ptr<Clip> clip = open_media_file(path, hints);
  int count = 0;
  for (; const std::optional<VideoFrame> frame = clip->next(); ++count)
    EXPECT_NEAR(frame->time_s, count / 25.0, 1e-9) << path;
  EXPECT_EQ(clip->info().frames, count) << path;
  return count;
}

TEST(Video, EveryCodecDecodesAndItsPsnrAgreesWithFfmpeg) {
  const Folder folder;
  for (const auto& [name, format, codec] :
       std::vector<std::array<std::string, 3>>{{"a.mp4", "yuv420p", "libx264 -crf 35"},
                                               {"b.mkv", "yuv422p10le", "libx264 -crf 35"},
                                               {"c.mp4", "yuv444p", "libx265 -crf 35 -x265-params log-level=none"},
                                               {"d.webm", "yuv420p10le", "libvpx-vp9 -crf 50 -b:v 0"},
                                               {"e.mkv", "yuv420p", "libaom-av1 -crf 50 -cpu-used 8"},
                                               {"f.mkv", "yuv444p10le", "ffv1 -vf boxblur=1"},
                                               {"g.h264", "yuv420p", "libx264 -crf 35"},
                                               {"h.ts", "yuv420p", "libx264 -crf 35"}}) {
    const std::string source = ffmpeg(kMovingPattern + ("-strict -1 -pix_fmt " + format), folder / (name + ".y4m"));
    const std::string encode = ffmpeg(fmt::format("-i {} -c:v {}", source, codec), folder / name);
    EXPECT_EQ(frames_in(encode), 20);
    const std::string said = run_tool({"ffmpeg", "-i", encode, "-i", source, "-lavfi",
                                       "[0]setpts=N/TB[a];[1]setpts=N/TB[b];[a][b]psnr", "-f", "null", "-"});
    const Strings fields = words(said.substr(said.rfind("PSNR y:")));
    const Json ours = limen_json({"compare", source, encode})["psnr_db"];
    for (int plane = 0; plane < 3; ++plane)
      EXPECT_NEAR(ours.items()[plane].number(), parse_number(fields[plane + 1].substr(2)).value(), 0.01) << name;
  }
}

TEST(Video, PsnrAcrossDepthsIsOnTheNativePlanes) {
  const Folder folder;
  const std::string source = ffmpeg(kMovingPattern + std::string("-pix_fmt yuv420p"), folder / "a.y4m");
  const std::string deep = ffmpeg("-i " + source + " -strict -1 -pix_fmt yuv420p10le", folder / "deep.y4m");
  EXPECT_EQ(limen_json({"compare", source, deep})["identical"], true);
  const std::string encode = ffmpeg("-i " + deep + " -crf 35", folder / "deep.mp4");
  const Json across = limen_json({"compare", source, encode})["psnr_db"];
  const Json within = limen_json({"compare", deep, encode})["psnr_db"];
  // The peak is the reference's: 255, which is 1020 in 10 bits.
  for (const char* plane : {"y", "cb", "cr"})
    EXPECT_NEAR(across[plane].number(), within[plane].number() - 20 * std::log10(1023 / 1020.0), 1e-4);
}

TEST(Video, AnImpairmentOfChromaLeavesLumaIdentical) {
  const Plan plan = plan_for(R"({"procedure": {"type": "dsis"}, "stimulus": {"type": "media", "chroma_bits": 4,
      "reference": {"type": "dead_leaves", "width": 96, "height": 64}}})");
  EXPECT_EQ(plan.design()->conditions.at(0).psnr_db, kInfinity);
}

TEST(Video, EveryTurnAndMirrorOfTheDisplayMatrixIsShownAsFfmpegShowsIt) {
  const Folder folder;
  const std::string plain =
      contents(ffmpeg(kMovingPattern + std::string("-frames 2 -qp 0 -pix_fmt yuv444p"), folder / "a.mp4"));
  const auto with_matrix = [&](std::array<double, 4> entries) {
    std::string bytes = plain;
    for (std::size_t i = 0; i < 4; ++i) {
      const auto fixed = static_cast<std::uint32_t>(nearest_int(65'536 * entries[i]));
      for (std::size_t byte = 0; byte < 4; ++byte)
        bytes[plain.rfind("tkhd") + 44 + 4 * (i + i / 2) + byte] = static_cast<char>(fixed >> (24 - 8 * byte));
    }
    return folder.put("b.mp4", bytes);
  };
  for (const double first : {1, -1}) {
    for (const double second : {1, -1}) {
      for (const std::array<double, 4>& matrix : {std::array{first, 0.0, 0.0, second}, {0, first, second, 0}}) {
        const std::string path = with_matrix(matrix);
        EXPECT_EQ(limen_json({"compare", ffmpeg("-i " + path, folder / "shown.y4m"), path})["identical"], true)
            << testing::PrintToString(matrix);
      }
    }
  }
  EXPECT_THAT(open_media_file(with_matrix({-1, 0, 0, 1}), {})->info().notes, testing::Contains(HasSubstr("mirrored")));
  EXPECT_THAT(refusal([&] { open_media_file(with_matrix({0.866, 0.5, -0.5, 0.866}), {}); }), HasSubstr("by 30°"));
}

TEST(Video, PixelsThatTheContainerCallsOblongAreNoted) {
  const Folder folder;
  const std::string square = ffmpeg(kMovingPattern, folder / "a.mp4");
  for (const char* name : {"b.mp4", "b.mkv"}) {
    EXPECT_THAT(open_media_file(ffmpeg("-i " + square + " -c copy -aspect 16:9", folder / name), {})->info().notes,
                testing::Contains(HasSubstr("not square (1.33 times")));
  }
}

TEST(Video, JoinedSegmentsPlayOrAreRefusedForTheirTrueCause) {
  const Folder folder;
  const auto joined = [&](const std::string& first, const std::string& second, const std::string& name) {
    return folder.put(name, contents(folder / first) + contents(folder / second));
  };
  ffmpeg(kMovingPattern + std::string("-g 10 -f hls -hls_time 0.4"), folder / "part.m3u8");
  EXPECT_EQ(frames_in(joined("part0.ts", "part1.ts", "whole.ts")), 20);
  ffmpeg(kMovingPattern, folder / "a.ts");
  EXPECT_THAT(refusal([&] { open_media_file(joined("a.ts", "a.ts", "twice.ts"), {}); }),
              AllOf(HasSubstr("joined end to end"), Not(HasSubstr("inside a frame"))));
  ffmpeg(kMovingPattern, folder / "a.h264");
  ffmpeg(kMovingPattern + std::string("-s 64x48"), folder / "b.h264");
  EXPECT_THAT(refusal([&] { open_media_file(joined("a.h264", "b.h264", "ab.h264"), {}); }),
              HasSubstr("size changes from 128x96 to 64x48 near frame 20"));
}

TEST(Video, RawYuvNeedsItsFormatAndThenEqualsItsY4m) {
  const Folder folder;
  const std::string y4m = ffmpeg(kMovingPattern + std::string("-strict -1 -pix_fmt yuv422p10le"), folder / "a.y4m");
  const std::string raw = ffmpeg("-i " + y4m, folder / "a.yuv");
  EXPECT_THAT(refusal([&] { open_media_file(raw, {}); }), HasSubstr("raw.width"));
  const MediaHints hints{.raw_size = {128, 96}, .raw_format = "yuv422p10le", .raw_frame_rate_hz = 25};
  EXPECT_EQ(frames_in(raw, hints), 20);
  EXPECT_EQ(measure_psnr(*open_media_file(y4m, {}), *open_media_file(raw, hints), 20).db[1], kInfinity);
  EXPECT_THAT(refusal([&] { open_media_file(folder.put("cut.yuv", contents(raw).substr(0, 100'000)), hints); }),
              HasSubstr("truncated"));
}

TEST(Video, TruncatedFilesAreRefusedBeforeTheyArePlayed) {
  const Folder folder;
  for (const auto& [name, options] : {std::pair("a.y4m", ""),
                                      {"a.mp4", "-crf 5"},
                                      {"b.mp4", "-crf 5 -movflags +faststart"},
                                      {"a.mkv", "-c:v ffv1"}}) {
    const std::string whole = contents(ffmpeg(kMovingPattern + std::string(options), folder / name));
    EXPECT_THAT(
        refusal([&, cut = folder.put(name, whole.substr(0, whole.size() * 6 / 10))] { open_media_file(cut, {}); }),
        HasSubstr("truncated"))
        << name;
  }
}

TEST(Video, GuessesAndDeinterlacingAreNotedAndHdrIsRefused) {
  const Folder folder;
  const auto made = [&](const std::string& options) { return ffmpeg(kMovingPattern + options, folder / "a.mp4"); };
  EXPECT_THAT(open_media_file(made(""), {})->info().notes, testing::Contains(HasSubstr("BT.601 matrix was guessed")));
  EXPECT_THAT(open_media_file(made("-colorspace bt709 -color_range tv"), {})->info().notes, testing::IsEmpty());
  EXPECT_THAT(open_media_file(made("-flags +ildct+ilme -vf setfield=tff"), {})->info().notes,
              testing::Contains(HasSubstr("deinterlaced")));
  EXPECT_EQ(frames_in(folder / "a.mp4"), 20);
  for (const std::string curve : {"smpte2084", "arib-std-b67"})
    EXPECT_THAT(
        refusal([&] { open_media_file(made(fmt::format("-vf setparams=color_trc={0} -color_trc {0}", curve)), {}); }),
        HasSubstr("HDR"));
}

TEST(Video, APlaylistCannotMakeFfmpegOpenAnotherFile) {
  const Folder folder;
  const std::string clip = ffmpeg(kMovingPattern, folder / "a.ts");
  for (const std::string& playlist : {"ffconcat version 1.0\nfile a.ts\n" + std::string(),
                                      "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + clip + "\n#EXT-X-ENDLIST\n"}) {
    EXPECT_THAT(refusal([&] { open_media_file(folder.put("b.mp4", playlist), {}); }),
                HasSubstr("Playlists are never opened"));
  }
  for (const std::string& name : {"file://" + clip, "concat:" + clip}) {
    EXPECT_THAT(
        refusal([&] {
          plan_for(R"({"stimulus": {"type": "media", "test": ")" + name + R"("}, "procedure": {"type": "acr"}})");
        }),
        testing::AnyOf(HasSubstr("local files only"), HasSubstr("no such file")));
  }
}

TEST(Video, CheckReportsMismatchesAndAFrameRateThatDoesNotDivideTheRefresh) {
  const Folder folder;
  ffmpeg(kMovingPattern, folder / "a.y4m");
  const auto plan_with = [&](const std::string& options) {
    ffmpeg(kMovingPattern + options, folder / "b.y4m");
    return plan_for(
        R"({"stimulus": {"type": "media", "reference": "a.y4m", "test": "b.y4m"}, "procedure": {"type": "dsis"}})",
        nominal_profile(), folder / "p.json");
  };
  EXPECT_THAT(refusal([&] { plan_with("-s 64x48"); }), HasSubstr("size (128x96 against 64x48)"));
  EXPECT_THAT(refusal([&] { plan_with("-frames 12"); }), HasSubstr("length (20 frames against 12)"));
  EXPECT_THAT(refusal([&] { plan_with("-r 50"); }), HasSubstr("frame rate (25 against 50"));
  EXPECT_THAT(plan_with("").paradigm().check_refresh(60), ElementsAre(HasSubstr("does not divide")));
  EXPECT_THAT(plan_with("").paradigm().check_refresh(75), testing::IsEmpty());
}

/// Frames of a generated clip and of its degraded version, as Y'CbCr.
std::array<std::vector<Planes>, 2> degraded(const std::string& keys) {
  const Plan plan = plan_for(
      R"({"procedure": {"type": "acr"}, "stimulus": {"type": "media", "reference": {"type": "dead_leaves", "width": 96, "height": 64, "duration_s": 0.2}, )" +
      keys + "}}");
  std::array<std::vector<Planes>, 2> sides;
  for (const bool is_test : {false, true}) {
    const std::unique_ptr<Clip> clip = open_media(plan.protocol().item(0).stimulus, plan.context(), is_test);
    while (const std::optional<VideoFrame> frame = clip->next())
      sides[static_cast<int>(is_test)].push_back(ycbcr_planes(*frame));
  }
  return sides;
}

double rms_difference(const Image& a, const Image& b) {
  return root_mean_square(make_image(a.size(), [&](int x, int y) { return a.at(x, y) - b.at(x, y); }));
}

TEST(Degradations, EachDoesWhatItsNameSaysAndNoMore) {
  const std::vector<Planes> clean = degraded(R"("luma_bits": 3)")[0];
  const std::vector<Planes> few_bits = degraded(R"("luma_bits": 3)")[1];
  for (const float luma : few_bits[0][0].samples()) ASSERT_NEAR(std::remainder(luma, 1.0 / 7), 0, 1e-4);
  EXPECT_LT(rms_difference(few_bits[0][1], clean[0][1]), 1e-5);
  EXPECT_NEAR(rms_difference(degraded(R"("chroma_bits": 7)")[1][0][2], clean[0][2]), 1 / (127 * std::sqrt(12)), 3e-4);
  EXPECT_NEAR(rms_difference(degraded(R"("noise_sd": 0.02)")[1][0][0], clean[0][0]), 0.02, 0.001);
  EXPECT_LT(root_mean_square(degraded(R"("grey": true)")[1][0][1]), 1e-5);

  const Planes subsampled = degraded(R"("chroma_subsampling": "4:2:2")")[1][0];
  const auto pair_mean = [&](int x) { return (clean[0][1].at(x, 9) + clean[0][1].at(x + 1, 9)) / 2; };
  EXPECT_NEAR(subsampled[1].at(21, 9), 0.75 * pair_mean(20) + 0.25 * pair_mean(22), 1e-4);
  EXPECT_LT(rms_difference(subsampled[0], clean[0][0]), 1e-5);
  EXPECT_GT(rms_difference(degraded(R"("spatial_factor": 4)")[1][0][0], clean[0][0]),
            1.3 * rms_difference(degraded(R"("spatial_factor": 2)")[1][0][0], clean[0][0]));

  const std::vector<Planes> held = degraded(R"("frame_rate_hz": 10)")[1];
  for (int frame = 0; frame < 6; ++frame)
    EXPECT_LT(rms_difference(held.at(frame)[0], clean.at(frame / 3 * 3)[0]), 1e-5);
  const double fine = rms_difference(degraded(R"("band_step": 0.01)")[1][0][0], clean[0][0]);
  EXPECT_NEAR(rms_difference(degraded(R"("band_step": 0.02)")[1][0][0], clean[0][0]) / fine, 2, 0.2);
}

TEST(Pictures, TheTextbookColourHasItsTextbookCodes) {
  const FrameCoding jpeg;
  const Vector3 ycbcr = jpeg.rgb_from_codes().inverse() * ((1 / 255.0) * Vector3(252, 120, 3)) + jpeg.zero_codes();
  for (int c = 0; c < 3; ++c) EXPECT_NEAR(ycbcr[c], Vector3(146, 47, 203)[c], 1);
}

}  // namespace
}  // namespace limen::test
