#include "tests/support/tables.h"

namespace limen::test {
namespace {

/// Of 40 trials at the levels 1 to 4.
constexpr std::array kCorrectOfForty{21, 26, 34, 39};

Json fitted(std::string_view table, const std::string& options = "") {
  const Finished finished = run_on_table("fit", table, "--guess 0.5 " + options);
  EXPECT_EQ(finished.status, 0) << finished.err;
  return finished.document();
}

/// `row` is a format with the level, the number correct and the number of trials.
std::string blocks(const std::string& header, const std::string& row) {
  std::string table = header;
  for (int i = 0; i < 4; ++i) table += fmt::format(fmt::runtime(row), i + 1, kCorrectOfForty[i], 40);
  return table;
}

/// `row` is a format with the level, 1 or 0, and the trial's number.
std::string single_trials(const std::string& header, const std::string& row) {
  std::string table = header;
  for (int trial = 0; trial < 160; ++trial)
    table += fmt::format(fmt::runtime(row), trial % 4 + 1, trial / 4 < kCorrectOfForty[trial % 4] ? 1 : 0, trial);
  return table;
}

void expect_the_plain_fit(std::string_view table, const std::string& options = "") {
  static const Json plain = fitted(blocks("level,correct,trials\n", "{},{},{}\n"))["conditions"].items().at(0);
  const Json conditions = fitted(table, options)["conditions"];
  ASSERT_EQ(conditions.size(), 1) << table;
  for (const char* key : {"threshold", "slope", "trials"}) {
    ASSERT_TRUE(plain[key].is_number()) << key;
    EXPECT_EQ(conditions.items()[0][key], plain[key]) << table;
  }
}

std::string psychopy_screens(const std::string& cell) {
  std::string cells;
  for (int screen = 0; screen < 20; ++screen) cells += fmt::format(fmt::runtime(cell), screen);
  return cells;
}

TEST(CountTables, PsignifitsMatrixAndNumpysHeaderAreRead) {
  expect_the_plain_fit(blocks("", "{},{},{}\n"));
  expect_the_plain_fit(blocks("# level correct trials\n", "{}.000000000000000000e+00 {} {}\n"));
  expect_the_plain_fit(blocks(",level (dB),nCorrect,nTotal\n", "{0},{0},{1},{2}\n"));
  expect_the_plain_fit("1 0.525 40\n2 0.65 40\n3 0.85 40\n4 0.975 40\n");
}

TEST(CountTables, PsychopysHeadingsAndMarksForNoValueAreKnown) {
  const std::string header =
      "\xEF\xBB\xBF" + psychopy_screens("screen{}.started,") + "trials.thisN,trials.intensity,key_resp.corr,\n";
  expect_the_plain_fit(
      single_trials(header + psychopy_screens("{}.5,") + ",,,\n", psychopy_screens(",") + "{2},{0},{1},\n"));
  const std::string dashes = single_trials("level,correct\n", "{},{}\n") + "3,--\n2,None\n";
  expect_the_plain_fit(dashes);
  EXPECT_THAT(run_on_table("fit", dashes, "--guess 0.5").err, HasSubstr("left out 2 rows with a missing value"));
}

TEST(CountTables, UnknownHeadingsAreAllListedWithTheOptionThatNamesThem) {
  const std::string table =
      single_trials(psychopy_screens("screen{}.started,") + "Kontrast,richtig\n", psychopy_screens(",") + "{},{}\n");
  EXPECT_THAT(run_on_table("fit", table, "--guess 0.5").err,
              AllOf(HasSubstr("--columns level="), HasSubstr("Kontrast, richtig")));
  expect_the_plain_fit(table, "--columns level=Kontrast,correct=richtig");
}

TEST(CountTables, AColumnThatNumbersTrialsIsNotTakenToCountThem) {
  const std::string table = single_trials("trials,level,correct\n", "{2},{0},{1}\n");
  EXPECT_THAT(run_on_table("fit", table, "--guess 0.5").err, HasSubstr("--columns ignore=trials"));
  expect_the_plain_fit(table, "--columns ignore=trials");
}

TEST(CountTables, ParticipantsAreKeptApartAndOtherGroupsAreNamed) {
  const auto two_groups = [](const std::string& heading) {
    return blocks(heading + ",level,correct,trials\n", "A,{},{},{}\n") + blocks("", "B,{}0,{},{}\n");
  };
  const auto expect_tenfold = [](const Json& conditions) {
    ASSERT_EQ(conditions.size(), 2);
    EXPECT_NEAR(conditions.items()[1]["threshold"].number() / conditions.items()[0]["threshold"].number(), 10, 1e-3);
  };
  expect_tenfold(fitted(two_groups("participant"))["conditions"]);
  EXPECT_THAT(fitted(two_groups("eye"))["warnings"].dump(), HasSubstr("--by eye"));
  expect_tenfold(fitted(two_groups("eye"), "--by eye")["conditions"]);
  expect_the_plain_fit(two_groups("eye"), "--where eye=A");
}

TEST(CountTables, AMatlabFileIsNamedForWhatItIs) {
  const std::string file =
      fmt::format("{:<124}", "MATLAB 5.0 MAT-file, Platform: GLNXA64") + std::string("\0\1IM\17\0\0\0", 8);
  const Finished finished = run_on_table("fit", file, "--guess 0.5");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("MATLAB"), Not(HasSubstr("UTF-8"))));
}

}  // namespace
}  // namespace limen::test
