#include <optional>

#include "booth/runs/stills.h"
#include "cli/options.h"
#include "core/limits.h"
#include "core/text.h"
#include "journal/reader.h"
#include "session/stored_run.h"

namespace limen {
namespace {

Outcome run_replay(const Settings& options) {
  const Journal journal = read_journal(options.text("JOURNAL"));
  const Json result =
      replay(plan_of(journal, optional_text(options, "study")), journal,
             {options.integer("trial"), options.has("frame") ? std::optional(options.integer("frame")) : std::nullopt,
              options.boolean("reference"), options.text("out"), optional_text(options, "show")});
  return {result,
          printable(fmt::format("Wrote frame {} of trial {} to {}. The stimulus has the hash that was logged.\n",
                                result["frame"].integer(), options.integer("trial"), options.text("out")))};
}

}  // namespace

Command replay_command() {
  return {"replay",
          "Redraw a past trial, and check the stimulus against the hash in the journal.",
          "limen replay study/journals/P01_20240517T093000Z.jsonl --trial 12 --out trial.png",
          {Parameter::text("JOURNAL", {}, "The run's journal.").required(),
           Parameter::integer("trial", {}, "", "The index of the trial, counted from 0.")
               .within(0, limits::kTrials)
               .required(),
           Parameter::integer(
               "frame", {}, "",
               "The frame to draw, counted from 0 at stimulus onset; the frames of a cue or an adaptor are negative. "
               "By default, it is the middle frame of a threshold stimulus, or the first frame of a clip.")
               .within(-1e8, 1e8),
           Parameter::boolean("reference", false, "In a rating trial, draw the reference instead of the test."),
           Parameter::text("show", {},
                           "The letter of the picture to draw, in a trial that shows several pictures in turn."),
           study_folder_option(), Parameter::text("out", {}, "The PNG file to write.").required()},
          run_replay};
}

}  // namespace limen
