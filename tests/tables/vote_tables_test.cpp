#include "core/random.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

Json scored(std::string_view table, const std::string& options = "") {
  const Finished finished = run_on_table("scores", table, options);
  EXPECT_EQ(finished.status, 0) << finished.err;
  return finished.document();
}

std::vector<double> mos_of(std::string_view table, const std::string& options = "") {
  return rounded_column(scored(table, options)["stimuli"], "mos");
}

std::string scores_refusal(std::string_view table, const std::string& options = "") {
  const Finished finished = run_on_table("scores", table, options);
  EXPECT_EQ(finished.status, 2) << table;
  return finished.err;
}

TEST(VoteTables, HeadersIndexesAndIdsThatAreNumbersAreNotVotes) {
  EXPECT_THAT(mos_of(",0,1,2,3\n0,4,5,4,3\n1,2,1,2,2\n2,3,3,4,3\n"), ElementsAre(4, 1.75, 3.25));
  EXPECT_THAT(mos_of("PVS_id,s1,s2,s3\n1001,4,5,4\n1002,2,1,2\n1003,3,3,4\n"), ElementsAre(4.333, 1.667, 3.333));
  EXPECT_THAT(mos_of("Unnamed: 0,clip,s1,s2\n0,a,4,5\n1,b,2,1\n"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(mos_of("\"\",\"V1\",\"V2\"\n\"1\",4,5\n\"2\",2,1\n"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(mos_of("video,bitrate,s1,s2,MOS,CI\na,4000,4,5,4.5,0.98\nb,200,2,1,1.5,0.98\n"), ElementsAre(4.5, 1.5));
}

TEST(VoteTables, LongTablesAreKnownByOtherToolsHeadings) {
  EXPECT_THAT(mos_of("clip,worker,grade\na,1,4\na,2,5\nb,1,2\nb,2,1\n"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(mos_of("rating,rating_type,user_ID,video_name\n4,radio,1,a\n5,radio,2,a\n2,radio,1,b\n1,radio,2,b\n"),
              ElementsAre(4.5, 1.5));
}

TEST(VoteTables, ALongTableWithUnknownHeadingsIsRefusedUntilItsColumnsAreNamed) {
  const std::string table = "film,kto,ocena\na,1,4\na,2,5\nb,1,2\nb,2,1\n";
  EXPECT_THAT(scores_refusal(table), HasSubstr("--columns observer="));
  EXPECT_THAT(mos_of(table, "--columns stimulus=film,observer=kto,score=3"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(scores_refusal(table, "--columns score=ocean"), HasSubstr("film, kto, ocena"));
}

TEST(VoteTables, BareMatricesKeepEveryRowAndTheirRepetitions) {
  EXPECT_THAT(mos_of("5,4,4,5\n2,1,2,2\n3,3,4,3\n,\n4,4,5,4\n2,2,1,2\n3,2,4,3\n"), ElementsAre(4.375, 1.75, 3.125));
  std::string named;
  for (int clip = 1; clip <= 12; ++clip)
    named += fmt::format("clip{:02},{}.5,{}.5,{}\n", clip, 5 * clip, 5 * clip + 2, 5 * clip);
  const Json stimuli = scored(named)["stimuli"];
  EXPECT_EQ(stimuli.size(), 12);
  EXPECT_NEAR(row_with(stimuli, "stimulus", "clip01")["mos"].number(), 6, 1e-9);
}

TEST(VoteTables, VqegsSheetsHaveASpacerAndAMarkForAMissingVote) {
  EXPECT_THAT(mos_of("File_Name,HRC,,1,2\na,high,,4,5\nb,low,,2,1\n"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(mos_of("Experiment,SRC Num,HRC Num,File,1,2,3\n1,1,0,a.avi,5,4,-9999\n1,1,7,b.avi,2,1,3\n"),
              ElementsAre(4.5, 2));
}

TEST(VoteTables, TransposedTablesAreKnownByTheirFirstHeadingOrByAnOption) {
  EXPECT_THAT(mos_of("subject,a,b\nS1,4,2\nS2,5,1\nmean,4.5,1.5\n"), ElementsAre(4.5, 1.5));
  EXPECT_THAT(mos_of("4,2,3\n5,1,3\n", "--layout transposed"), ElementsAre(4.5, 1.5, 3));
}

TEST(VoteTables, VotesOffTheScaleAreNamedByTheirCells) {
  const std::string table = "stimulus,a,b,c\nx,4,-1,4\ny,2,1,999\nz,3,3,4\n";
  EXPECT_THAT(scores_refusal(table), AllOf(HasSubstr(":2: column \"b\": -1"), HasSubstr(":3: column \"c\": 999")));
  EXPECT_THAT(mos_of(table, "--missing=-1,999"), ElementsAre(4, 1.5, 3.333));
  const std::string zero = "stimulus,a,b,c\nx,5,0,4\ny,2,1,3\n";
  EXPECT_THAT(scores_refusal(zero), AllOf(HasSubstr(":2: column \"b\": 0"), HasSubstr("--missing 0")));
  EXPECT_THAT(mos_of(zero, "--missing 0"), ElementsAre(4.5, 2));
  EXPECT_THAT(mos_of(zero, "--scale 0:5"), ElementsAre(3, 2));
  EXPECT_THAT(scores_refusal(zero, "--scale 0:4"), HasSubstr(":2: column \"a\": 5"));
  EXPECT_THAT(mos_of("stimulus,a,b\nx,-3,-1\ny,0,2\n"), ElementsAre(-2, 1));
}

TEST(VoteTables, AGroupingColumnIsNeverPooledInSilence) {
  const std::string table = "stimulus,context,subject,rating\nx,pc,S1,5\nx,pc,S2,5\nx,mobile,S1,3\nx,mobile,S2,2\n";
  EXPECT_THAT(scored(table)["warnings"].dump(), HasSubstr("--by context"));
  const Json apart = scored(table, "--by context");
  EXPECT_EQ(apart["warnings"].size(), 0);
  EXPECT_EQ(row_with(apart["stimuli"], "context", "pc")["mos"], 5);
  EXPECT_EQ(row_with(apart["stimuli"], "context", "mobile")["mos"], 2.5);
  EXPECT_THAT(mos_of(table, "--where context=mobile"), ElementsAre(2.5));
  EXPECT_THAT(mos_of(table, "--where context!=mobile"), ElementsAre(5));
  EXPECT_THAT(scores_refusal(table, "--where context=tv"), HasSubstr("mobile"));
}

TEST(VoteTables, HowATableWasReadIsPrintedAndItsOwnColumnsAreKept) {
  const Finished finished = run_on_table("scores", "video,codec,s1,s2\na,av1,4,5\nb,hevc,2,1\n");
  EXPECT_THAT(finished.err, HasSubstr(R"(stimulus: "video"; about the stimulus: "codec"; votes: "s1", "s2")"));
  EXPECT_EQ(row_with(finished.document()["stimuli"], "codec", "hevc")["mos"], 1.5);
}

TEST(VoteTables, AnObserverWhoAlwaysVotesTheSameFailsPearsonScreening) {
  Random random(4, "flat voter");
  std::string table = "stimulus,P1,P2,P3,P4,P5,P6,P7,P8\n";
  for (int clip = 0; clip < 12; ++clip) {
    table += fmt::format("clip{}", clip);
    for (int observer = 0; observer < 7; ++observer) table += fmt::format(",{}", 1 + clip / 3 + random.below(2));
    table += ",3\n";
  }
  const Json observers = scored(table, "--screening pearson")["observers"];
  for (const Json& row : observers.items()) EXPECT_EQ(row["rejected"], row["observer"] == "P8") << row.dump();
}

}  // namespace
}  // namespace limen::test
