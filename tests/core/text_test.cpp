#include "core/formats/csv_writer.h"
#include "core/name_checks.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

TEST(Text, UsersTextStaysTextInHtmlAndFileNames) {
  EXPECT_EQ(escape_html("<b a=\"1\">&'"), "&lt;b a=&quot;1&quot;&gt;&amp;&#39;");
  EXPECT_EQ(safe_file_name("../../etc/passwd"), "etc_passwd");
  EXPECT_EQ(safe_file_name("-rf `x` Иванова 王"), "rf_x_Иванова_王");
  EXPECT_EQ(safe_file_name(".."), "unnamed");
  EXPECT_EQ(printable("a\x1b[2Jb"), "a [2Jb");
}

TEST(Text, CsvDefusesFormulasAndIsMarkedForExcelOnlyWhenItMustBe) {
  CsvWriter plain({"a", "b"});
  plain.add_row({"=1+1", -2.5});
  plain.add_row({"x,\"y\"", {}});
  EXPECT_EQ(std::move(plain).finish(), "a,b\n'=1+1,-2.5\n\"x,\"\"y\"\"\",\n");
  EXPECT_EQ(CsvWriter({"é"}).finish(), "\uFEFFé\n");
}

TEST(Text, NamesThatAreProbablySlipsArePointedOut) {
  EXPECT_THAT(doubtful_names({"p01", "P01.", "Zoë", "Zoe\u0308", "Mean", "王", "李"}, "observer"),
              ElementsAre(HasSubstr("\"P01.\" is counted apart from \"p01\""), HasSubstr("from \"Zoë\""),
                          HasSubstr("looks like a summary")));
}

TEST(Text, SuggestsTheNearestName) {
  EXPECT_EQ(suggestion("size_degs", {"edge_deg", "size_deg"}), " Did you mean \"size_deg\"?");
  EXPECT_EQ(suggestion("zzz", {"one", "two"}), " Choose from: one; two.");
}

}  // namespace
}  // namespace limen::test
