#include <regex>

#include "stimuli/media.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/siti.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

std::string moving_pattern(const Folder& folder, const std::string& format) {
  return ffmpeg("-f lavfi -i testsrc2=size=160x96:rate=25 -frames 6 -strict -1 -pix_fmt " + format,
                folder / (format + ".y4m"));
}

double number_after(const std::string& text, const std::string& pattern) {
  std::smatch match;
  return std::regex_search(text, match, std::regex(pattern + " *([0-9.]+)")) ? std::stod(match.str(1)) : kMissing;
}

TEST(Ssim, IsWhatTheFfmpegProgramPrints) {
  const Folder folder;
  for (const char* format : {"yuv420p", "yuv444p10le"}) {
    const std::string source = moving_pattern(folder, format);
    const std::string encode = ffmpeg("-i " + source + " -crf 40", folder / (format + std::string(".mp4")));
    const std::string said =
        run_tool({"ffmpeg", "-nostdin", "-i", encode, "-i", source, "-lavfi", "ssim", "-f", "null", "-"});
    const Json ssim = limen_json({"compare", source, encode})["ssim"];
    for (const auto& [key, label] : {std::pair{"y", "SSIM Y:"}, {"cb", " U:"}, {"cr", " V:"}, {"all", "All:"}})
      EXPECT_NEAR(ssim[key].number(), number_after(said, label), 2e-6) << format << key;
    EXPECT_EQ(limen_json({"compare", source, source})["ssim"]["all"], 1);
  }
}

TEST(Ssim, ComparesOtherDepthsAndPictures) {
  const Folder folder;
  const std::string source = moving_pattern(folder, "yuv420p");
  const std::string encode = ffmpeg("-i " + source + " -crf 40", folder / "8.mp4");
  const std::string deeper = ffmpeg("-i " + encode + " -strict -1 -pix_fmt yuv420p10le", folder / "10.y4m");
  EXPECT_NEAR(limen_json({"compare", source, deeper})["ssim"]["y"].number(),
              limen_json({"compare", source, encode})["ssim"]["y"].number(), 1e-3);
  // Of two flat pictures only the means count.
  const auto flat = [&](int code, int side) {
    return folder.put(fmt::format("{}.pgm", code),
                      fmt::format("P5 {0} {0} 255\n", side) + std::string(side * 1UL * side, static_cast<char>(code)));
  };
  EXPECT_NEAR(limen_json({"compare", flat(100, 32), flat(50, 32)})["ssim"]["y"].number(),
              2.0 * 100 * 50 / (100 * 100 + 50 * 50), 1e-3);
  EXPECT_TRUE(limen_json({"compare", flat(100, 4), flat(50, 4)})["ssim"]["y"].is_null());
}

TEST(Siti, IsWhatTheFfmpegProgramPrintsAndDoesNotGrowWithTheDepth) {
  const Folder folder;
  const auto checked = [&](const std::string& clip) {
    const std::string protocol = fmt::format(
        R"({{"stimulus": {{"type": "media", "reference": "{}", "luma_bits": 3}}, "procedure": {{"type": "acr"}}}})",
        clip);
    return limen_json({"check", folder.put("p.json", protocol), "--display", "nominal"})["conditions"].items().at(0);
  };
  const std::string source = moving_pattern(folder, "yuv420p");
  const std::string said =
      run_tool({"ffmpeg", "-nostdin", "-i", source, "-vf", "siti=print_summary=1", "-f", "null", "-"});
  const Json row = checked(source);
  const Json deeper = checked(ffmpeg("-i " + source + " -strict -1 -pix_fmt yuv420p10le", folder / "10.y4m"));
  for (const auto& [key, heading] :
       {std::pair{"source_si", "Spatial Information:"}, {"source_ti", "Temporal Information:"}}) {
    EXPECT_NEAR(row[key].number(), number_after(said.substr(said.rfind(heading)), "Max:"), 0.01) << key;
    EXPECT_NEAR(deeper[key].number() / row[key].number(), 1, 0.01) << key;
  }
  const std::unique_ptr<Clip> clip = open_media_file(source, {});
  EXPECT_EQ(measure_siti(*clip, 3.5 * clip->info().size.width * clip->info().size.height).cut_at_frames, 3);
  EXPECT_TRUE(checked(ffmpeg("-i " + source + " -frames 1", folder / "still.png"))["source_ti"].is_null());
}

TEST(Crop, KeepsTheCodesThatFfmpegsCropKeeps) {
  const Folder folder;
  const auto plan_with = [&](const std::string& clip, const std::string& crop) {
    return plan_for(
        fmt::format(R"({{"stimulus": {{"type": "media", "test": "{}", "crop": {}}}, "procedure": {{"type": "acr"}}}})",
                    clip, crop));
  };
  for (const char* format : {"yuv420p", "yuv422p10le"}) {
    const std::string source = moving_pattern(folder, format);
    for (const auto& [crop, filter] : {std::pair{R"({"x": 6, "y": 10, "width": 50, "height": 20})", "50:20:6:10"},
                                       {R"({"width": 62})", "62:96:48:0"}}) {
      const Plan plan = plan_with(source, crop);
      const auto cut = open_media_file(
          ffmpeg(fmt::format("-y -i {} -strict -1 -vf crop={}", source, filter), folder / "cut.y4m"), {});
      EXPECT_EQ(hash_of(open_media(plan.protocol().item(0).stimulus, plan.context(), true)->first_frame(), 0),
                hash_of(cut->first_frame(), 0));
    }
    EXPECT_THAT(refusal([&] { plan_with(source, R"({"x": 3, "width": 8})"); }),
                HasSubstr("crop.x: this clip has a chroma sample"));
    EXPECT_THAT(refusal([&] { plan_with(source, R"({"y": 90, "height": 8})"); }),
                HasSubstr("ends at pixel 98, and the picture at 96"));
  }
}

}  // namespace
}  // namespace limen::test
