#include "core/limits.h"
#include "tables/table.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

constexpr const char* kTwoSheets = R"(
sheet.title = 'About'
sheet['A1'] = 'A pilot study'
votes = book.create_sheet('Votes & more')
for row in (['stimulus', 'P1', 'P2'], ['a, "first"\nline', 4, 5], ['Žluť <b>', 2, 1]): votes.append(row))";

/// A copy of a workbook in which Python's `change(xml)` has rewritten the first sheet.
std::string with_sheet_changed(const Folder& folder, const std::string& change) {
  const std::string plain = workbook(folder, "plain.xlsx", "sheet.append(['level', 'correct'])\nsheet.append([1, 2])");
  run_tool({kPython, "-c",
            "import sys, zipfile\nold = zipfile.ZipFile(sys.argv[1])\n"
            "with zipfile.ZipFile(sys.argv[2], 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as new:\n"
            "  for name in old.namelist():\n    xml = old.read(name).decode()\n"
            "    new.writestr(name, " +
                change + " if name.endswith('sheet1.xml') else xml)",
            plain, folder / "changed.xlsx"});
  return folder / "changed.xlsx";
}

std::string reading_refusal(const std::string& path) {
  return refusal([&] { Table::read(path, {"level"}); });
}

TEST(Workbooks, ASheetIsChosenByNameOrNumberAndNeverGuessed) {
  const Folder folder;
  const std::string path = workbook(folder, "votes.xlsx", kTwoSheets);
  EXPECT_THAT(run_limen({"scores", path}).err, AllOf(HasSubstr("--sheet"), HasSubstr("\"Votes & more\"")));
  EXPECT_THAT(run_limen({"scores", path, "--sheet", "Vote"}).err, HasSubstr("\"About\""));
  for (const char* sheet : {"Votes & more", "2"}) {
    const Json stimuli = limen_json({"scores", path, "--sheet", sheet})["stimuli"];
    EXPECT_EQ(row_with(stimuli, "stimulus", "a, \"first\"\nline")["mos"], 4.5);
    EXPECT_EQ(row_with(stimuli, "stimulus", "Žluť <b>")["mos"], 1.5);
  }
}

TEST(Workbooks, CellsKeepTheirValuesAndTheirPlaces) {
  const Folder folder;
  const Table table = Table::read(workbook(folder, "a.xlsx", R"(
sheet['B3'], sheet['C3'], sheet['D3'] = 'level', 'correct', 'note'
sheet['B4'], sheet['C4'] = 0.012345678901234, True
sheet['B4'].number_format = '0.00'
sheet['B6'], sheet['D6'] = 1e-7, 'late')"),
                                  {"level"});
  ASSERT_EQ(table.row_count(), 2);
  const std::size_t level = table.column({"level"});
  EXPECT_EQ(table.number(0, level), 0.012345678901234);
  EXPECT_EQ(lowercase(table.text(0, level + 1)), "true");
  EXPECT_EQ(table.number(1, level), 1e-7);
  EXPECT_EQ(table.text(1, level + 1), "");
  EXPECT_EQ(table.place(1).line, 6);
}

TEST(Workbooks, ADateOrAFormulaWithoutItsValueIsNeverANumber) {
  const Folder folder;
  for (const std::string cell : {"__import__('datetime').date(2024, 5, 4)", "'=1+3'", "'#DIV/0!'"}) {
    const Finished finished =
        run_limen({"scores", workbook(folder, "a.xlsx",
                                      "for row in (['stimulus', 'P1', 'P2'], ['a', 4, 5], ['b', 3, 3], ['c', 2, " +
                                          cell + "]): sheet.append(row)")});
    EXPECT_EQ(finished.status, 2) << cell;
    EXPECT_THAT(finished.err, HasSubstr(":4")) << cell;
  }
}

