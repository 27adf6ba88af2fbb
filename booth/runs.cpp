#include "booth/runs.h"

#include <algorithm>
#include <functional>

#include "booth/scenes.h"
#include "booth/window_observer.h"
#include "calibration/isoluminance.h"
#include "core/clock.h"
#include "core/encoding.h"
#include "core/files.h"
#include "core/hash.h"
#include "core/json_io.h"
#include "core/log.h"
#include "core/parallel.h"
#include "core/text.h"
#include "core/version.h"
#include "journal/reader.h"
#include "journal/writer.h"
#include "session/trial_loop.h"
#include "simulation/model.h"

namespace limen {
namespace {

FileLocation locate(const std::string& path, const std::string& journal_folder) {
  const std::string absolute = join_path(absolute_path(folder_of(path)), file_name_of(path));
  return {absolute, join_path(relative_path(folder_of(path), journal_folder), file_name_of(path))};
}

/// Where a file that the journal names may be now, the likelier first.
std::vector<std::string> whereabouts(const FileLocation& file, const Journal& journal) {
  if (file.absolute.empty()) return {};
  return {join_path(folder_of(journal.path), file.from_journal), file.absolute};
}

SessionRecord session_record(const Plan& plan, const RunRequest& request) {
  const DisplayProfile& profile = plan.profile();
  return {.run_id = hash_to_text(fresh_seed()),
          .version = std::string(kVersion),
          .started_utc = utc_timestamp(),
          .observer = request.observer,
          .seed = request.seed,
          .protocol = plan.protocol().document,
          .protocol_file = locate(request.protocol_path, request.folder),
          .display = to_json(profile),
          .display_file = request.display == kNominalDisplay ? FileLocation() : locate(request.display, request.folder),
          .inputs = plan.inputs(),
          .screen = {"", profile.resolution.width, profile.resolution.height, profile.bits},
          .design = plan.design(),
          .notes = plan.notes()};
}

/// A simulated observer whose trials are logged with their stimulus's hash, as a person's are, so that they can be
/// replayed.
class HashingObserver final : public Observer {
 public:
  HashingObserver(const Plan& plan, std::unique_ptr<Observer> observer) : plan_(plan), observer_(std::move(observer)) {}

  Judgement judge(const Question& question, const std::function<void(const Judgement&)>& answered) override {
    struct Hash {
      std::string text;
      static std::size_t bytes() { return sizeof(Hash); }
    };
    const ThresholdTrial& trial = question.trial;
    Judgement judgement = observer_->judge(question, answered);
    judgement.stimulus_hash = plan_.context()
                                  .cached(fmt::format("hash {} {}", trial.condition, trial.level),
                                          [&] { return Hash{hash_of(plan_.stimulus(trial.condition, trial.level))}; })
                                  ->text;
    return judgement;
  }
  Rating rate(const RatingQuestion& question, const std::function<void(const SampleRecord&)>& sampled) override {
    return observer_->rate(question, sampled);
  }

