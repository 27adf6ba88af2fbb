#include <set>

#include "tests/support/support.h"

namespace limen::test {
namespace {

TEST(Twins, EveryTestThatSkipsWithoutDataHasOneThatDoesNot) {
  std::set<std::string> skipping;
  std::set<std::string> running;
  for (const std::string& path : files_below(source_path("tests"), ".cpp")) {
    std::string test;
    for (const std::string& line : split(contents(path), '\n')) {
      if (line.starts_with("TEST")) running.insert(test = line.substr(0, line.find(')')));
      if (!trim(line).starts_with("SKIP_WITHOUT_DATA")) continue;
      running.erase(test);
      skipping.insert(test);
    }
  }
  ASSERT_FALSE(skipping.empty());
  for (const std::string& test : skipping) {
    EXPECT_TRUE(running.contains(replace_all(test, "OnThirdPartyData", "OnGeneratedData")))
        << test << "): end its name with OnThirdPartyData, and add a twin whose name ends with OnGeneratedData.";
  }
}

}  // namespace
}  // namespace limen::test
