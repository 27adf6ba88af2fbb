#include "session/trial_loop.h"

#include <array>
#include <optional>

#include "core/platform.h"

namespace limen {
namespace {

constexpr int kMostShowings = 3;

[[noreturn]] void refuse_stray_trial(const Journal& journal, int index) {
  refuse_at(
      {journal.path},
      "trial {} is not the one that the seed and the earlier answers lead to. The journal has been edited or damaged.",
      index);
}

/// Stops between trials when a signal has come. A person's window notices it sooner.
void stop_if_asked() {
  if (stop_requested()) throw RunStopped("a signal");
}

class ThresholdRun {
 public:
  /// Takes the answers of the journal's first `count` trials.
  ThresholdRun(const Plan& plan, const Journal& journal, int count)
      : plan_(plan),
        protocol_(plan.protocol()),
        journal_(journal),
        schedule_(plan.schedule(journal.session.seed, journal.design().repeats)) {
    for (int index = 0; index < count; ++index) {
      const TrialRecord& past = journal.trials[index];
      const std::optional<ThresholdTrial>& due = schedule_.next();
      if (!due || due->track != past.track || due->is_catch != past.is_catch ||
          std::abs(due->level - past.level) > 1e-9 * std::abs(past.level)) {
        refuse_stray_trial(journal, index);
      }
      if (const std::optional<FinishedTrack> track = schedule_.record(past.correct)) finished_.push_back(*track);
    }
  }

  /// `progress` is worked out only for a person, since it costs a pass over the tracks.
  Question question(int attempt, bool with_progress) const {
    const ThresholdTrial& trial = schedule_.next().value();
    const Slot target =
        protocol_.task_kind->task == Task::kYesNo ? Slot::kA : draw_target(journal_.session.seed, trial.index, attempt);
    return {trial, target, attempt, false, with_progress ? schedule_.progress(plan_.typical_track_trials()) : 0};
  }

  int run(Observer& observer, JournalSink& sink) {
    // A run can die between a track's last trial and its record.
    for (std::size_t i = journal_.tracks.size(); i < finished_.size(); ++i) sink.add_track(record_of(finished_[i]));
    const int first = count_of(journal_.trials);
    const int break_every = protocol_.task.integer("break_every");
    const bool feedback = protocol_.task.boolean("feedback");
    const bool person = observer.is_person();
    const bool repeat_late = protocol_.task.boolean("repeat_late_trials");
    int attempt = journal_.attempts_at_next_trial();
    if (schedule_.next()) observer.announce(Observer::Milestone::kWelcome, question(0, person).progress);
    if (first == 0 && attempt == 0 && person) practise(observer, sink);

    int index = first;
    while (schedule_.next()) {
      stop_if_asked();
      const Question asked = question(attempt, person);
      if (break_every > 0 && index > first && index % break_every == 0 && attempt == 0)
        observer.announce(Observer::Milestone::kRest, asked.progress);
      const TrialRecord trial = record_of(asked, observer.judge(asked, [&](const Judgement& early) {
        sink.add_early_answer(record_of(asked, early));
      }));
      if (repeat_late && trial.timing.late_frames > 0 && ++attempt < kMostShowings) {
        sink.add_uncounted(trial, "spoiled");
        continue;
      }
      sink.add_trial(trial);
      if (const std::optional<FinishedTrack> track = schedule_.record(trial.correct)) sink.add_track(record_of(*track));
      if (feedback) observer.give_feedback(trial.correct);
      attempt = 0;
      ++index;
    }
    return index;
  }

 private:
  void practise(Observer& observer, JournalSink& sink) const {
    const int trials = protocol_.task.integer("practice_trials");
    for (int index = 0; index < trials; ++index) {
      Random random(journal_.session.seed, "practice", index);
      const bool coin = random.chance(0.5);
      const bool yes_no = protocol_.task_kind->task == Task::kYesNo;
      const Question asked{{index, random.below(protocol_.conditions.size()), 0, 0,
                            protocol_.recipe.range.easiest_level(), yes_no && coin},
                           coin && !yes_no ? Slot::kB : Slot::kA,
                           0,
                           true};
      const TrialRecord trial = record_of(asked, observer.judge(asked, [](const Judgement&) {}));
      sink.add_uncounted(trial, "practice");
      observer.give_feedback(trial.correct);
    }
    if (trials > 0) observer.announce(Observer::Milestone::kAfterPractice, 0);
  }

  TrialRecord record_of(const Question& asked, const Judgement& judged) const {
    static constexpr std::array kNames{"A", "B", "none", "yes", "no"};
    const ThresholdTrial& trial = asked.trial;
    Response right = asked.target == Slot::kA ? Response::kA : Response::kB;
    if (protocol_.task_kind->task == Task::kYesNo) right = trial.is_catch ? Response::kNo : Response::kYes;
    return {.index = trial.index,
            .condition = protocol_.conditions[trial.condition].name,
            .repeat = trial.repeat,
            .attempt = asked.attempt,
            .target = name_of(asked.target),
            .stimulus_hash = judged.stimulus_hash,
            .timing = judged.timing,
            .track = trial.track,
            .level = trial.level,
            .response = kNames.at(static_cast<int>(judged.response)),
            .correct = judged.response == right,
            .is_catch = trial.is_catch};
  }

