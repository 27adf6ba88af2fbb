#pragma once

#include <optional>

#include "booth/devices.h"
#include "booth/stage.h"
#include "booth/wording.h"
#include "journal/sink.h"
#include "session/observer.h"

namespace limen {

/// A person at the window.
class WindowObserver final : public Observer {
 public:
  WindowObserver(const Plan& plan, Stage& stage, Devices& devices, JournalSink& sink, std::uint64_t seed);

  std::optional<Response> respond(const Question& question, Listener& listener) override;
  bool is_person() const override { return true; }
  void announce(Milestone milestone, double progress) override;
  void acknowledge(const Trial& trial, bool correct) override;

  /// Tells of a fault, such as a full disk, and waits. True to try again; false to stop.
  bool ask_to_retry(const std::string& fault);

 private:
  std::optional<Response> judge_patches(const Question& question, Listener& listener);
  std::optional<Response> judge_clips(const Question& question, Listener& listener);
  void pause(double progress);
  const std::string& message(const char* key) const { return plan_.protocol().general.text(key); }

  const Plan& plan_;
  Stage& stage_;
  Devices& devices_;
  JournalSink& sink_;
  std::uint64_t seed_;
  Wording wording_;
  /// Shown in the gap before the next stimulus.
  std::optional<bool> feedback_;
  /// The adaptor of the last trial, unless something has come between; otherwise null.
  Json adapted_to_;
  /// Where the slider was left.
  double slider_value_ = kMissing;
};

}  // namespace limen
