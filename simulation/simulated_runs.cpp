#include "simulation/simulated_runs.h"

#include "calibration/isoluminance.h"
#include "core/hash.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/system/parallel.h"
#include "journal/reader.h"
#include "session/counterbalance.h"
#include "session/earlier_choices.h"
#include "simulation/model.h"

namespace limen {
namespace {

/// A simulated observer whose trials are logged with their stimulus's hash, as a person's are, so that they can be
/// replayed.
class HashingObserver final : public Observer {
 public:
  HashingObserver(const Plan& plan, const Model& model, std::uint64_t seed)
      : plan_(plan), observer_(model.observer(seed)), seed_(seed) {}

  std::optional<Response> respond(const Question& question, Listener& listener) override {
    Response response = observer_->respond(question, listener).value();
    Trial answered = question.trial;
    if (plan_.protocol().method(answered.condition).task.form == AnswerForm::kSetting)
      answered.level = response.answer.value;
    response.stimulus_hash = plan_.paradigm().stimulus_hash(answered, seed_);
    return response;
  }

 private:
  const Plan& plan_;
  std::unique_ptr<Observer> observer_;
  std::uint64_t seed_;
};

struct Participant {
  std::string id;
  std::uint64_t seed;
  int order_row;
};

std::vector<Participant> panel_for(const Plan& plan, const RunRequest& request, int observers) {
  std::optional<OrderRows> rows;
  if (plan.protocol().is_counterbalanced()) rows.emplace(*plan.design(), RunList(request.folder), true);
  std::vector<Participant> panel;
  for (int i = 0; i < observers; ++i) {
    const SessionRecord session{
        .observer = fmt::format("simulated-{:0{}}", i + 1, std::max<std::size_t>(2, std::to_string(observers).size())),
        .seed = i == 0 ? request.seed : Random(request.seed, "observers", i).seed(),
        .model = Json::object()};
    panel.push_back({session.observer, session.seed, rows ? rows->take(session) : -1});
  }
  return panel;
}

}  // namespace

RunOutcome resume_simulation(const Plan& plan, const Journal& journal, AppendFile file) {
  const SessionRecord& session = journal.session;
  const std::unique_ptr<Model> model = make_model(session.model, journal.path, plan);
  HashingObserver observer(plan, *model, session.seed);
  return conduct(plan, journal, observer, *JournalWriter::resume(std::move(file), journal, session.screen));
}

std::vector<RunOutcome> simulate_sessions(const RunRequest& request, const std::string& model_path, int observers,
                                          std::vector<std::string>& warnings, double refresh_hz) {
  Protocol protocol = load_protocol(request.protocol_path);
  const Json description = read_model_description(model_path);
  const Plan plan(std::move(protocol), load_profile(request.display), {.for_people = false});
  const std::unique_ptr<Model> model = make_model(description, model_path, plan);
  plan.paradigm().check_refresh(refresh_hz);
  warnings = model->warnings();
  log_warnings(plan.context().warnings());
  log_notes(plan.notes());
  make_folder(request.folder);
  catch_stop_signals();
  SessionRecord common = session_record(plan, request);
  common.screen.refresh_hz = refresh_hz;
  common.start_from = read_earlier_choices(plan, request, true);
  const bool in_turn = starts_from_earlier_runs(plan.protocol());
  common.model = description;
  common.notes.insert(common.notes.end(), warnings.begin(), warnings.end());
  const std::vector<Participant> participants = panel_for(plan, request, observers);
  std::vector<RunOutcome> outcomes(observers);
  const auto simulate = [&](int i) {
    if (stop_requested() && i > 0) return;
    Journal journal{.session = common};
    SessionRecord& session = journal.session;
    session.observer = participants[i].id;
    session.seed = participants[i].seed;
    session.order_row = participants[i].order_row;
    // The same simulation gets the same id, so that analysis notices it when it is run twice.
    Json identity = Json::array({plan.design()->id, description, session.seed, light_fingerprint(plan.profile())});
    if (refresh_hz != kUsualRefreshHz) identity.push(refresh_hz);
    if (session.order_row >= 0) identity.push(Json::array({session.order_row}));
    for (const PairCount& count : session.start_from.counts)
      identity.push(Json::array({count.a, count.b, count.a_wins, count.b_wins}));
    session.run_id = hash_text(identity.dump());
    HashingObserver observer(plan, *model, session.seed);
    outcomes[i] = conduct(plan, journal, observer, *JournalWriter::create(request.folder, session));
    if (in_turn) add_choices(read_journal(outcomes[i].journal_path), *plan.design(), common.start_from);
  };
  parallel_for(observers, simulate, in_turn ? 1 : 0);
  std::erase_if(outcomes, [](const RunOutcome& outcome) { return outcome.journal_path.empty(); });
  return outcomes;
}

}  // namespace limen
