#include "booth/runs/runs.h"

#include <algorithm>

#include "booth/runs/window_observer.h"
#include "booth/scenes.h"
#include "booth/video/rehearsal.h"
#include "booth/wording.h"
#include "calibration/isoluminance.h"
#include "core/encoding.h"
#include "core/formats/json_io.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"
#include "journal/reader.h"
#include "session/counterbalance.h"
#include "session/earlier_choices.h"
#include "session/observer_record.h"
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
  if (stage->clock().has_variable_refresh()) log_warning(kVariableRefreshWarning);
  log_warnings(warnings_for(plan, stage->clock().refresh_hz()));
  log_notes(plan.notes());
  return stage;
}

/// Everything that is made ready before the observer sits down.
class Booth {
 public:
  Booth(std::unique_ptr<Screen> screen, const Plan& plan, const BoothOptions& options)
      : plan_(plan),
        window_(options.window),
        triggers_(options.triggers.value_or(TriggerSettings())),
        limits_{options.video_memory_mb.value_or(usual_video_memory_mb()),
                options.longest_wait_s.value_or(PlaybackLimits().longest_wait_s), window_.allow_unsynced},
        stage_(set_stage(std::move(screen), plan, window_)),
        devices_(plan.protocol(), stage_->input(), triggers_),
        playback_(rehearse_clips(plan, *stage_, devices_.clips(), limits_)) {
    log_warnings(playback_.warnings);
  }

  /// What the report should repeat.
  std::vector<std::string> notes() const {
    std::vector<std::string> notes = plan_.paradigm().check_refresh(stage_->clock().refresh_hz());
    notes.insert(notes.end(), playback_.warnings.begin(), playback_.warnings.end());
    return notes;
  }

  ScreenRecord record() const {
    const Screen& screen = stage_->screen();
    const FrameClock& clock = stage_->clock();
    const Holding& holding = playback_.holding;
    return {.renderer = screen.renderer_name(),
            .width_px = screen.size().width,
            .height_px = screen.size().height,
            .bits = screen.bits(),
            .refresh_hz = clock.refresh_hz(),
            .synced = clock.measurement().synced,
            .allow_unsynced = window_.allow_unsynced,
            .windowed = window_.windowed,
            .desktop = std::string(screen.desktop()->name()),
            .monitor = screen.monitor().id.to_json(),
            .clock = std::string(clock.name()),
            .variable_refresh = clock.has_variable_refresh(),
            .video = holding.held.empty() && holding.streamed.empty()
                         ? Json()
                         : Json::object({{"streamed_clips", holding.streamed.size()},
                                         {"held_clips", holding.held.size()},
                                         {"memory_mb", limits_.memory_mb},
                                         {"longest_wait_s", limits_.longest_wait_s}}),
            .triggers = triggers_.to_json()};
  }

  RunOutcome conduct_person(const Journal& so_far, JournalWriter& writer) {
    log_info("Journal: " + writer.path());
    stage_->screen().on_lost_display(resume_advice(writer.path()));
    WindowObserver observer(plan_, *stage_, devices_, writer, so_far.session.seed);
    writer.on_write_failure([&](const std::string& fault) { return observer.ask_to_retry(fault); });
    return conduct(plan_, so_far, observer, writer);
  }

 private:
  const Plan& plan_;
  WindowOptions window_;
  TriggerSettings triggers_;
  PlaybackLimits limits_;
  std::unique_ptr<Stage> stage_;
  Devices devices_;
  PlaybackPlan playback_;
};

/// Fills in what a resumed run's command leaves out, and returns the monitor that the run was on.
MonitorId take_over(const ScreenRecord& before, const std::string& journal_path, BoothOptions& options) {
  try {
    if (!options.triggers) options.triggers = TriggerSettings::from_json(before.triggers);
    if (!before.video.is_null()) {
      options.longest_wait_s = options.longest_wait_s.value_or(before.video.at("longest_wait_s").number());
      options.video_memory_mb = options.video_memory_mb.value_or(
          std::min(before.video.at("memory_mb").number(), std::floor(0.9 * available_memory_bytes() / 1e6)));
    }
    return MonitorId::from_json(before.monitor);
  } catch (const InputError& error) {
    refuse_at({journal_path, 0, "screen"}, "{}.", error.what());
  }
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

RunOutcome run_session(RunRequest request, const BoothOptions& options, const PersonOptions& person) {
  if (trim(request.observer).empty() || !is_utf8(request.observer)) refuse("--observer: give an id, in UTF-8.");
  request.observer = std::string(trim(request.observer));
  Protocol protocol = load_protocol(request.protocol_path);
  require_answer_keys(protocol);
  DisplayProfile profile = load_profile(request.display);
  const std::string& isoluminance_path = person.isoluminance_path;
  const Json nulls = isoluminance_path.empty() ? Json() : read_json_file(isoluminance_path);
  RunList runs(request.folder);
  const Json record = obtain_observer_record(protocol.observer_fields, request.observer, person.record, runs);
  // The checks come before the window, except for the nominal display, whose size only the window can tell.
  std::unique_ptr<Screen> screen = profile.calibrated ? nullptr : open_screen_for(profile, options.window);
  const Plan plan(std::move(protocol), profile,
                  {.nulls = nulls_from(nulls, {isoluminance_path}, request.observer, profile), .shows_progress = true});
  make_folder(request.folder);
  log_warnings(earlier_run_warnings(plan, request.observer, runs));
  EarlierChoices earlier = read_earlier_choices(plan, request, false);
  catch_stop_signals();
  Booth booth(screen ? std::move(screen) : open_screen_for(profile, options.window), plan, options);

  Journal journal{.session = session_record(plan, request)};
  journal.session.start_from = std::move(earlier);
  journal.session.isoluminance = nulls;
  journal.session.screen = booth.record();
  journal.session.observer_record = record;
  if (plan.protocol().is_counterbalanced()) {
    runs.refresh();  // Another booth may have started a run meanwhile.
    journal.session.order_row = OrderRows(*plan.design(), runs, false).take(journal.session);
  }
  for (std::string& note : booth.notes()) journal.session.notes.push_back(std::move(note));
  return booth.conduct_person(journal, *JournalWriter::create(request.folder, journal.session));
}

RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, BoothOptions options) {
  AppendFile file = AppendFile::open(journal_path);
  Journal journal = read_journal(journal_path);
  if (journal.finished) {
    log_info(journal_path + ": this run is finished already, and is left as it is.");
    return {journal_path, count_of(journal.trials)};
  }
  const Plan plan = plan_to_resume(journal, study_folder);
  catch_stop_signals();
  if (journal.session.simulated()) return resume_simulation(plan, journal, std::move(file));
  options.window.windowed = options.window.windowed || journal.session.screen.windowed;
  const MonitorId used_before = take_over(journal.screen_of_trial(count_of(journal.trials)), journal_path, options);
  DisplayProfile profile = plan.profile();
  // The journal's copy of the profile cannot be told that its monitor has moved to another socket.
  options.window.may_change_monitor = true;
  if (used_before.known()) profile.monitor = {};
  std::unique_ptr<Screen> screen = open_screen_for(profile, options.window, used_before);
  require_resolution(screen->monitor().size, plan.profile().resolution);
  Booth booth(std::move(screen), plan, options);
  const ScreenRecord& now = journal.resumes.emplace_back(count_of(journal.trials), booth.record()).second;
  return booth.conduct_person(journal, *JournalWriter::resume(std::move(file), journal, now));
}

}  // namespace limen
