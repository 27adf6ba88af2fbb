#include "tables/table.h"

#include "core/encoding.h"
#include "core/random.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

Table table_of(const std::string& bytes) { return {bytes, "t.csv", {"name", "level"}}; }

std::string as_utf16(const std::string& text, bool big_endian, bool marked) {
  std::string bytes;
  for (const char32_t point : code_points((marked ? "\uFEFF" : "") + text)) {
    bytes += {static_cast<char>(big_endian ? point >> 8 : point), static_cast<char>(big_endian ? point : point >> 8)};
  }
  return bytes;
}

TEST(Table, EveryWayOfSavingGivesTheSameValues) {
  const std::string clean = "name,level\ncafé,0.5\nb,\nc,-12.25\n";
  for (const std::string& saved :
       Strings{clean, "\uFEFF" + clean, as_utf16(clean, false, true), as_utf16(clean, true, true),
               as_utf16(clean, false, false), replace_all(clean, "é", "\xE9"), replace_all(clean, "\n", "\r\n"),
               replace_all(clean, "\n", "\r"), "name;level\ncafé;0,5\nb;NA\nc;-12,25",
               "name\tlevel\ncafé\t0,5\nb\tnan\nc\t−12,25\n", "name   level\n café  0.5\nb NA \nc\t-12.25\n",
               "name level\ncafé 0,5\nb NA\nc -12,25\n", "sep=|\nname|level\ncafé|.5\nb|\nc|-1.225e1\n",
               "My study, spring\n\n\"Level (deg)\",\" NAME \"\n\"0,5\",café\n,\n#N/A,b\n\"-12,25\",c\n\n",
               "A title;\nname;level;\ncafé;0.5;\nb;;\nc;-12.25;\n"}) {
    SCOPED_TRACE(saved);
    ASSERT_EQ(refusal([&] { table_of(saved); }), "no refusal");
    const Table table = table_of(saved);
    const std::size_t level = table.column({"level"});
    ASSERT_EQ(table.row_count(), 3);
    EXPECT_EQ(table.text(0, table.column({"name"})), "café");
    EXPECT_EQ(table.number(0, level), 0.5);
    EXPECT_FALSE(table.optional_number(1, level));
    EXPECT_EQ(table.number(2, level), -12.25);
  }
}

TEST(Table, WhatIsAmbiguousOrBrokenIsNamed) {
  const auto error = [](const std::string& text) { return refusal([&] { table_of(text).number(0, 1); }); };
  EXPECT_THAT(error("name,level\na,\"1,234\"\nb,0.5\n"),
              AllOf(HasSubstr("t.csv:2: column \"level\""), HasSubstr("ambiguous")));
  EXPECT_THAT(error("name;level\na;1.234\nb;0,5\n"), HasSubstr("ambiguous"));
  EXPECT_THAT(error("name,level\na,1\nb,0,5\nc,2\n"), AllOf(HasSubstr("t.csv:3"), HasSubstr("decimal comma")));
  EXPECT_THAT(error("name,level\na,1\nb\nc,2\n"), HasSubstr("t.csv:3: this row has 1 cell"));
  EXPECT_THAT(error("name,level\n\"a,1\n"), HasSubstr("never closes"));
  EXPECT_THAT(error("name,level\na,high\n"), HasSubstr("\"high\" is not a number"));
  EXPECT_THAT(error("PK\x03\x04 and so on"), HasSubstr("workbook"));
  EXPECT_THAT(error(""), HasSubstr("empty"));
}

TEST(Table, PropertyRandomTablesComeBackInAnyDialect) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed, "tables");
    const std::string separator = Strings{",", ";", "\t"}[random.below(3)];
    const bool commas = random.chance(0.5);
    Strings names;
    std::vector<double> levels;
    std::string text = "name" + separator + "level\n";
    for (int row = 0; row <= seed % 20; ++row) {
      names.emplace_back("n");
      for (int i = random.below(6); i > 0; --i)
        names.back() += Strings{",", ";", "\"", " ", "é", "\n", "中"}[random.below(7)] + "x";
      levels.push_back(std::round(random.uniform(-1e4, 1e4)) / 100);
      const std::string number = fmt::format("{:.2f}", levels.back());
      text += fmt::format("\"{}\"{}\"{}\"\n", replace_all(names.back(), "\"", "\"\""), separator,
                          commas ? replace_all(number, ".", ",") : number);
    }
    const Table table = table_of(random.chance(0.3) ? as_utf16(text, false, true) : text);
    ASSERT_EQ(table.row_count(), names.size()) << text;
    for (std::size_t row = 0; row < names.size(); ++row) {
      EXPECT_EQ(table.text(row, 0), names[row]);
      EXPECT_EQ(table.number(row, 1), levels[row]);
    }
  }
}

}  // namespace
}  // namespace limen::test
