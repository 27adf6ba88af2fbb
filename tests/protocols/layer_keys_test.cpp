#include "protocols/protocol.h"
#include "protocols/schema.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

constexpr std::string_view kMaskedEdge = R"("stimulus": {"type": "layers", "window": "none", "layers": {
    "edge": {"type": "edge", "in": "test"}, "Pink-noise": {"type": "array", "file": "noise.npy", "contrast": 0.2}}})";

std::string masked_edge(std::string_view more) { return fmt::format("{{{}, {}}}", kMaskedEdge, more); }

TEST(LayerKeys, AConditionWithoutTheLayersThatAreInBothIsTheBaseline) {
  const Protocol protocol = parse_protocol(json(masked_edge(R"("vary": {
      "layers.Pink-noise.contrast": [0, 0.1], "layers.Pink-noise.file": ["a.npy", "b.npy"]})")),
                                           "protocol.json");
  EXPECT_EQ(protocol.stimulus->default_track, "layers.edge.contrast");
  ASSERT_EQ(protocol.conditions.size(), 3);
  EXPECT_EQ(protocol.conditions[0].name, "layers.Pink-noise.contrast=0");
  EXPECT_EQ(protocol.conditions[0].stimulus.text("layers.Pink-noise.file"), "noise.npy");
  EXPECT_EQ(protocol.conditions[2].stimulus.text("layers.Pink-noise.file"), "b.npy");
  EXPECT_EQ(protocol.conditions[2].baseline, protocol.conditions[0].name);
}

TEST(LayerKeys, DottedAndNestedKeysAreTheSame) {
  const auto stimulus = [](const std::string& keys) {
    return parse_protocol(json(R"({"stimulus": {"type": "layers", )" + keys + "}}"), "p.json")
        .conditions[0]
        .stimulus.to_json();
  };
  const Json nested = stimulus(R"("layers": {"a": {"type": "blob", "in": "test", "x_deg": 1}})");
  EXPECT_EQ(nested["layers.a.x_deg"], 1);
  EXPECT_EQ(stimulus(R"("layers.a.x_deg": 1, "layers.a": {"type": "blob"}, "layers": {"a.in": "test"})"), nested);
}

TEST(LayerKeys, ATableOfConditionsReachesLayersByTheirNames) {
  const Folder folder;
  folder.put(
      "conditions.csv",
      "name;layers.Pink-noise.contrast;layers.edge.cone_contrast\nL;0,1;1 0 0\nM;0,3;[0, 1, 0]\nL-M;0,3;0.5, -1, 0\n");
  const Protocol protocol =
      load_protocol(folder.put("protocol.json", masked_edge(R"("conditions": "conditions.csv")")));
  ASSERT_EQ(protocol.conditions.size(), 3);
  EXPECT_EQ(protocol.conditions[1].stimulus.number("layers.Pink-noise.contrast"), 0.3);
  EXPECT_THAT(protocol.conditions[0].stimulus.numbers("layers.edge.cone_contrast"), ElementsAre(1, 0, 0));
  EXPECT_THAT(protocol.conditions[1].stimulus.numbers("layers.edge.cone_contrast"), ElementsAre(0, 1, 0));
  EXPECT_THAT(protocol.conditions[2].stimulus.numbers("layers.edge.cone_contrast"), ElementsAre(0.5, -1, 0));
  folder.put("conditions.csv", "name;layers.edge.cone_contrast\nambiguous;0,5 1\n");
  EXPECT_THAT(refusal([&] { load_protocol(folder / "protocol.json"); }), HasSubstr("\"0,5 1\" is not allowed"));
}

TEST(LayerKeys, MistakesInConditionsAndTracksAreRefused) {
  const auto refused = [](const std::string& text) { return refusal([&] { parse_protocol(json(text), "p.json"); }); };
  EXPECT_THAT(refused(masked_edge(R"("conditions": [{"layers.edg.x_deg": 1}])")),
              HasSubstr("Did you mean \"layers.edge.x_deg\"?"));
  EXPECT_THAT(refused(masked_edge(R"("conditions": [{"layers.edge.type": "disc"}])")),
              HasSubstr("must be one of \"edge\""));
  EXPECT_THAT(refused(masked_edge(R"("procedure": {"track": "layers.edge.contrst"})")),
              HasSubstr("Did you mean \"layers.edge.contrast\"?"));
  EXPECT_THAT(
      refused(
          R"({"stimulus": {"type": "layers", "layers": {"a": {"type": "disc", "in": "test"}, "b": {"type": "edge", "in": "test"}}}})"),
      HasSubstr("\"track\""));
}

TEST(LayerKeys, TheSchemaKnowsEachKindsKeys) {
  const Folder folder;
  const std::string validate =
      "import json, sys, jsonschema\ncheck = jsonschema.Draft7Validator(json.load(open(sys.argv[1])))\n"
      "print(*(check.is_valid(json.load(open(path))) for path in sys.argv[2:]))";
  const std::string said =
      run_tool({kPython, "-c", validate, folder.put("schema.json", protocol_schema().dump()),
                folder.put("good", masked_edge(R"("vary": {"layers.edge.x_deg": [0, 1]},
           "conditions": [{"layers.Pink-noise.file": "b.npy"}, {"layers": {"edge": {"y_deg": 1}}}])")),
                folder.put("misspelt", masked_edge(R"("conditions": [{"layers.edge.contrst": 1}])")),
                folder.put("not a list", masked_edge(R"("vary": {"layers.edge.x_deg": 1})")),
                folder.put("of another kind",
                           R"({"stimulus": {"type": "layers", "layers": {"a": {"type": "disc", "exponent": 1}}}})"),
                folder.put("no file", R"({"stimulus": {"type": "layers", "layers": {"a": {"type": "array"}}}})")});
  EXPECT_EQ(trim(said), "True False False False False");
}

}  // namespace
}  // namespace limen::test
