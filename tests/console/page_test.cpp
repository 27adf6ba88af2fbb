#include "tests/support/programs.h"

namespace limen::test {
namespace {

void check_in_chromium(const std::string& check, const Strings& environment = {}) {
  for (const char* program : {"chromium", "chromedriver"}) skip_without(program);
  const Folder folder;
  EXPECT_THAT(
      run_tool({kPython, "-B", source_path("tests/console/page_checks.py"), build_path("limen"), folder.path(), check},
               environment),
      testing::EndsWith("passed\n"));
}

TEST(Page, AMistakeIsShownAtItsLineUntilItIsMended) { check_in_chromium("edit"); }

TEST(Page, ALiveRunsTrialsAppearAndMissedEasyOnesAreWarnedOf) {
  const Xvfb server;
  check_in_chromium("live", server.environment());
}

TEST(Page, ATornLineAndADamagedJournalStopNothingAndResultsWaitToBeAskedFor) { check_in_chromium("torn"); }
TEST(Page, IdsAndTitlesFullOfMarkupStayText) { check_in_chromium("markup"); }
TEST(Page, RequestsWithNoTokenAnotherHostOrAPathOutsideAreRefused) { check_in_chromium("refusals"); }
TEST(Page, ReportsOpenWithTheFindingAndFitThePage) { check_in_chromium("reports"); }

}  // namespace
}  // namespace limen::test
