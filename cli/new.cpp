#include "cli/command.h"
#include "core/text.h"
#include "protocols/examples.h"

namespace limen {
namespace {

Outcome run_new(const Settings& options) {
  const std::vector<std::string> paths = write_example(options.text("EXAMPLE"), options.text("DIR"));
  return {Json::object({{"files", Json::array_of(paths)}}), printable("Wrote " + join(paths, ", ") + "\n")};
}

}  // namespace

Command new_command() {
  return {"new",
          "Write an example protocol, with a simulated observer to try it on.",
          "limen new masking study",
          {Parameter::text("EXAMPLE", {}, "One of: " + join(example_names(), ", ") + ".").required(),
           Parameter::text("DIR", {}, "The folder to write into.").required()},
          run_new};
}

}  // namespace limen
