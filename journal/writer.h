#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <variant>

#include "core/system/platform.h"
#include "journal/sink.h"

namespace limen {

/// Appends records to a journal file. A person's answers are synced one by one; simulated ones, which the seed can
/// make again, at the end.
class JournalWriter final : public JournalSink {
 public:
  /// Starts a journal in `folder`, under a name that no file has.
  static std::unique_ptr<JournalWriter> create(const std::string& folder, const SessionRecord& session);
  /// Takes over the locked file of a journal that was just read, moves its torn line to a file beside it, and records
  /// the resume.
  static std::unique_ptr<JournalWriter> resume(AppendFile file, const Journal& journal, const ScreenRecord& screen);

  JournalWriter(AppendFile file, bool sync_each);
  /// Records that still cannot be written are printed on standard error, so that they are not lost.
  ~JournalWriter() override;

  const std::string& path() const { return file_.path(); }
  /// Called with the cause when a write or a sync fails. The write is tried again for as long as it returns true. A
  /// failure in the background is reported with the next record that is waited for, even if it has been mended since.
  void on_write_failure(std::function<bool(const std::string&)> handler) { should_retry_ = std::move(handler); }

  void add_trial(const TrialRecord& trial) override;
  void add_track(const TrackRecord& track) override;
  void finish(int trials) override;
  void add_uncounted(const TrialRecord& trial, std::string_view record) override;
  void add_event(std::string_view event, std::string_view cause) override;
  void add_sample(const SampleRecord& sample) override;
  void add_early_answer(const TrialRecord& trial) override;
  void add_trigger(const TriggerRecord& trigger) override;

 private:
  using Deferred = std::variant<SampleRecord, TrialRecord, TriggerRecord>;

  void write(const Json& record);
  void defer(Deferred record);
  /// Writes what is deferred, then `line`. The caller holds file_mutex_.
  void flush(std::string_view line);
  void write_in_background(const std::stop_token& stop);

  AppendFile file_;
  bool sync_each_;
  std::function<bool(const std::string&)> should_retry_;

  std::mutex file_mutex_;
  /// The records that are not known to be safe.
  std::string unwritten_;
  /// Where they start in the file, once they have been written there but not synced.
  std::optional<std::size_t> unsynced_from_;
  std::string background_fault_;

  std::mutex deferred_mutex_;
  std::condition_variable_any deferred_ready_;
  std::vector<Deferred> deferred_;
  std::jthread background_;
};

}  // namespace limen
