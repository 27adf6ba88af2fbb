#include <cstdio>
#include <cstdlib>
#include <future>

#include "cli/options.h"
#include "console/console.h"
#include "core/system/platform.h"

namespace limen {
namespace {

Outcome run_serve(const Settings& options) {
  lower_priority();
  LocalServer server(options.integer("port"));
  Console console({options.text("STUDY"), optional_text(options, "display"), optional_text(options, "journals"),
                   options.number("refresh-hz")});
  catch_stop_signals();
  const std::string address = server.address();
  fmt::print("{}\n", options.boolean("json") ? Json::object({{"address", address}}).dump() : address);
  if (std::fflush(stdout) != 0) fail("standard output cannot be written.");
  log_info("Open this address in a browser on this computer. Ctrl-C stops the page, and no run is affected.");
  std::future<void> serving = std::async(std::launch::async, [&] { server.serve(console.routes(server.token())); });
  while (serving.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    // Nothing is being written, so there is no need to wait for a check or a report that is under way.
    if (stop_requested()) std::_Exit(0);
  }
  serving.get();
  return {};
}

}  // namespace

Command serve_command() {
  return {"serve",
          "Show a study's design, observers, current run and results on a local web page. It changes no file.",
          "limen serve study --display lab.json",
          {Parameter::text("STUDY", {}, "A protocol, or the folder that holds protocol.json.").required(),
           Parameter::text("display", {},
                           "A display profile, or \"nominal\". By default that of the latest run, or else nominal."),
           Parameter::text("journals", {},
                           "The folder of journals. By default the protocol's folder and all folders below it."),
           Parameter::integer("port", 0, "", "The port on this computer. 0 chooses a free one.").within(0, 65535),
           refresh_option()},
          run_serve};
}

}  // namespace limen
