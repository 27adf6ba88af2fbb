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
  const ResultTable table{"t", "", "p_masking is a chance.", json(R"([
    {"condition": "cr1.contrast=0.02, cr1.frequency_cpd=0", "baseline": "none", "threshold": 0.5, "ci_low": 0.25, "ci_high": 1, "p_masking": 0.9, "flags": ""},
    {"condition": "cr1.contrast=0.04, cr1.frequency_cpd=3", "baseline": "none", "threshold": null, "ci_low": 2, "ci_high": null, "p_masking": 1, "flags": ""}])")};
  const PageTable page = lay_out(table, json(R"({"threshold": "deg"})"), 10);
  ASSERT_EQ(page.parts.size(), 1);
  EXPECT_THAT(headings_of(page.parts[0]), ElementsAre("Cr1 contrast", "Cr1 frequency (cy/deg)", "Threshold (deg)",
                                                      "95% interval", "Probability of masking"));
  EXPECT_THAT(page.parts[0][1].cells, ElementsAre("0", "3"));
  EXPECT_THAT(page.parts[0][3].cells, ElementsAre("0.250 to 1.000", "above 2.000"));
  EXPECT_THAT(headings_of(page.constants), ElementsAre("Baseline"));
  EXPECT_EQ(page.caption, "“Probability of masking” is a chance.");
}

TEST(ReportLayout, CountsAndTypedValuesKeepTheirDigitsAndASmallNumberIsNotZero) {
  const ResultTable table{"", "", "", json(R"([
    {"contrast": 0.1125, "p_value": 0.123456, "mean": 1.23456, "ci_low": 1, "ci_high": 2, "observers": 4, "within_ci_low": 1.1, "within_ci_high": 1.5},
    {"contrast": 0.5, "p_value": 0.654321, "mean": 12.5, "ci_low": 10, "ci_high": 14, "observers": 3, "within_ci_low": 12, "within_ci_high": 13},
    {"contrast": 0, "p_value": 0.00002, "mean": 3, "ci_low": 2, "ci_high": 4, "observers": 4, "within_ci_low": 2.5, "within_ci_high": 3.5}])")};
  const std::vector<PageColumn> columns = lay_out(table, Json::object(), 10).parts.at(0);
  EXPECT_THAT(columns[0].cells, ElementsAre("0.1125", "0.5", "0"));
  EXPECT_THAT(columns[1].cells, ElementsAre("0.123", "0.654", "2e-05"));
  EXPECT_THAT(columns[2].cells, ElementsAre("1.23", "12.50", "3.00"));
  EXPECT_THAT(columns[4].cells, ElementsAre("4", "3", "4"));
  EXPECT_EQ(columns[5].cells[0], "1.10 to 1.50");
}

TEST(ReportLayout, AWideTableIsDividedAndLosesNothing) {
  ResultTable table;
  for (int row = 0; row < 2; ++row) {
    Json values = Json::object({{"observer", fmt::format("P{}", row)}});
    for (int i = 0; i < 20; ++i) {
      for (const char* part : {"", "_ci_low", "_ci_high"})
        values.set(fmt::format("m{}{}", i, part), 1000 + 10 * i + row);
    }
    table.rows.push(values);
  }
  const PageTable page = lay_out(table, Json::object(), 10);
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
  const ResultTable table{
      "", "", "", json(R"([{"stimulus": "b", "mos": 4, "ci95": 0.5}, {"stimulus": "qp=40", "mos": 1.5, "ci95": null},
    {"stimulus": "c", "mos": null, "ci95": null}, {"stimulus": "d", "mos": 3, "ci95": 1}])")};
  EXPECT_EQ(
      range_finding(table, "mos", "score"),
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
