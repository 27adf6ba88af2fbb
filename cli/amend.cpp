#include "cli/options.h"
#include "core/encoding.h"
#include "core/system/files.h"
#include "core/text.h"
#include "journal/collection.h"

namespace limen {
namespace {

Outcome run_amend(const Settings& options) {
  const std::string& path = options.text("JOURNAL_OR_DIR");
  const bool whole_observer = is_folder(path);
  if (!whole_observer) require_file(path);
  if (whole_observer != options.has("observer"))
    refuse("give either a folder of journals with --observer, or one journal without it.");
  if (options.boolean("exclude") == options.has("correct-id")) refuse("give either --exclude or --correct-id.");
  const auto text = [&](const char* name) {
    std::string value(trim(optional_text(options, name)));
    if (options.has(name) && (value.empty() || !is_utf8(value))) refuse("--{}: give some text, in UTF-8.", name);
    return value;
  };
  const Amendment amendment{text("observer"), whole_observer ? "" : file_name_of(path), text("correct-id"),
                            text("reason")};
  const std::string folder = whole_observer ? path : folder_of(path);
  Amendments(folder).add(amendment);
  const std::string file = join_path(folder, kAmendmentsFile);
  return {Json::object({{"file", file}, {"amendment", amendment.to_json()}}),
          printable(fmt::format("{}\nWrote {}. No journal was changed.\n",
                                AppliedAmendment{amendment, amendment.observer}.sentence(), file))};
}

}  // namespace

Command amend_command() {
  return {"amend",
          "Exclude an observer or a run, or correct an id, without changing any journal.",
          "limen amend study/journals --observer P03 --exclude --reason \"failed the colour vision test\"",
          {Parameter::text("JOURNAL_OR_DIR", {}, "One run's journal, or the folder of journals with --observer.")
               .required(),
           Parameter::text("observer", {}, "The id of the observer, all of whose runs in the folder are meant."),
           Parameter::boolean("exclude", false, "Leave the runs out of every analysis and export."),
           Parameter::text("correct-id", {}, "The id that the runs should have had."),
           Parameter::text("reason", {}, "The reason, which the report prints.").required()},
          run_amend};
}

}  // namespace limen
