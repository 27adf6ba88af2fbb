#include "analysis/analysis.h"
#include "core/encoding.h"
#include "reports/finding.h"
#include "reports/labels.h"
#include "reports/writers/figure_layout.h"
#include "reports/writers/table_layout.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

Strings headings_of(const std::vector<PageColumn>& columns) {
  Strings headings;
  for (const PageColumn& column : columns) headings.push_back(column.heading);
  return headings;
}

TEST(ReportLayout, NamesMadeOfKeysBecomeWordsAndOthersStay) {
  EXPECT_EQ(plain_name(read_label("cr1.contrast=0.02, cr1.frequency_cpd=0")), "Cr1 contrast 0.02, frequency 0 cy/deg");
  EXPECT_EQ(plain_name(read_label("leaves, fine, band=III,1, task.mask.delay_s=0.1")),
            "leaves, fine, band III,1, mask delay 0.1 s");
  for (const char* name : {"", "a, b", "QP=32", "x == y", "=1", ", a", "v1.2_final"})
    EXPECT_EQ(plain_name(read_label(name)), name);
  EXPECT_EQ(key_label("speed_deg_s"), "Speed (deg/s)");
  EXPECT_EQ(key_label("Encoder v1.2"), "Encoder v1.2");
}

TEST(ReportLayout, ATableGetsAColumnForEachFactorAndOneForEachInterval) {
  ResultTable table("t", "", "p_masking is a chance.");
  const auto add_row = [&](const char* name, const Interval& threshold, double p) {
    table.add_row()
        .set(kConditionColumn, read_label(name))
        .set(kBaselineColumn, ConditionLabel::plain("none"))
        .set({"threshold", "Threshold", "deg", "A level."}, threshold)
        .set({"p_masking", "Probability of masking", "", ""}, p)
        .set(kFlagsColumn, "");
  };
  add_row("cr1.contrast=0.02, cr1.frequency_cpd=0", {0.5, 0.25, 1}, 0.9);
  add_row("cr1.contrast=0.04, cr1.frequency_cpd=3", {kMissing, 2, kInfinity}, 1);
  const PageTable page = lay_out(table, 10);
  ASSERT_EQ(page.parts.size(), 1);
  EXPECT_THAT(headings_of(page.parts[0]), ElementsAre("Cr1 contrast", "Cr1 frequency (cy/deg)", "Threshold (deg)",
                                                      "95% interval", "Probability of masking"));
  EXPECT_THAT(page.parts[0][1].cells, ElementsAre("0", "3"));
  EXPECT_THAT(page.parts[0][3].cells, ElementsAre("0.250 to 1.000", "above 2.000"));
  EXPECT_EQ(page.parts[0][0].tooltip, "condition: The value of cr1.contrast that the name gives.");
  EXPECT_EQ(page.parts[0][2].tooltip, "threshold: A level.");
  EXPECT_EQ(page.parts[0][3].tooltip, "ci_low, ci_high: The 95% interval of threshold.");
  EXPECT_THAT(headings_of(page.constants), ElementsAre("Baseline"));
  EXPECT_EQ(page.caption, "“Probability of masking” is a chance.");
}

TEST(ReportLayout, CountsAndTypedValuesKeepTheirDigitsAndASmallNumberIsNotZero) {
  ResultTable table;
  const auto add_row = [&](double contrast, double p, const Pooled& mean) {
    table.add_row().set({"contrast", "", "", ""}, contrast).set(kPValueColumn, p).set({"mean", "", "", ""}, mean);
  };
  add_row(0.1125, 0.123456, {.overall = {1.23456, 1, 2}, .within = {1.23456, 1.1, 1.5}, .observers = 4});
  add_row(0.5, 0.654321, {.overall = {12.5, 10, 14}, .within = {12.5, 12, 13}, .observers = 3});
  add_row(0, 0.00002, {.overall = {3, 2, 4}, .within = {3, 2.5, 3.5}, .observers = 4});
  const std::vector<PageColumn> columns = lay_out(table, 10).parts.at(0);
  EXPECT_THAT(columns[0].cells, ElementsAre("0.1125", "0.5", "0"));
  EXPECT_THAT(columns[1].cells, ElementsAre("0.123", "0.654", "2e-05"));
  EXPECT_THAT(columns[2].cells, ElementsAre("1.23", "12.50", "3.00"));
  EXPECT_THAT(columns[4].cells, ElementsAre("4", "3", "4"));
  EXPECT_EQ(columns[5].cells[0], "1.10 to 1.50");
}

