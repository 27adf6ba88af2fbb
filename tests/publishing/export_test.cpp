#include "journal/collection.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

/// The tables by name, once the folder has passed the rules of Psych-DS.
Json exported(const Strings& arguments, const std::string& out) {
  limen_json(joined({"export", "--out", out}, arguments));
  return json(run_tool({kPython, source_path("tests/publishing/psych_ds_rules.py"), out}));
}

std::string all_text_in(const std::string& folder) {
  return run_tool({"sh", "-c", R"(cd "$0"; find . -type f -print -exec cat {} +)", folder});
}

TEST(Export, EveryKindOfStoredJournalGivesItsTrialsAndADefinitionOfEachColumn) {
  const Folder folder;
  Strings journals;
  for (const char* name : {"pest", "limits", "acr", "dscqs", "sscqe"})
    journals.push_back(source_path(fmt::format("tests/fixtures/version1/{}.jsonl", name)));
  const Json tables = exported(journals, folder / "out");
  std::size_t trials = 0;
  std::size_t readings = 0;
  for (const Journal& journal : read_journals(journals).journals) {
    trials += journal.trials.size();
    readings += journal.samples.size();
  }
  EXPECT_EQ(tables["trials"].size(), trials);
  EXPECT_EQ(tables["readings"].size(), readings);
  EXPECT_EQ(tables["variables"]["response_time_s"]["unitText"], "s");
  for (const std::string& key : rows_of(tables, "trials").front().keys())
    EXPECT_THAT(tables["variables"].at(key)["description"].text(), testing::EndsWith(".")) << key;
  EXPECT_THAT(run_limen({"export", journals[0], "--out", folder / "out"}).err, HasSubstr("exists already"));
}

TEST(Export, NoLocalPathLeavesAndFilesOfOneNameStayApart) {
  const Folder folder;
  const std::string picture = contents(source_path("tests/fixtures/version1/pinned/picture.png"));
  const std::string absolute = folder.put("private one/picture.png", picture);
  folder.put("private/picture.png", picture + " ");
  const std::string protocol = folder.put(
      "study/protocol.json", R"({"title": "Bézier", "stimulus": {"type": "media"}, "procedure": {"type": "acr"},
    "vary": {"reference": [")" + absolute +
                                 R"(", "../private/picture.png"], "noise_sd": [0.01, 0.05]}})");
  limen_json({"simulate", protocol, "--display", "nominal", "--observers", "2", "--out", folder / "study/runs",
              "--model", folder.put("model.json", R"({"type": "rater", "default_quality": 60})")});
  limen_json({"amend", folder / "study/runs", "--observer", "simulated-02", "--exclude", "--reason",
              "see /private/notes/form.pdf"});
  const Json tables = exported({folder / "study/runs"}, folder / "out");
  EXPECT_THAT(all_text_in(folder / "out"),
              AllOf(Not(HasSubstr(folder.path())), Not(HasSubstr("private")), HasSubstr("simulated answers")));
  Strings names;
  for (const Json& row : rows_of(tables, "conditions")) add_once(names, row["condition"].text());
  EXPECT_EQ(names.size(), 4);
  for (const Json& row : rows_of(tables, "trials")) {
    EXPECT_THAT(names, testing::Contains(row["condition"].text()));
    EXPECT_EQ(row["observer"], "simulated-01");
  }
  EXPECT_EQ(tables["amendments"].items().at(0)["reason"], "see form.pdf");
}

TEST(Export, AnonymousLeavesNoIdOrDateAndItsKeyLeadsBack) {
  const Folder folder;
  const std::string runs = source_path("tests/fixtures/records");
  const Json plain = exported({runs}, folder / "plain");
  const Json hidden = exported({runs, "--anonymous", "--key", folder / "key.csv"}, folder / "hidden");
  for (const std::string trace : {"P01", "PO1", "P02", "p02", "2026"}) {
    EXPECT_THAT(all_text_in(folder / "plain"), HasSubstr(trace));
    const std::string text =
        run_tool({"sh", "-c", R"(cd "$0"; cat data/* *.md; grep -v '^ *[0-9]' materials/* *.json)", folder / "hidden"});
    EXPECT_THAT(text, Not(testing::ContainsRegex("(^|[^0-9.])" + trace + "([^0-9a-f]|$)")));
  }
  const Json& observer = hidden["observers"].items().at(0);
  EXPECT_THAT(contents(folder / "key.csv"), HasSubstr("P01," + observer["observer"].text()));
  EXPECT_EQ(observer["age"], "24");
  EXPECT_EQ(hidden["variables"]["age"]["unitText"], "years");
  ASSERT_EQ(hidden["trials"].size(), plain["trials"].size());
  for (std::size_t i = 0; i < plain["trials"].size(); ++i) {
    const auto answers = [&](Json row) { return row.erase("observer").erase("journal"); };
    EXPECT_EQ(answers(hidden["trials"].items()[i]), answers(plain["trials"].items()[i]));
  }
  EXPECT_THAT(run_limen({"export", runs, "--anonymous", "--out", folder / "new", "--key", folder / "new/key.csv"}).err,
              HasSubstr("must not be in"));
}

}  // namespace
}  // namespace limen::test
