#include "booth/runs.h"

#include <algorithm>

#include "booth/scenes.h"
#include "booth/window_observer.h"
#include "booth/wording.h"
#include "calibration/isoluminance.h"
#include "core/encoding.h"
#include "core/files.h"
#include "core/json_io.h"
#include "core/log.h"
#include "core/text.h"
#include "journal/reader.h"
#include "session/stored_run.h"
#include "simulation/simulated_runs.h"

namespace limen {
namespace {

/// Readies the screen for a plan, and refuses one that has no vsync unless that is allowed.
std::unique_ptr<Stage> set_stage(std::unique_ptr<Screen> screen, const Plan& plan, const WindowOptions& window) {
  constexpr int kMarginPx = 80;
  const Size extent = plan.paradigm().extent();
  screen->fit_window({std::max(1280, extent.width + kMarginPx), std::max(800, extent.height + kMarginPx)});
  if (screen->size().width < extent.width || screen->size().height < extent.height)
    refuse("the stimuli do not fit in the window that the desktop gave. Leave out --windowed.");
  auto stage = std::make_unique<Stage>(std::move(screen), plan.profile(), dither_of(plan), surround_of(plan));
  if (!window.allow_unsynced) stage->clock().require_synced();
  if (!stage->clock().measurement().synced)
    log_warning("Running without vsync: " + stage->clock().measurement().describe() + ".");
  log_warnings(warnings_for(plan, stage->clock().refresh_hz()));
  log_notes(plan.notes());
  return stage;
}

ScreenRecord screen_record(Stage& stage, const WindowOptions& window) {
  const Screen& screen = stage.screen();
  return {screen.renderer_name(),     screen.size().width,
          screen.size().height,       screen.bits(),
          stage.clock().refresh_hz(), stage.clock().measurement().synced,
          window.allow_unsynced,      window.windowed};
}

RunOutcome conduct_person(const Plan& plan, const Journal& so_far, Stage& stage, Devices& devices,
                          JournalWriter& writer) {
  log_info("Journal: " + writer.path());
  stage.screen().on_lost_display(resume_advice(writer.path()));
  WindowObserver observer(plan, stage, devices, writer, so_far.session.seed);
  writer.on_write_failure([&](const std::string& fault) { return observer.ask_to_retry(fault); });
  return conduct(plan, so_far, observer, writer);
}

}  // namespace

std::vector<std::string> warnings_for(const Plan& plan, double refresh_hz) {
  require_answer_keys(plan.protocol());
  std::vector<std::string> warnings = profile_warnings(plan.profile());
  for (const auto& more :
       {plan.context().warnings(), plan.paradigm().check_refresh(refresh_hz), font_warnings(plan.protocol())})
    warnings.insert(warnings.end(), more.begin(), more.end());
  return warnings;
}

RunOutcome run_session(RunRequest request, const WindowOptions& window, const std::string& isoluminance_path) {
  if (trim(request.observer).empty() || !is_utf8(request.observer)) refuse("--observer: give an id, in UTF-8.");
  request.observer = std::string(trim(request.observer));
  Protocol protocol = load_protocol(request.protocol_path);
  require_answer_keys(protocol);
  DisplayProfile profile = load_profile(request.display);
  const Json nulls = isoluminance_path.empty() ? Json() : read_json_file(isoluminance_path);
  // The checks come before the window, except for the nominal display, whose size only the window can tell.
  std::unique_ptr<Screen> screen = profile.calibrated ? nullptr : open_screen_for(profile, window);
  const Plan plan(std::move(protocol), profile,
                  {.nulls = nulls_from(nulls, {isoluminance_path}, request.observer, profile), .shows_progress = true});
  make_folder(request.folder);
  log_warnings(earlier_run_warnings(plan, request));
  catch_stop_signals();
  const std::unique_ptr<Stage> stage =
      set_stage(screen ? std::move(screen) : open_screen_for(profile, window), plan, window);
  Devices devices(plan.protocol(), stage->input());

  Journal journal{.session = session_record(plan, request)};
  journal.session.isoluminance = nulls;
  journal.session.screen = screen_record(*stage, window);
  for (std::string& warning : plan.paradigm().check_refresh(stage->clock().refresh_hz()))
    journal.session.notes.push_back(std::move(warning));
  return conduct_person(plan, journal, *stage, devices, *JournalWriter::create(request.folder, journal.session));
}

RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, WindowOptions window) {
  AppendFile file = AppendFile::open(journal_path);
  Journal journal = read_journal(journal_path);
  if (journal.finished) {
    log_info(journal_path + ": this run is finished already, and is left as it is.");
    return {journal_path, count_of(journal.trials)};
  }
  const Plan plan = plan_to_resume(journal, study_folder);
  catch_stop_signals();
  if (journal.session.simulated()) return resume_simulation(plan, journal, std::move(file));
  window.windowed = window.windowed || journal.session.screen.windowed;
  DisplayProfile profile = plan.profile();
  std::unique_ptr<Screen> screen = open_screen_for(profile, window);
  require_resolution(screen->monitor_size(), 1, plan.profile().resolution);
  const std::unique_ptr<Stage> stage = set_stage(std::move(screen), plan, window);
  Devices devices(plan.protocol(), stage->input());
  const ScreenRecord& now =
      journal.resumes.emplace_back(count_of(journal.trials), screen_record(*stage, window)).second;
  return conduct_person(plan, journal, *stage, devices, *JournalWriter::resume(std::move(file), journal, now));
}

}  // namespace limen