 private:
  const Plan& plan_;
  std::unique_ptr<Observer> observer_;
};

std::string resume_advice(const std::string& journal_path) {
  return fmt::format("The answers so far are kept. To go on: limen resume {}", journal_path);
}

/// Runs the trial loop, and adds the way to go on to whatever ends it early.
RunOutcome conduct(const Plan& plan, const Journal& so_far, Observer& observer, JournalWriter& writer) {
  const auto note_stop = [&](const char* cause) {
    writer.on_write_failure({});
    try {
      writer.add_event("stop", cause);
    } catch (const std::runtime_error&) {
      // The journal may be what failed, and the cause is reported either way.
    }
  };
  try {
    return {writer.path(), run_trials(plan, so_far, observer, writer)};
  } catch (const RunStopped& stop) {
    note_stop(stop.what());
    log_error(fmt::format("Stopped: {}. {}", stop.what(), resume_advice(writer.path())));
    return {writer.path(), count_of(read_journal(writer.path()).trials), stop.what()};
  } catch (const InputError& error) {
    note_stop(error.what());
    refuse("{}\n{}", error.what(), resume_advice(writer.path()));
  } catch (const std::runtime_error& error) {
    note_stop(error.what());
    fail("{}\n{}", error.what(), resume_advice(writer.path()));
  }
}

/// Readies the screen for a plan, and refuses one that has no vsync unless that is allowed.
std::unique_ptr<Stage> set_stage(std::unique_ptr<Screen> screen, const Plan& plan, const WindowOptions& window) {
  constexpr int kMarginPx = 80;
  screen->fit_window(
      {std::max(1280, plan.extent().width + kMarginPx), std::max(800, plan.extent().height + kMarginPx)});
  if (screen->size().width < plan.extent().width || screen->size().height < plan.extent().height)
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

RunOutcome conduct_person(const Plan& plan, const Journal& so_far, Stage& stage, JournalWriter& writer) {
  log_info("Journal: " + writer.path());
  stage.screen().on_lost_display(resume_advice(writer.path()));
  WindowObserver observer(plan, stage, writer, so_far.session.seed);
  writer.on_write_failure([&](const std::string& fault) { return observer.ask_to_retry(fault); });
  return conduct(plan, so_far, observer, writer);
}

std::string find_study_folder(const Journal& journal, const std::string& given) {
  if (!given.empty()) return given;
  const std::vector<InputRecord>& inputs = journal.session.inputs;
  for (const std::string& protocol : whereabouts(journal.session.protocol_file, journal)) {
    std::string folder = folder_of(protocol);
    if (std::all_of(inputs.begin(), inputs.end(),
                    [&](const InputRecord& input) { return path_exists(join_path(folder, input.path)); }))
      return folder;
  }
  return folder_of(join_path(folder_of(journal.path), journal.session.protocol_file.from_journal));
}

/// A profile's file may have gone, for the journal holds a copy. One that is there must not have changed, since that
/// would mean that the display has; being verified again is no change.
void require_same_profile(const Journal& journal) {
  for (const std::string& path : whereabouts(journal.session.display_file, journal)) {
    if (!path_exists(path)) continue;
    const auto hash_of_profile = [](Json profile) { return hash_text(profile.erase("verification").dump()); };
    const std::string now = hash_of_profile(to_json(load_profile(path)));
    const std::string then =
        hash_of_profile(to_json(profile_from_json(journal.session.display, {journal.path, 1, "display"})));
    if (now == then) return;
    refuse_at({path},
              "this display profile has changed since the run began (its hash was {}, and is {}). Put the old one "
              "back, or start a new run.",
              then, now);
  }
}

}  // namespace

std::vector<std::string> warnings_for(const Plan& plan, double refresh_hz) {
  std::vector<std::string> warnings = profile_warnings(plan.profile());
  for (const auto& more : {plan.frame_rate_warnings(refresh_hz), font_warnings(plan.protocol())})
    warnings.insert(warnings.end(), more.begin(), more.end());
  return warnings;
}

Plan plan_of(const Journal& journal, const std::string& study_folder) {
  const SessionRecord& session = journal.session;
  const std::string folder = find_study_folder(journal, study_folder);
  for (const InputRecord& input : session.inputs) {
    const std::string path = join_path(folder, input.path);
    if (!path_exists(path))
      refuse_at({path}, "no such file, and the run needs it. If the study has moved, give its folder with --study.");
    if (const std::string hash = hash_file(path); hash != input.hash) {
      refuse_at({path},
                "this file has changed since the run began (its hash was {}, and is {}). Put the old one back, or "
                "start a new run.",
                input.hash, hash);
    }
  }
  const DisplayProfile profile = profile_from_json(session.display, {journal.path, 1, "display"});
  return {
      parse_protocol(session.protocol, join_path(folder, file_name_of(session.protocol_file.absolute))),
      profile,
      {nulls_from(session.isoluminance, {journal.path, 1, "isoluminance"}, session.observer, profile), false, false}};
}

RunOutcome run_session(const RunRequest& request) {
  if (trim(request.observer).empty() || !is_utf8(request.observer)) refuse("--observer: give an id, in UTF-8.");
  Protocol protocol = load_protocol(request.protocol_path);
  DisplayProfile profile = load_profile(request.display);
  const Json nulls = request.isoluminance_path.empty() ? Json() : read_json_file(request.isoluminance_path);
  // The checks come before the window, except for the nominal display, whose size only the window can tell.
  std::unique_ptr<Screen> screen = profile.calibrated ? nullptr : open_screen_for(profile, request.window);
  const Plan plan(std::move(protocol), profile,
                  {nulls_from(nulls, {request.isoluminance_path}, request.observer, profile)});
  make_folder(request.folder);
  catch_stop_signals();
  const std::unique_ptr<Stage> stage =
      set_stage(screen ? std::move(screen) : open_screen_for(profile, request.window), plan, request.window);

  Journal journal{.session = session_record(plan, request)};
  journal.session.isoluminance = nulls;
  journal.session.screen = screen_record(*stage, request.window);
  for (std::string& warning : plan.frame_rate_warnings(stage->clock().refresh_hz()))
    journal.session.notes.push_back(std::move(warning));
  return conduct_person(plan, journal, *stage, *JournalWriter::create(request.folder, journal.session));
}

RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, WindowOptions window) {
  AppendFile file = AppendFile::open(journal_path);
  const Journal journal = read_journal(journal_path);
  const SessionRecord& session = journal.session;
  if (journal.finished) {
    log_info(journal_path + ": this run is finished already, and is left as it is.");
    return {journal_path, count_of(journal.trials)};
  }
  require_same_profile(journal);
  const Plan plan = plan_of(journal, study_folder);
  require_consistent(plan, journal);
  catch_stop_signals();
  if (session.simulated()) {
    const std::unique_ptr<Model> model = make_model(session.model, journal_path, plan);
    HashingObserver observer(plan, model->observer(session.seed));
    return conduct(plan, journal, observer, *JournalWriter::resume(std::move(file), journal, session.screen));
  }
  window.windowed = window.windowed || session.screen.windowed;
  DisplayProfile profile = plan.profile();
  std::unique_ptr<Screen> screen = open_screen_for(profile, window);
  require_resolution(screen->monitor_size(), 1, plan.profile().resolution);
  const std::unique_ptr<Stage> stage = set_stage(std::move(screen), plan, window);
  return conduct_person(plan, journal, *stage,
                        *JournalWriter::resume(std::move(file), journal, screen_record(*stage, window)));
}

std::vector<RunOutcome> simulate_sessions(const RunRequest& request, const std::string& model_path, int observers,
                                          std::vector<std::string>& warnings) {
  Protocol protocol = load_protocol(request.protocol_path);
  const Json description = read_json_file(model_path);
  const Plan plan(std::move(protocol), load_profile(request.display), {.for_people = false});
  const std::unique_ptr<Model> model = make_model(description, model_path, plan);
  warnings = model->warnings();
  log_notes(plan.notes());
  make_folder(request.folder);
  catch_stop_signals();
  const SessionRecord common = session_record(plan, request);
  std::vector<RunOutcome> outcomes(observers);
  parallel_for(observers, [&](int i) {
    if (stop_requested() && i > 0) return;
    Journal journal{.session = common};
    SessionRecord& session = journal.session;
    session.observer =
        fmt::format("simulated-{:0{}}", i + 1, std::max<std::size_t>(2, std::to_string(observers).size()));
    session.seed = i == 0 ? request.seed : Random(request.seed, "observers", i).seed();
    session.model = description;
    session.notes.insert(session.notes.end(), warnings.begin(), warnings.end());
    // The same simulation gets the same id, so that analysis notices it when it is run twice.
    session.run_id = hash_text(
        Json::array({plan.design()->id, description, session.seed, light_fingerprint(plan.profile())}).dump());
    HashingObserver observer(plan, model->observer(session.seed));
    outcomes[i] = conduct(plan, journal, observer, *JournalWriter::create(request.folder, session));
  });
  std::erase_if(outcomes, [](const RunOutcome& outcome) { return outcome.journal_path.empty(); });
  return outcomes;
}

}  // namespace limen
