#include "session/trial_loop.h"

#include <optional>

#include "core/system/clock.h"
#include "core/system/platform.h"
#include "session/run_status.h"

namespace limen {
namespace {

constexpr int kMostShowings = 3;

std::unique_ptr<Procedure> procedure_of(const Plan& plan, const Journal& journal) {
  return plan.paradigm().start(journal.session, journal.design().repeats);
}

std::vector<std::string> names_shown(const Protocol& protocol, const Trial& trial) {
  std::vector<std::string> names;
  for (int i = 0; i < trial.versions() && !trial.others.empty(); ++i)
    names.push_back(protocol.item(trial.version(i)).name);
  return names;
}

/// The procedure's next trial, which must be the journal's trial `index`.
Trial recall(const Plan& plan, const Journal& journal, int index, const Procedure& procedure) {
  const TrialRecord& past = journal.trials[index];
  if (!procedure.finished()) {
    Trial trial = procedure.next({past.attempt, past.interruptions});
    const double asked = present(past.asked_level) ? past.asked_level : past.level;
    const bool same_level = !(std::abs(trial.level - asked) > 1e-9 * std::abs(asked));
    if (plan.protocol().item(trial.condition).name == past.condition && trial.track == past.track &&
        trial.is_catch == past.is_catch && same_level && names_shown(plan.protocol(), trial) == past.shown &&
        present(past.setting) == (plan.protocol().method(trial.condition).task.form == AnswerForm::kSetting)) {
      if (present(past.asked_level)) trial.level = past.level;
      if (present(past.setting)) trial.level = past.setting;
      return trial;
    }
  }
  refuse_at(
      {journal.path},
      "trial {} is not the one that the seed and the earlier answers lead to. The journal has been edited or damaged.",
      index);
}

TrialRecord record_of(const Protocol& protocol, const Trial& trial, const Response& response) {
  const Condition& condition = protocol.item(trial.condition);
  const Task& task = condition.method->task;
  const Arrangement& shown = task.arrangement(trial.target, trial.is_catch);
  const Answer& answer = response.answer;
  const bool is_setting = task.form == AnswerForm::kSetting;
  const bool chose = answer.choice >= 0;
  const bool has_two_marks = task.form == AnswerForm::kMarks;
  return {.index = trial.index,
          .condition = condition.name,
          .repeat = trial.repeat,
          .attempt = trial.attempt.number,
          .interruptions = trial.attempt.interruptions,
          .target = shown.target,
          .stimulus_hash = response.stimulus_hash,
          .timing = response.timing,
          .track = trial.track,
          .level = trial.level,
          .asked_level = trial.asked_level,
          .response = chose ? task.choices[answer.choice].name : "",
          .correct = !is_setting && answer.choice == shown.right_choice,
          .is_catch = trial.is_catch,
          .setting = is_setting ? answer.value : kMissing,
          .adaptor_s = response.adaptor_s,
          .source = condition.source,
          .dummy = trial.dummy,
          .sitting = trial.sitting,
          .score = chose ? kMissing : task.rating.score(answer, shown),
          .mark_a = has_two_marks ? answer.marks[0] : kMissing,
          .mark_b = has_two_marks ? answer.marks[1] : kMissing,
          .shown = names_shown(protocol, trial),
          .marks = has_two_marks ? std::vector<double>() : answer.marks};
}

class TrialLoop final : private Listener {
 public:
  TrialLoop(const Plan& plan, const Journal& so_far, Observer& observer, JournalSink& sink)
      : plan_(plan), so_far_(so_far), observer_(observer), sink_(sink), procedure_(procedure_of(plan, so_far)) {}

  int run() {
    catch_up();
    const int first = count_of(so_far_.trials);
    Attempt attempt{so_far_.next_attempt, so_far_.next_interruptions};
    std::optional<RunStatus> status;
    if (observer_.is_person()) status.emplace(plan_, so_far_, progress()).show(progress());
    if (!procedure_->finished()) observer_.announce(Observer::Milestone::kWelcome, progress());
    if (first == 0 && attempt.number == 0 && observer_.is_person()) practise();
    int index = first;
    for (; !procedure_->finished(); ++index, attempt = {}) {
      if (index > first && procedure_->rests_before_next()) {
        stop_if_asked();
        observer_.announce(Observer::Milestone::kRest, progress());
      }
      const double began_s = status ? steady_now_s() : 0;
      TrialRecord answered = obtain_answer(attempt);
      if (status) answered.minutes_left = status->add(answered, asked_.progress, steady_now_s() - began_s);
      sink_.add_trial(answered);
      for (const TrackRecord& track : procedure_->record(answered)) sink_.add_track(track);
      observer_.acknowledge(asked_.trial, answered.correct);
      if (status) status->show(progress());
    }
    sink_.finish(index);
    observer_.announce(Observer::Milestone::kEnd, 1);
    return index;
  }