TEST(Workbooks, ServeForConditionsCountsAndReadings) {
  const Folder folder;
  workbook(folder, "study.xlsx", R"(
sheet.title = 'Conditions'
for row in (['name', 'frequency_cpd'], ['low', 1], ['high', 4.5]): sheet.append(row)
counts, readings = book.create_sheet('Counts'), book.create_sheet('Readings')
for row in (['level', 'correct', 'trials'], [1, 21, 40], [2, 30, 40], [3, 39, 40]): counts.append(row)
for row in [['level', 'luminance']] + [[i / 8, 0.2 + 79.8 * (i / 8) ** 2] for i in range(9)]: readings.append(row))");
  const std::string protocol = folder.put(
      "p.json", R"({"stimulus": {"type": "gabor"}, "conditions": "study.xlsx", "conditions_sheet": "Conditions"})");
  EXPECT_EQ(row_with(limen_json({"check", protocol, "--display", "nominal"})["conditions"], "name",
                     "high")["stimulus"]["frequency_cpd"],
            4.5);
  EXPECT_EQ(limen_json(words("fit --guess 0.5 --sheet Counts " + folder / "study.xlsx"))["conditions"].items().at(
                0)["trials"],
            120);
  limen_json(
      words(fmt::format("calibrate fit {} --sheet Readings --primaries srgb --white d65 --resolution 800x600 "
                        "--width-cm 40 --height-cm 30 --out {}",
                        folder / "study.xlsx", folder / "lab.json")));
  EXPECT_NEAR(limen_json({"calibrate", "predict", folder / "lab.json", "1", "1", "1"})["xyz"].items().at(1).number(),
              80, 0.4);
}

TEST(Workbooks, OnePastALimitIsRefusedByThatLimit) {
  const Folder folder;
  const std::string unpacks_large =
      with_sheet_changed(folder, "xml.replace('<sheetData>', '<sheetData>' + ' ' * (65 << 20))");
  EXPECT_THAT(reading_refusal(unpacks_large), HasSubstr("64 MiB"));
  // The same archive, whose directory says that the sheet is small.
  std::string lying = contents(unpacks_large);
  const std::size_t entry = lying.rfind("xl/worksheets/sheet1.xml") - 46;
  lying.replace(entry + 24, 4, std::string("\0\4\0\0", 4));
  lying.replace(lying.find("xl/worksheets/sheet1.xml") - 30 + 22, 4, std::string("\0\4\0\0", 4));
  EXPECT_THAT(reading_refusal(folder.put("lying.xlsx", lying)), HasSubstr("damaged"));
  EXPECT_THAT(reading_refusal(
                  with_sheet_changed(folder, "xml.replace('<sheetData>', '<sheetData>' + '<a>' * 100 + '</a>' * 100)")),
              HasSubstr(std::to_string(limits::kXmlDepth)));
  EXPECT_THAT(reading_refusal(
                  with_sheet_changed(folder, R"('<!DOCTYPE a [<!ENTITY b "c">]>' + xml[xml.index('<worksheet'):])")),
              HasSubstr("DOCTYPE"));
  EXPECT_THAT(
      reading_refusal(with_sheet_changed(
          folder,
          R"(xml.replace('</sheetData>', ''.join(f'<row r="{r}"><c r="XFD{r}"><v>1</v></c></row>' for r in range(3, 300)) + '</sheetData>'))")),
      HasSubstr(std::to_string(limits::kWorkbookCells)));
}

TEST(Workbooks, ADamagedOneIsRefused) {
  const Folder folder;
  const std::string whole = contents(workbook(folder, "a.xlsx", "for i in range(500): sheet.append([i, i * i % 97])"));
  EXPECT_THAT(reading_refusal(folder.put("cut.xlsx", whole.substr(0, whole.size() / 2))), HasSubstr("damaged"));
  std::string flipped = whole;
  flipped[whole.find("xl/worksheets/sheet1.xml") + 2000] ^= 1;
  EXPECT_THAT(reading_refusal(folder.put("flipped.xlsx", flipped)), HasSubstr("damaged"));
}

}  // namespace
}  // namespace limen::test
