#include "cli/options.h"
#include "core/random.h"
#include "core/system/files.h"

namespace limen {
namespace {

Outcome run_run(const Settings& options) {
  const std::string& protocol = options.text("PROTOCOL");
  return run_outcome(run_session({protocol, options.text("display"), options.text("observer"),
                                  options.has("out") ? options.text("out") : join_path(folder_of(protocol), "journals"),
                                  options.has("seed") ? options.seed("seed") : fresh_seed()},
                                 booth_from(options),
                                 {optional_text(options, "isoluminance"), optional_texts(options, "record")}));
}

}  // namespace

Command run_command() {
  return {"run", "Run an observer through a protocol.",
          "limen run study/protocol.json --display lab.json --observer P01",
          study_options() +
              Parameters{
                  Parameter::text("observer", {}, "The observer's id.").required(),
                  Parameter::texts("record", {},
                                   "A value that the protocol records about each observer, as name=value. It may be "
                                   "repeated. Missing values are asked for at the terminal."),
                  Parameter::text("out", {}, "The folder for the journal. By default, journals beside the protocol."),
                  seed_option({}, "The random seed. By default a new one is drawn."),
                  Parameter::text("isoluminance", {},
                                  "The file of this observer's result from \"limen calibrate isoluminance\".")} +
              booth_options(),
          run_run};
}

}  // namespace limen
