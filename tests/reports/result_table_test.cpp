#include "reports/writers/csv.h"
#include "reports/writers/result_json.h"
#include "reports/writers/terminal.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

TEST(ResultTable, AnEstimateIsOneValueThatTheWritersSpreadOverSeveralKeys) {
  ResultTable table;
  table.add_row()
      .set(kConditionColumn, read_label("gabor, size_deg=2"))
      .set({"pse", "", "", ""}, Pooled{.overall = {2, 1, kInfinity}, .within = {2, 1.5, 2.5}, .observers = 3})
      .set(ResultColumn("jnd", "", "", "").prefixed("jnd_"), Interval{0.5, 0.25, 0.75})
      .set(ResultColumn("dmos", "", "", "").prefixed("dmos_"), WithMargin{4, 0.125});
  EXPECT_EQ(table.columns().size(), 4);
  EXPECT_EQ(
      table_csv(FlatTable(table)),
      "condition,pse,ci_low,ci_high,observers,within_ci_low,within_ci_high,jnd,jnd_ci_low,jnd_ci_high,dmos,dmos_ci95\n"
      "\"gabor, size_deg=2\",2,1,,3,1.5,2.5,0.5,0.25,0.75,4,0.125\n");
  EXPECT_EQ(table.at(0, {"dmos", "", "", ""}).estimate().low, 3.875);
}

TEST(ResultTable, ARowThatLacksAColumnGetsNullAndTheTerminalLeavesOutWhatIsEmptyOrLong) {
  ResultTable table("t", "Title");
  table.add_row().set(kTrialsColumn, 10).set(kSlopeColumn, kMissing);
  table.add_row().set({"keys", "", "", "", ResultColumn::Role::kDetail}, json(R"({"a": 1})")).set(kTrialsColumn, 20);
  EXPECT_EQ(table_json(table).dump(),
            R"([{"trials":10,"slope":null,"keys":null},{"trials":20,"slope":null,"keys":{"a":1}}])");
  EXPECT_EQ(table_text(table), "Title\n  trials\n  10\n  20\n");
}

TEST(ResultTable, AResearchersColumnNeverReplacesOneOfLimensNorAnEndOfAnInterval) {
  ResultTable table;
  table.add_row().set(kTrialsColumn, 10).set(kSourceColumn, "park").set({"threshold", "", "", ""}, Interval{2, 1, 3});
  table.add_own_columns({json(R"({"trials": 7, "source": "park", "ci_low": "x", "protocol": "mine"})")}, info_column);
  ResultTable joined;
  joined.append(table, {{kProtocolColumn, "study"}});
  EXPECT_EQ(table_csv(FlatTable(joined)),
            "trials,source,threshold,ci_low,ci_high,own_trials,own_ci_low,protocol,own_protocol\n10,park,2,1,3,7,x,"
            "study,mine\n");
  EXPECT_EQ(joined.columns().at(5).definition, kProtocolColumn.definition);
  EXPECT_EQ(joined.columns().at(6).definition, info_column("").definition);
}

TEST(ConditionLabel, AJournalGivesBackTheFactorsThatItsProtocolHad) {
  const Plan plan = plan_for(R"({"stimulus": {"type": "gabor", "size_deg": 1}, "procedure": {"type": "pest"},
    "conditions": [{"name": "wide, slow", "phase_deg": 90}, {"orientation_deg": 45}], "vary": {"frequency_cpd": [2]}})");
  const std::vector<ConditionRecord>& conditions = plan.design()->conditions;
  EXPECT_EQ(conditions.at(0).parts, (NameParts{"wide, slow", {{"frequency_cpd", "2"}}}));
  EXPECT_EQ(conditions.at(1).parts, (NameParts{"", {{"orientation_deg", "45"}, {"frequency_cpd", "2"}}}));
  for (const ConditionRecord& condition : conditions) EXPECT_EQ(read_label(condition.name), condition.label());
}

}  // namespace
}  // namespace limen::test
