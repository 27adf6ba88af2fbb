#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

TEST(Commands, BadInputGivesStatusTwoAMessageAndOneJsonDocument) {
  const Folder folder;
  for (const auto& [arguments, expected] : std::vector<std::pair<std::string, std::string>>{
           {"check " + folder.put("a.json", "{\n \"stimulus\": {,}}") + " --display nominal", "a.json:2:15: "},
           {"check " + folder.put("b.json", R"({"stimulus": {"size_degs": 2}})") + " --display nominal",
            "Did you mean \"size_deg\"?"},
           {"check " + folder / "absent.json" + " --display nominal", "absent.json: no such file"},
           {"check " + folder / "b.json", "--display is required"},
           {"analyse x", "Did you mean \"analyze\"?"},
           {"analyze " + folder.path(), "holds no journal"},
           {"new maskng " + folder / "x", "Did you mean \"masking\"?"},
           {"calibrate predict nominal 0 2 0", "G: 2 is not allowed"},
           {"fit x.csv --guess 0.5 --lapse lots", "--lapse"}}) {
    const Finished run = run_limen(words(arguments + " --json"));
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_THAT(run.err, HasSubstr(expected));
    EXPECT_THAT(run.document()["error"].text(), HasSubstr(expected));
  }
}

TEST(Commands, EveryHelpHasAnExample) {
  for (const std::string& command :
       split(",new,check,predict,preview,serve,run,resume,replay,simulate,power,amend,analyze,export,fit,scores,scale,"
             "metrics,"
             "compare,quantise,model fit,describe,calibrate,calibrate measure,calibrate fit,calibrate "
             "predict,calibrate verify,calibrate audit,calibrate isoluminance",
             ',')) {
    EXPECT_THAT(run_limen(words(command + " --help")).out, HasSubstr("Example:\n  limen " + command));
  }
}

TEST(Commands, PreviewWritesWhatNumpyAndPillowReadAsTheSameLight) {
  const Folder folder;
  limen_json({"new", "masking", folder.path()});
  const Json preview = limen_json({"preview", folder / "protocol.json", "--display", "nominal", "--condition", "masked",
                                   "--level", "0.2", "--out", folder / "out"});
  EXPECT_NEAR(preview["pixels_per_degree"].number(), 113.1, 0.01);
  const std::string worst = run_tool({kPython, "-c", R"(
import json, sys, numpy as np
from PIL import Image
screen = np.asarray(Image.open(sys.argv[1] + '/screen.png')) / 255
light = np.where(screen <= 0.04045, screen / 12.92, ((screen + 0.055) / 1.055) ** 2.4)
print(max(np.abs(light[p['y']:p['y'] + p['height'], p['x']:p['x'] + p['width']] - np.load(sys.argv[1] + ('/test.npy' if p['slot'] == 'A' else '/reference.npy'))).max()
          for p in json.loads(sys.argv[2]))))",
                                      folder / "out", preview["patches"].dump()});
  EXPECT_LT(parse_number(trim(worst)).value(), 0.005);  // One code.
}

TEST(Commands, UsersTextStaysTextInReportsFiguresCsvAndFileNames) {
  const Folder folder;
  const Strings names{"<script>alert(1)</script>", "`touch " + folder / "ran" + "`", "=cmd|'/C'!A0 \"q\" 50%s",
                      "../../Иванова_王 {/Bold x}^2 \\"};
  Json conditions = Json::array();
  for (int i = 0; i < 4; ++i) conditions.push(Json::object({{"name", names[i]}, {"masker.contrast", 0.01 * i}}));
  const std::string protocol = folder.put(
      "p.json", json(grating_protocol("{}", "{}")).set("conditions", conditions).set("title", names[0]).dump());
  const Json simulated = limen_json({"simulate", protocol, "--display", "nominal", "--model",
                                     folder.put("m.json", every_design()[0].model), "--out", folder / "runs"});
  const std::string journal = folder.put(
      "runs/a.jsonl", replace_all(contents(simulated["journals"].items()[0].text()), "simulated-01", "../<i>Иванова"));
  const Json report = limen_json({"analyze", journal, "--out", folder / "out"}, {"LC_ALL=de_DE.UTF-8"});
  EXPECT_EQ(report["thresholds"].items()[2]["condition"], names[2]);
  const std::string html = contents(folder / "out/report.html");
  EXPECT_THAT(
      replace_all(html, "src=\"data:image/png;", ""),
      AllOf(Not(HasSubstr("<script")), Not(HasSubstr("<i>")), Not(HasSubstr("no figures")), Not(HasSubstr("src="))));
  EXPECT_THAT(contents(folder / "out/thresholds.svg"),
              AllOf(HasSubstr("&lt;script&gt;"), HasSubstr("Иванова_王 {/Bold x}^2"), HasSubstr("50%s")));
  run_tool({kPython, "-c", "import sys, xml.dom.minidom; xml.dom.minidom.parse(sys.argv[1])",
            folder / "out/tracks_i_Иванова.svg"});
  EXPECT_THAT(contents(folder / "out/thresholds.csv"), AllOf(testing::StartsWith("\uFEFF"), HasSubstr("\"'=cmd|")));
  EXPECT_FALSE(path_exists(folder / "ran"));
}

TEST(Commands, AReportWithoutGnuplotStillHasItsTablesAndSaysWhy) {
  if (built_in_conda_environment()) GTEST_SKIP() << "This build finds its own gnuplot, whatever PATH is.";
  const Folder folder;
  Process scores({"env", "PATH=/nonexistent", build_path("limen"), "scores", folder.put("v.csv", "1,2\n3,5\n"), "--out",
                  folder / "out"});
  EXPECT_EQ(scores.wait().status, 0);
  EXPECT_THAT(contents(folder / "out/report.html"), AllOf(HasSubstr("cannot start gnuplot"), HasSubstr("<table>")));
}

}  // namespace
}  // namespace limen::test