TEST(ReportLayout, AFactorIsShownOnceUnlessAColumnOfThatKeyDisagreesWithTheName) {
  const auto headings_with = [](double kbps) {
    ResultTable table;
    table.add_row().set(kStimulusColumn, read_label("kbps=500")).set(info_column("kbps"), kbps);
    return headings_of(lay_out(table, 10).parts.at(0));
  };
  EXPECT_THAT(headings_with(500), ElementsAre("Kbps"));
  EXPECT_THAT(headings_with(480), ElementsAre("Kbps, in the name", "Kbps"));
}

TEST(ReportLayout, AWideTableIsDividedAndLosesNothing) {
  ResultTable table;
  for (int row = 0; row < 2; ++row) {
    const ResultRow added = table.add_row().set(kObserverColumn, fmt::format("P{}", row));
    for (int i = 0; i < 20; ++i) {
      const std::string key = fmt::format("m{}", i);
      const double value = 1000 + 10 * i + row;
      added.set(ResultColumn(key, key, "", "").prefixed(key + "_"), Interval{value, value, value});
    }
  }
  const PageTable page = lay_out(table, 10);
  EXPECT_GT(page.parts.size(), 3);
  int seen = 0;
  for (const std::vector<PageColumn>& part : page.parts) {
    EXPECT_THAT(part[0].cells, ElementsAre("P0", "P1"));
    for (std::size_t i = 1; i < part.size(); i += 2, ++seen) {
      EXPECT_EQ(part[i].cells[1], std::to_string(1001 + 10 * seen));
      EXPECT_TRUE(part.at(i + 1).is_interval);
    }
  }
  EXPECT_EQ(seen, 20);
}

TEST(ReportLayout, OnlyBarsThatOverlapAreOffsetAndTheyStayAroundTheirPlace) {
  for (const bool logarithmic : {false, true}) {
    for (const double gap : {0.5, 5.0}) {
      Figure figure{.panels = {{.x = {"", logarithmic}}}};
      for (const double y : {0.0, gap, 2 * gap})
        figure.panels[0].curves.push_back({.points = {{1, {y, y - 1, y + 1}}, {100, {y, y - 1, y + 1}}}});
      lay_out(figure);
      const auto x = [&](int curve) { return figure.panels[0].curves[curve].points[1].x; };
      EXPECT_NEAR(x(1), 100, 1e-9);
      EXPECT_EQ(x(0) < 99 && x(2) > 101, gap < 2);
      EXPECT_TRUE(x(0) > 90 && x(2) < 110);
      EXPECT_EQ(contains(figure.caption, "offset"), gap < 2);
    }
  }
}

TEST(ReportLayout, AFindingGivesTheExtremesAndOwnsUpToWhatIsMissing) {
  const ResultColumn mos("mos", "MOS", "", "");
  ResultTable table;
  for (const auto& [name, score] : {std::pair("b", WithMargin{4, 0.5}), {"qp=40", {1.5}}, {"c", {}}, {"d", {3, 1}}})
    table.add_row().set(kStimulusColumn, read_label(name)).set(mos, score);
  EXPECT_EQ(
      range_finding(table, mos, "score"),
      "The score ranged from 1.5 for “QP 40” to 4 (95% interval 3.5 to 4.5) for “b”; 1 condition had no estimate.");
  EXPECT_EQ(estimate_words({45.02, 45.01, 45.04}, "deg"), "45.02 deg (95% interval 45.01 to 45.04)");
}

TEST(ReportLayout, TheFindingSaysWhichWayAnEffectGoesAndClaimsNothingWithoutAThreshold) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "quest_plus", "trials": 150})"));
  const auto finding = [&](double none, double masked) {
    const std::string model =
        fmt::format(R"({{"type": "psychometric", "threshold": {}, "conditions": {{"masked": {{"threshold": {}}}}}}})",
                    none, masked);
    return analyse(panel_of(plan, model, 3), {}).findings().at(0);
  };
  EXPECT_THAT(finding(0.02, 0.06), HasSubstr("the task was harder"));
  EXPECT_THAT(finding(0.06, 0.02), HasSubstr("the task was easier"));
  EXPECT_THAT(finding(50, 50), testing::EndsWith("no threshold elevation could be estimated."));
}

TEST(ReportLayout, Base64HasTheVectorsOfRfc4648) {
  for (const auto& [bytes, text] :
       {std::pair("", ""), {"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}, {"\xFF\xFE\xFD", "//79"}})
    EXPECT_EQ(base64(bytes), text);
}

}  // namespace
}  // namespace limen::test
