#include "console/console.h"

#include <algorithm>
#include <filesystem>

#include "analysis/analysis.h"
#include "console/live_pane.h"
#include "core/embedded.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "reports/writers/report_files.h"

namespace limen {

const EmbeddedFiles& embedded_page();

namespace {

/// A command with this in it fails until it is replaced, where "nominal" would run a person on an uncalibrated display.
constexpr const char* kUnknownDisplay = "YOUR-DISPLAY.json";

std::string protocol_of(const std::string& study) {
  std::string path = is_folder(study) ? join_path(study, "protocol.json") : study;
  if (is_folder(study) && !path_exists(path))
    refuse_at({study},
              "this folder has no protocol.json. Give the protocol's own path, or start one with \"limen new\".");
  require_file(path);
  return path;
}

std::string journal_folder(const ConsoleOptions& options) {
  std::string study = folder_of(protocol_of(options.study));
  if (!options.journals.empty()) return options.journals;
  if (const std::string usual = join_path(study, "journals"); !is_inside(usual, study))
    refuse_at({usual}, "this is a link to a folder outside the study. To serve its journals, name it with --journals.");
  return study;
}

std::string display_of(const ConsoleOptions& options, const RunList& runs) {
  if (!options.display.empty()) {
    load_profile(options.display);
    return options.display;
  }
  std::string latest = kUnknownDisplay;
  for (const ListedRun* run : runs.runs()) {
    const SessionRecord& session = run->head.session;
    if (!session.simulated() && path_exists(session.display_file.absolute)) latest = session.display_file.absolute;
  }
  return latest;
}

int number_in(const Query& query, const std::string& name) {
  const std::optional<double> number = query.contains(name) ? parse_number(query.at(name)) : std::nullopt;
  if (!number || *number < 0 || *number > 1e9) refuse("\"{}\" needs a whole number.", name);
  return static_cast<int>(*number);
}

Reply json_reply(const Json& json) { return {"application/json", json.dump()}; }
Reply html_reply(std::string html) { return {"text/html; charset=utf-8", std::move(html)}; }

}  // namespace

Console::Console(const ConsoleOptions& options)
    : runs_(journal_folder(options), true),
      start_{protocol_of(options.study), display_of(options, runs_), options.journals},
      design_({start_.protocol_path, start_.display == kUnknownDisplay ? std::string(kNominalDisplay) : start_.display,
               options.refresh_hz}) {}

Json Console::state() {
  const std::scoped_lock lock(runs_mutex_);
  // A folder with very many files is searched less often, so that it never takes much of a processor from the run.
  constexpr double kRestsPerSearch = 8;
  bool changed = false;
  if (const double start_s = steady_now_s(); start_s >= next_search_s_) {
    changed = runs_.refresh();
    next_search_s_ = start_s + std::min(2.0, kRestsPerSearch * (steady_now_s() - start_s));
  }
  std::set<std::string> running;
  for (const ListedRun* run : runs_.runs()) {
    if (!run->head.finished && is_being_written(run->head.path)) running.insert(run->head.path);
  }
  runs_version_ += static_cast<int>(changed || running != running_);
  running_ = std::move(running);
  return Json::object({{"design", design_.latest()->version}, {"runs", runs_version_}});
}

Json Console::observers() {
  const std::scoped_lock lock(runs_mutex_);
  return observers_json(runs_, running_, design_.latest()->plan.get(), start_);
}

Json Console::live(const std::string& journal) {
  std::string path;
  std::string corrected_id;
  std::string_view state;
  {
    const std::scoped_lock lock(runs_mutex_);
    const auto rank = [&](const ListedRun* run) {
      const std::string& own = run->head.path;
      std::error_code unused;
      // Of several runs under way, the one that started last stays on the page, and they do not take turns.
      return std::tuple(own == journal, running_.contains(own),
                        running_.contains(own) ? run->head.session.started_utc : "", !run->head.session.simulated(),
                        std::filesystem::last_write_time(own, unused), !run->head.finished);
    };
    if (runs_.runs().empty()) return Json::object();
    const Journal& head = std::ranges::max(runs_.runs(), {}, rank)->head;
    path = head.path;
    corrected_id = head.corrected_id;
    state = state_of(head, running_);
  }
  try {
    Journal whole = read_journal(path);
    whole.corrected_id = corrected_id;
    return live_json(whole, whole.finished ? "finished" : state, design_.latest()->plan.get());
  } catch (const InputError& error) {
    return Json::object({{"error", error.what()}});
  }
}

std::string Console::report() {
  std::vector<std::string> paths;
  std::vector<std::string> problems;
  {
    const std::scoped_lock lock(runs_mutex_);
    paths = runs_.paths();
    problems = runs_.problems();
    // Trial runs with a model are left out once a person has taken part.
    const auto is_person = [](const ListedRun* run) { return !run->head.session.simulated(); };
    const bool has_people = std::ranges::any_of(runs_.runs(), is_person);
    for (const ListedRun* run : runs_.runs()) {
      if (has_people && !is_person(run)) std::erase(paths, run->head.path);
    }
  }
  const std::scoped_lock lock(report_mutex_);
  Report report{"No results yet"};
  try {
    if (paths.empty()) return report_page(report);
    const JournalCollection read = read_journals(paths);
    report = analyse(read.journals, {}, read.amendments);
    report.warnings.insert(report.warnings.end(), problems.begin(), problems.end());
    report.notes.insert(report.notes.begin(), read.notes.begin(), read.notes.end());
    illustrate(report, read.journals, kUsualPicturedConditions, "");
  } catch (const InputError& error) {
    report = {"The journals cannot be analysed", {error.what()}};
  }
  return report_page(report);
}

Routes Console::routes(const std::string& token) {
  Routes routes{
      {"/",
       [this, token](const Query&) {
         design_.check_again_if_refused();
         return html_reply(replace_all(std::string(embedded_page().at("index.html")), "TOKEN", token));
       }},
      {"/state", [this](const Query&) { return json_reply(state()); }},
      {"/design", [this](const Query&) { return json_reply(design_.latest()->json); }},
      {"/picture",
       [this](const Query& query) {
         return Reply{"image/png", design_.picture(number_in(query, "plan"), number_in(query, "condition"),
                                                   number_in(query, "view"), query.contains("full"))};
       }},
      {"/observers", [this](const Query&) { return json_reply(observers()); }},
      {"/live",
       [this](const Query& query) { return json_reply(live(query.contains("journal") ? query.at("journal") : "")); }},
      {"/report", [this](const Query&) { return html_reply(report()); }}};
  for (const auto& [name, text] : embedded_page()) {
    if (name.ends_with(".html")) continue;
    const Reply file{name.ends_with(".css") ? "text/css; charset=utf-8" : "text/javascript; charset=utf-8",
                     std::string(text)};
    routes[fmt::format("/{}", name)] = [file](const Query&) { return Reply(file); };
  }
  return routes;
}

}  // namespace limen