  TrackRecord record_of(const FinishedTrack& track) const {
    const Estimate& estimate = track.estimate;
    TrackRecord record{track.track,
                       protocol_.conditions[track.condition].name,
                       track.repeat,
                       track.trials,
                       estimate.level,
                       estimate.ending,
                       estimate.converged,
                       estimate.touched_limit,
                       {},
                       estimate.details};
    for (const Series& series : estimate.series) record.series.push_back({series.ascending, series.level});
    return record;
  }

  const Plan& plan_;
  const Protocol& protocol_;
  const Journal& journal_;
  ThresholdSchedule schedule_;
  std::vector<FinishedTrack> finished_;
};

class RatingRun {
 public:
  RatingRun(const Plan& plan, const Journal& journal)
      : plan_(plan),
        journal_(journal),
        order_(plan.presentations(journal.session.seed, journal.session.observer, journal.design().repeats)) {
    for (int index = 0; index < count_of(journal.trials); ++index) {
      if (index >= count_of(order_) || plan.rated_item(order_[index].condition).name != journal.trials[index].condition)
        refuse_stray_trial(journal, index);
    }
  }

  RatingQuestion question(int index, int attempt) const {
    return {order_[index], draw_target(journal_.session.seed, index, 0), attempt,
            static_cast<double>(index) / count_of(order_)};
  }

  int run(Observer& observer, JournalSink& sink) const {
    const int first = count_of(journal_.trials);
    if (first < count_of(order_)) observer.announce(Observer::Milestone::kWelcome, question(first, 0).progress);
    if (first == 0 && observer.is_person()) train(observer, sink);
    for (int index = first; index < count_of(order_); ++index) {
      stop_if_asked();
      const RatingQuestion asked = question(index, index == first ? journal_.attempts_at_next_trial() : 0);
      if (index > first && order_[index].sitting != order_[index - 1].sitting)
        observer.announce(Observer::Milestone::kRest, asked.progress);
      sink.add_trial(
          record_of(asked, observer.rate(asked, [&](const SampleRecord& sample) { sink.add_sample(sample); })));
    }
    return count_of(order_);
  }

 private:
  void train(Observer& observer, JournalSink& sink) const {
    const Protocol& protocol = plan_.protocol();
    for (int index = 0; index < count_of(protocol.training); ++index) {
      const RatingQuestion asked{{index, count_of(protocol.conditions) + index, 0, 0, true},
                                 draw_target(journal_.session.seed, index, 1)};
      sink.add_uncounted(record_of(asked, observer.rate(asked, [](const SampleRecord&) {})), "practice");
    }
    if (!protocol.training.empty()) observer.announce(Observer::Milestone::kAfterPractice, 0);
  }

  TrialRecord record_of(const RatingQuestion& asked, const Rating& rating) const {
    const RatingMethod& method = *plan_.protocol().method;
    const Presentation& shown = asked.presentation;
    const Condition& condition = plan_.rated_item(shown.condition);
    return {.index = shown.index,
            .condition = condition.name,
            .repeat = shown.repeat,
            .attempt = asked.attempt,
            .target = method.scale == RatingScale::kContinuousPair ? name_of(asked.target) : "",
            .stimulus_hash = plan_.media_hash(shown.condition),
            .timing = rating.timing,
            .source = condition.source,
            .dummy = shown.dummy,
            .sitting = shown.sitting,
            .score = score_of(method, rating.vote, asked.target),
            .mark_a = rating.vote.mark_a,
            .mark_b = rating.vote.mark_b};
  }

  const Plan& plan_;
  const Journal& journal_;
  std::vector<Presentation> order_;
};

}  // namespace

int run_trials(const Plan& plan, const Journal& so_far, Observer& observer, JournalSink& sink) {
  const int trials = plan.protocol().is_rating()
                         ? RatingRun(plan, so_far).run(observer, sink)
                         : ThresholdRun(plan, so_far, count_of(so_far.trials)).run(observer, sink);
  sink.finish(trials);
  observer.announce(Observer::Milestone::kEnd, 1);
  return trials;
}

Question question_of(const Plan& plan, const Journal& journal, int index) {
  const ThresholdRun including(plan, journal, index + 1);
  return ThresholdRun(plan, journal, index).question(journal.trials[index].attempt, true);
}

RatingQuestion rating_question_of(const Plan& plan, const Journal& journal, int index) {
  return RatingRun(plan, journal).question(index, journal.trials[index].attempt);
}

void require_consistent(const Plan& plan, const Journal& journal) {
  if (journal.trials.empty()) return;
  const int last = count_of(journal.trials) - 1;
  if (plan.protocol().is_rating()) {
    rating_question_of(plan, journal, last);
  } else {
    question_of(plan, journal, last);
  }
}

}  // namespace limen
