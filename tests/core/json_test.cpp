#include "core/formats/json_io.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

std::string typed_error(std::string_view text) {
  return refusal([&] { parse_typed_json(text, "p.json"); });
}

TEST(Json, KeepsLinesAndOrderAndAllowsComments) {
  const Json parsed = json("{\n // a note\n \"b\": 1,\n /* another */ \"a\": [2,\n 3.5]\n}");
  EXPECT_THAT(parsed.keys(), ElementsAre("b", "a"));
  EXPECT_EQ(parsed["b"].line(), 3);
  EXPECT_EQ(parsed["a"].items()[1].line(), 5);
  EXPECT_EQ(parsed.dump(), R"({"b":1,"a":[2,3.5]})");
}

TEST(Json, NumbersSurviveARoundTrip) {
  for (const double value : {0.1, 1e-300, 9007199254740991.0, -2.5e17, 0.16 / 3})
    EXPECT_EQ(json(Json(value).dump()).number(), value);
  EXPECT_EQ(Json(kMissing).dump(), "null");
}

TEST(Json, TypingSlipsGetALineAColumnAndACause) {
  EXPECT_THAT(typed_error("{\n  \"a\": 1,\n}"), HasSubstr("p.json:2:9: a trailing comma"));
  EXPECT_THAT(typed_error("{\n  “a”: 1\n}"), HasSubstr("p.json:2:3: a curly quote"));
  EXPECT_THAT(typed_error("{\n  \"a\": \"b”,\n \"c\": 1}"), HasSubstr("p.json:2:10: a curly quote"));
  EXPECT_THAT(typed_error("{\"a\": 1,\n \"a\": 2}"), HasSubstr("p.json:2:2: the key \"a\" is repeated"));
  EXPECT_THAT(typed_error(R"({"texture": "C:\Users\g.png"})"), HasSubstr("p.json:1:16: a single backslash"));
  EXPECT_THAT(typed_error(R"({"texture": "C:\users\g.png"})"), HasSubstr("backslash"));
  EXPECT_THAT(typed_error(R"({"texture": "pictures\new.png"})"), HasSubstr("p.json:1:22: a single backslash"));
  EXPECT_THAT(typed_error("{\"a\": [1"), HasSubstr("ends early"));
  EXPECT_THAT(typed_error(" \n"), HasSubstr("empty"));
  EXPECT_EQ(typed_error(R"({"instructions": "Look.\nThen answer."})"), "no refusal");
}

TEST(Json, RefusesDeepNestingAndHugeFiles) {
  EXPECT_THAT(typed_error(std::string(100'000, '[')), HasSubstr("limit of 32 levels"));
  const Folder folder;
  EXPECT_THAT(refusal([&] { read_json_file(folder.put("big.json", std::string(9 << 20, ' '))); }),
              HasSubstr("over the limit of 8 MiB"));
  EXPECT_THAT(refusal([] { read_json_file("/dev/zero"); }), HasSubstr("a regular file is needed"));
}

}  // namespace
}  // namespace limen::test
