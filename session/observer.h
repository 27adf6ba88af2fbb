#pragma once

#include <stdexcept>

#include "session/plan.h"

namespace limen {

/// The run was stopped before its end: by the observer, a closed window or a signal. Every answer is kept.
class RunStopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A trial as it is put to an observer.
struct Question {
  Trial trial;
  /// From 0 to 1. It is worked out only for a person.
  double progress = 0;
  /// The next trial, where its conditions are known already.
  std::optional<Trial> following;
  /// By version, the marks that were set and not yet confirmed when the run was stopped. Some may be missing.
  std::vector<double> draft_marks;
};

struct Response {
  Answer answer;
  TrialTiming timing;
  /// Of what was drawn; empty when the observer needed no pixels.
  std::string stimulus_hash;
  /// How long the adaptor was up, if there was one.
  double adaptor_s = kMissing;
};

/// Hears of what must be kept while a trial is still on the screen. Its calls return at once.
class Listener {
 public:
  virtual ~Listener() = default;
  /// The answer is known, and the stimulus still has to run its course.
  virtual void answered_early(const Response& /*response*/) {}
  /// One reading of a slider.
  virtual void sampled(const SampleRecord& /*sample*/) {}
};

/// Whoever answers: a person at the window, or a model. Any call may throw RunStopped.
class Observer {
 public:
  enum class Milestone { kWelcome, kAfterPractice, kRest, kEnd };

  virtual ~Observer() = default;

  /// Nothing when the stimulus was shown, at least in part, and the trial was cut short before an answer.
  virtual std::optional<Response> respond(const Question& question, Listener& listener) = 0;

  // Only a person has a use for these.
  virtual bool is_person() const { return false; }
  virtual void announce(Milestone /*milestone*/, double /*progress*/) {}
  /// After each answer that counts, and each in practice. The task says whether the observer is told.
  virtual void acknowledge(const Trial& /*trial*/, bool /*correct*/) {}
};

}  // namespace limen
