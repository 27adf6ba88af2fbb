#include "cli/shell_documents.h"

#include <map>

#include "cli/command.h"
#include "core/json.h"
#include "core/text.h"
#include "core/version.h"
#include "protocols/examples.h"

namespace limen {
namespace {

std::string roff(const std::string& text) {
  return replace_all(replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"), "²", "\\(S2");
}

}  // namespace

std::string man_page() {
  std::string page = fmt::format(
      ".TH LIMEN 1 \"\" \"limen {}\"\n.SH NAME\nlimen \\- run and analyse psychophysics experiments and "
      "picture\\-quality ratings\n"
      ".SH SYNOPSIS\n.B limen\n.I command\n.RI [ options ]\n.SH DESCRIPTION\n"
      "limen shows the stimuli of a JSON protocol on a calibrated display, logs every answer, and analyses the logs.\n"
      "Every command takes \\fB\\-\\-json\\fR, and then prints one JSON document. Messages go to standard error.\n.SH "
      "COMMANDS\n",
      kVersion);
  for (const Command& command : commands()) {
    page += fmt::format(".SS {}\n{}\n", command.name, roff(command.help));
    for (const Parameter& option : command.options) {
      const std::string value = option.choices.empty() ? "VALUE" : join(option.choices, "|");
      page += fmt::format(
          ".TP\n\\fB{}\\fR {}\n{}{}{}\n", roff(is_positional(option) ? option.name : "--" + option.name),
          option.type == Parameter::Type::kBoolean || (is_positional(option) && option.choices.empty()) ? ""
                                                                                                        : roff(value),
          roff(option.help), option.is_required ? " Required." : "",
          option.fallback.is_null() || option.fallback.is_boolean()
              ? ""
              : " Default: " + roff(readable(option.fallback)) + ".");
    }
    page += fmt::format(".PP\nExample: \\fB{}\\fR\n", roff(command.example));
  }
  return page +
         ".SH EXIT STATUS\n0 done; 2 bad input or a refusal; 3 a run was stopped early, and can be resumed; 1 anything "
         "else.\n"
         ".SH SEE ALSO\nThe manual, in share/doc/limen under the prefix that limen is installed in.\n";
}

std::string bash_completion() {
  std::string cases;
  std::vector<std::string> first_words;
  std::map<std::string, std::vector<std::string>> second_words;
  for (const Command& command : commands()) {
    const std::vector<std::string> path = words(command.name);
    add_once(first_words, path[0]);
    if (path.size() > 1) second_words[path[0]].push_back(path[1]);
    std::vector<std::string> flags{"--help"};
    for (const Parameter& option : command.options) {
      if (!is_positional(option)) flags.push_back("--" + option.name);
      if (option.choices.empty() && option.name != "EXAMPLE") continue;
      cases += fmt::format("    '{0}:{1}:'[!-]* | '{0}:{1}:') words='{2}' ;;\n", command.name,
                           is_positional(option) ? command.name : "--" + option.name,
                           join(option.choices.empty() ? example_names() : option.choices, " "));
    }
    cases += fmt::format("    '{}:'*:-*) words='{}' ;;\n", command.name, join(flags, " "));
  }
  for (const auto& [group, names] : second_words)
    cases += fmt::format("    {0}:{0}:*) words='{1}' ;;\n", group, join(names, " "));
  return fmt::format(
      "# shellcheck shell=bash\n_limen() {{\n  local command=${{COMP_WORDS[1]}} words=''\n"
      "  if [[ $command =~ ^({})$ && $COMP_CWORD -gt 2 ]]; then command+=\" ${{COMP_WORDS[2]}}\"; fi\n"
      "  case \"$command:$3:$2\" in\n{}  esac\n"
      "  if [[ $COMP_CWORD -eq 1 ]]; then words='{}'; fi\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- "
      "\"$2\")\n}}\n"
      "complete -o default -F _limen limen\n",
      join(names_of(command_groups()), "|"), cases, join(first_words, " "));
}

}  // namespace limen