 private:
  /// A person's window notices a signal sooner.
  static void stop_if_asked() {
    if (stop_requested()) throw RunStopped("a signal");
  }

  double progress() const { return observer_.is_person() ? procedure_->progress() : 0; }

  void catch_up() {
    std::size_t tracks = 0;
    for (int index = 0; index < count_of(so_far_.trials); ++index) {
      recall(plan_, so_far_, index, *procedure_);
      // A run can die between a track's last trial and its record.
      for (const TrackRecord& track : procedure_->record(so_far_.trials[index])) {
        if (++tracks > so_far_.tracks.size()) sink_.add_track(track);
      }
    }
  }

  std::vector<double> draft_marks(const Trial& trial) const {
    if (trial.practice || trial.index != count_of(so_far_.trials)) return {};
    std::vector<double> marks(trial.versions(), kMissing);
    for (const SampleRecord& sample : so_far_.samples) {
      if (sample.index == trial.index && sample.version >= 0 && sample.version < trial.versions())
        marks[sample.version] = sample.value;
    }
    return marks;
  }

  std::optional<TrialRecord> ask(const Trial& trial, Listener& listener) {
    stop_if_asked();
    const double refresh_hz = so_far_.screen_of_trial(trial.index).refresh_hz;
    asked_ = {plan_.paradigm().as_shown(trial, refresh_hz), trial.practice ? 0 : progress(),
              trial.practice ? std::nullopt : procedure_->following(), draft_marks(trial)};
    const std::optional<Response> response = observer_.respond(asked_, listener);
    return response ? std::optional(record_of(plan_.protocol(), asked_.trial, *response)) : std::nullopt;
  }

  /// Shows the next trial until it has an answer that counts. Each showing draws its arrangement afresh.
  TrialRecord obtain_answer(Attempt attempt) {
    for (;; ++attempt.number) {
      std::optional<TrialRecord> answered = ask(procedure_->next(attempt), *this);
      if (!answered) {
        sink_.add_event(kCutShortEvent, "");
        ++attempt.interruptions;
      } else if (answered->timing.late_frames > 0 && repeats_late_trials() &&
                 attempt.number - attempt.interruptions + 1 < kMostShowings) {
        sink_.add_uncounted(*answered, "spoiled");
      } else {
        return std::move(*answered);
      }
    }
  }

  bool repeats_late_trials() const {
    const Settings& task = plan_.protocol().method(asked_.trial.condition).task_settings;
    return task.declares("repeat_late_trials") && task.boolean("repeat_late_trials");
  }

  void practise() {
    Listener nobody;
    int index = 0;
    for (int attempt = 0; const std::optional<Trial> trial = procedure_->practice(index, {attempt, attempt});) {
      const std::optional<TrialRecord> answered = ask(*trial, nobody);
      attempt = answered ? 0 : attempt + 1;
      if (!answered) continue;
      sink_.add_uncounted(*answered, "practice");
      observer_.acknowledge(asked_.trial, answered->correct);
      ++index;
    }
    if (index > 0) observer_.announce(Observer::Milestone::kAfterPractice, 0);
  }

  void answered_early(const Response& response) override {
    sink_.add_early_answer(record_of(plan_.protocol(), asked_.trial, response));
  }
  void sampled(const SampleRecord& sample) override { sink_.add_sample(sample); }

  const Plan& plan_;
  const Journal& so_far_;
  Observer& observer_;
  JournalSink& sink_;
  std::unique_ptr<Procedure> procedure_;
  Question asked_;
};

}  // namespace

int run_trials(const Plan& plan, const Journal& so_far, Observer& observer, JournalSink& sink) {
  return TrialLoop(plan, so_far, observer, sink).run();
}

std::vector<Trial> past_trials(const Plan& plan, const Journal& journal) {
  const std::unique_ptr<Procedure> procedure = procedure_of(plan, journal);
  std::vector<Trial> trials;
  for (int index = 0; index < count_of(journal.trials); ++index) {
    trials.push_back(recall(plan, journal, index, *procedure));
    procedure->record(journal.trials[index]);
  }
  return trials;
}

Question past_question(const Plan& plan, const Journal& journal, int index) {
  const std::unique_ptr<Procedure> procedure = procedure_of(plan, journal);
  for (int earlier = 0; earlier < index; ++earlier) {
    recall(plan, journal, earlier, *procedure);
    procedure->record(journal.trials[earlier]);
  }
  return {recall(plan, journal, index, *procedure), procedure->progress()};
}

}  // namespace limen
