#pragma once

#include <functional>
#include <optional>

#include "booth/stage.h"
#include "session/observer.h"

namespace limen {

/// The words that an observer reads: the protocol's, or those that suit its task.
struct Wording {
  explicit Wording(const Protocol& protocol);

  std::string instructions;
  std::string keys;
};

/// A line for each of the protocol's texts that no installed font can draw.
std::vector<std::string> font_warnings(const Protocol& protocol);

/// A person at the window.
class WindowObserver final : public Observer {
 public:
  WindowObserver(const Plan& plan, Stage& stage, JournalSink& sink, std::uint64_t seed);

  Judgement judge(const Question& question, const std::function<void(const Judgement&)>& answered) override;
  Rating rate(const RatingQuestion& question, const std::function<void(const SampleRecord&)>& sampled) override;
  bool is_person() const override { return true; }
  void announce(Milestone milestone, double progress) override;
  void give_feedback(bool correct) override { feedback_ = correct; }

  /// Tells of a fault, such as a full disk, and waits. True to try again; false to stop.
  bool ask_to_retry(const std::string& fault);

 private:
  void pause(double progress);
  const std::string& message(const char* key) const { return plan_.protocol().general.text(key); }

  const Plan& plan_;
  Stage& stage_;
  JournalSink& sink_;
  std::uint64_t seed_;
  Wording wording_;
  /// Shown in the gap before the next stimulus.
  std::optional<bool> feedback_;
  /// Where SSCQE's slider was left.
  double slider_value_ = kMissing;
};

}  // namespace limen
