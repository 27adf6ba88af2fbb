#pragma once

#include <functional>
#include <stdexcept>

#include "journal/sink.h"
#include "session/plan.h"

namespace limen {

/// The run was stopped before its end: by the observer, a closed window or a signal. Every answer is kept.
class RunStopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Response { kA, kB, kNoDifference, kYes, kNo };

/// One threshold trial, as it is put to an observer.
struct Question {
  ThresholdTrial trial;
  Slot target = Slot::kA;
  int attempt = 0;
  bool practice = false;
  /// From 0 to 1.
  double progress = 0;
};

struct Judgement {
  Response response = Response::kNoDifference;
  TrialTiming timing;
  /// Of what was drawn; empty when the observer needed no pixels.
  std::string stimulus_hash;
};

struct RatingQuestion {
  Presentation presentation;
  /// Which of A and B is the test, where the method hides that.
  Slot target = Slot::kA;
  int attempt = 0;
  double progress = 0;
};

struct Rating {
  Vote vote;
  TrialTiming timing;
};

/// Whoever answers: a person at the window, or a model. Any call may throw RunStopped.
class Observer {
 public:
  enum class Milestone { kWelcome, kAfterPractice, kRest, kEnd };

  virtual ~Observer() = default;

  /// `answered` is called as soon as the answer is known, if the stimulus then still has to run its course.
  virtual Judgement judge(const Question& question, const std::function<void(const Judgement&)>& answered) = 0;
  /// `sampled` takes each reading of a slider.
  virtual Rating rate(const RatingQuestion& question, const std::function<void(const SampleRecord&)>& sampled) = 0;

  // Only a person has a use for these.
  virtual bool is_person() const { return false; }
  virtual void announce(Milestone /*milestone*/, double /*progress*/) {}
  virtual void give_feedback(bool /*correct*/) {}
};

}  // namespace limen
