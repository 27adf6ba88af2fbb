#include <filesystem>

#include "cli/options.h"
#include "core/formats/csv_writer.h"
#include "core/system/files.h"
#include "core/text.h"
#include "publishing/psych_ds.h"
#include "publishing/redaction.h"

namespace limen {
namespace {

Outcome run_export(const Settings& options) {
  const std::string& folder = options.text("out");
  const std::string key_path = optional_text(options, "key");
  // A file left from an earlier export could hold an id, or an observer who has since been excluded.
  if (path_exists(folder) && !(is_folder(folder) && std::filesystem::is_empty(folder)))
    refuse_at({folder}, "this exists already, and is left as it is. Give a new or empty folder.");
  if (!key_path.empty()) {
    if (!options.boolean("anonymous")) refuse("--key needs --anonymous.");
    if (is_inside(key_path, folder)) refuse("--key: the key must not be in the folder that is shared.");
    if (path_exists(key_path)) refuse_at({key_path}, "this exists already, and is left as it is. Give a new name.");
  }
  JournalCollection collection = journals_from(options);
  log_notes(collection.notes);
  if (options.boolean("anonymous")) {
    CsvWriter key({"observer", "exported_as"});
    for (const auto& [id, pseudonym] : anonymise(collection)) key.add_row({id, pseudonym});
    if (!key_path.empty()) write_file(key_path, std::move(key).finish());
    log_notes(
        {"Ids are replaced, but not names or other details in reasons and records. Read those before you share."});
  }
  const std::vector<std::string> files = write_psych_ds(collection, folder);
  return {Json::object({{"folder", folder}, {"files", Json::array_of(files)}, {"runs", collection.journals.size()}}),
          printable(fmt::format("Wrote {} to {}, as a Psych-DS data set:\n  {}\n",
                                counted(collection.journals.size(), "run"), folder, join(files, "\n  ")))};
}

}  // namespace

Command export_command() {
  return {
      "export", "Write journals as a Psych-DS data set for sharing, with a data dictionary and no local paths.",
      "limen export study/journals --out shared-data --anonymous",
      journal_options() +
          Parameters{
              Parameter::text("out", {}, "A new or empty folder for the data set.").required(),
              Parameter::boolean("anonymous", false,
                                 "Replace the observers' ids with random ones, and leave out the dates of runs."),
              Parameter::text(
                  "key", {},
                  "With --anonymous, a new CSV file that links each original id to its replacement. Keep it private.")},
      run_export};
}

}  // namespace limen
