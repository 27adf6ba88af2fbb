#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstdio>
#include <map>
#include <optional>

#include "cli/command.h"
#include "core/system/log.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "core/version.h"
#include "session/observer.h"

namespace limen {
namespace {

constexpr int kBadInput = 2;
constexpr int kFailure = 1;

std::string flag_of(const Parameter& option) { return is_positional(option) ? option.name : "--" + option.name; }

void declare(const Parameter& option, CLI::App& app) {
  if (option.type == Parameter::Type::kBoolean) {
    app.add_flag(flag_of(option))->description(option.help);
    return;
  }
  const std::string fallback = option.fallback.is_text() ? option.fallback.text() : option.fallback.dump();
  CLI::Option* declared =
      app.add_option(flag_of(option))
          ->description(option.help + (option.fallback.is_null() ? "" : " Default: " + fallback + "."));
  const std::string value = option.choices.empty() && !is_positional(option) ? "TEXT" : join(option.choices, "|");
  declared->required(option.is_required)->type_name(option.is_numeric() ? "N" : value);
  if (option.type == Parameter::Type::kTexts || option.type == Parameter::Type::kNumbers) {
    declared->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args(is_positional(option))->take_all();
  }
  if (option.type == Parameter::Type::kNumbers) declared->delimiter(',')->type_name("N,N...");
}

Json value_of(const Parameter& option, const std::vector<std::string>& given) {
  const auto number = [](const std::string& text) {
    return parse_number(text) ? Json(*parse_number(text)) : Json(text);
  };
  if (option.type == Parameter::Type::kBoolean) return true;
  if (option.type == Parameter::Type::kTexts) return Json::array_of(given);
  if (option.type != Parameter::Type::kNumbers) return option.is_numeric() ? number(given.back()) : Json(given.back());
  Json numbers = Json::array();
  for (const std::string& text : given) numbers.push(number(text));
  return numbers;
}

Settings options_of(const Command& command, const CLI::App& app) {
  Json values = Json::object();
  for (const Parameter& option : command.options) {
    const CLI::Option* given = app.get_option(flag_of(option));
    if (given->count() == 0) continue;
    values.set(option.name, value_of(option, given->results()));
    option.check(values[option.name], {"", 0, flag_of(option)});
  }
  return {command.options, values, {}, {}};
}

/// Nothing when the command line only asked for help.
std::optional<Outcome> parse_and_run(int argc, char** argv) {
  CLI::App app("limen runs psychophysics experiments and picture-quality ratings, and analyses them.", "limen");
  app.set_version_flag("--version", fmt::format("limen {}", kVersion));
  app.footer(
      "Example:\n  limen new masking study && limen check study/protocol.json --display nominal\n\n"
      "Exit status: 0 done, 2 bad input or a refusal, 3 a run stopped early, 1 anything else.");
  app.add_flag("--json")->description("Print one JSON document on standard output. It can also follow the command.");
  app.require_subcommand(1);
  std::map<std::string, CLI::App*> groups;
  std::vector<CLI::App*> parsers;
  for (const Command& command : commands()) {
    const std::vector<std::string> path = words(command.name);
    if (path.size() > 1 && !groups.contains(path[0])) {
      const std::string& help = choose_kind(command_groups(), {}, {}, path[0]).help;
      groups[path[0]] =
          app.add_subcommand(path[0], help)->require_subcommand(1)->footer("Example:\n  " + command.example);
    }
    CLI::App* parser =
        parsers.emplace_back((path.size() > 1 ? groups[path[0]] : &app)->add_subcommand(path.back(), command.help));
    for (const Parameter& option : command.options) declare(option, *parser);
    parser->footer("Example:\n  " + command.example);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    const std::string typed = argc > 1 ? argv[1] : "";
    const std::vector<std::string> names = names_of(commands());
    if (app.get_subcommands().empty() && !typed.empty() && typed[0] != '-')
      refuse("\"{}\" is not a command.{}", typed, suggestion(typed, names));
    refuse("{}. Add --help to see what is expected.", error.what());
  }
  const auto chosen =
      std::find_if(parsers.begin(), parsers.end(), [](const CLI::App* parser) { return parser->parsed(); });
  const Command& command = commands().at(chosen - parsers.begin());
  return command.run(options_of(command, **chosen));
}

Outcome failed(const std::exception& error, int status) {
  log_error(error.what());
  return {Json::object({{"error", error.what()}}), "", status};
}

int run_program(int argc, char** argv) {
  ignore_write_signals();
  std::optional<Outcome> outcome;
  try {
    outcome = parse_and_run(argc, argv);
  } catch (const InputError& error) {
    outcome = failed(error, kBadInput);
  } catch (const RunStopped& stop) {
    outcome = failed(std::runtime_error(fmt::format("Stopped: {}.", stop.what())), kFailure);
  } catch (const std::exception& error) {
    outcome = failed(error, kFailure);
  }
  if (!outcome) return 0;
  const bool as_json =
      std::any_of(argv + 1, argv + argc, [](std::string_view argument) { return argument == "--json"; });
  const std::string output = as_json ? outcome->json.dump(1) + "\n" : outcome->text;
  if (std::fwrite(output.data(), 1, output.size(), stdout) == output.size() && std::fflush(stdout) == 0)
    return outcome->status;
  log_error("standard output cannot be written.");
  return kFailure;
}

}  // namespace
}  // namespace limen

int main(int argc, char** argv) { return limen::run_program(argc, argv); }
