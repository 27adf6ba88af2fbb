#include "journal/writer.h"

#include <optional>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"
#include "journal/record_json.h"

namespace limen {
namespace {

Json encode_deferred(const TrialRecord& trial) { return encode(trial, "early_answer"); }
Json encode_deferred(const auto& record) { return encode(record); }

}  // namespace

std::unique_ptr<JournalWriter> JournalWriter::create(const std::string& folder, const SessionRecord& session) {
  make_folder(folder);
  std::string stem = safe_file_name(session.observer);
  if (!session.simulated()) stem += "_" + replace_all(replace_all(session.started_utc, ":", ""), "-", "");
  for (int copy = 1;; ++copy) {
    const std::string name = copy == 1 ? stem + ".jsonl" : fmt::format("{}_{}.jsonl", stem, copy);
    if (std::optional<AppendFile> file = AppendFile::create(join_path(folder, name))) {
      file->append(encode(session).dump() + "\n");
      if (!session.simulated()) file->sync();
      return std::make_unique<JournalWriter>(std::move(*file), !session.simulated());
    }
  }
}

std::unique_ptr<JournalWriter> JournalWriter::resume(AppendFile file, const Journal& journal,
                                                     const ScreenRecord& screen) {
  const std::string bytes = read_file(file.path(), limits::kJournalFileBytes);
  if (!bytes.starts_with("{\""))
    refuse_at({file.path()},
              "an editor has saved this journal in another encoding. Save it as UTF-8 without a byte-order mark.");
  if (!journal.torn_line.empty()) {
    const std::string aside = file.path() + ".torn";
    write_file(aside,
               (path_exists(aside) ? read_file(aside, limits::kJournalFileBytes) : "") + journal.torn_line + "\n");
    log_warning(fmt::format("{}: its torn last line was set aside in {}.", file.path(), aside));
    file.truncate(journal.whole_bytes);
  }
  if (bytes[journal.whole_bytes - 1] != '\n') file.append("\n");
  if (!journal.session.simulated()) file.sync();
  auto writer = std::make_unique<JournalWriter>(std::move(file), !journal.session.simulated());
  if (journal.last_trial_pending) writer->add_trial(journal.trials.back());
  writer->write(Json::object({{"record", "resume"}, {"utc", utc_timestamp()}, {"screen", encode(screen)}}));
  return writer;
}

JournalWriter::JournalWriter(AppendFile file, bool sync_each) : file_(std::move(file)), sync_each_(sync_each) {
  deferred_.reserve(64);
  if (sync_each_) background_ = std::jthread([this](const std::stop_token& stop) { write_in_background(stop); });
}

JournalWriter::~JournalWriter() {
  background_ = {};
  try {
    flush("");
  } catch (const std::exception&) {
    if (unwritten_.empty() || !sync_each_) return;
    log_error(fmt::format("These records could not be written. Before resuming, add any that {} lacks to its end:\n{}",
                          path(), unwritten_));
  }
}

void JournalWriter::flush(std::string_view line) {
  std::vector<Deferred> taken;
  {
    const std::scoped_lock lock(deferred_mutex_);
    taken = deferred_;
    deferred_.clear();
  }
  for (const Deferred& record : taken)
    unwritten_ += std::visit([](const auto& one) { return encode_deferred(one); }, record).dump() + "\n";
  unwritten_ += line;
  if (unwritten_.empty()) return;
  if (unsynced_from_) {
    // Linux may drop the pages of a failed sync and call the next one a success, so syncing again is not enough.
    file_.write_again(*unsynced_from_, unwritten_);
  } else {
    file_.append(unwritten_);
    if (sync_each_) unsynced_from_ = file_.size() - unwritten_.size();
  }
  if (sync_each_) file_.sync();
  unsynced_from_.reset();
  unwritten_.clear();
}

void JournalWriter::write(const Json& record) {
  const std::scoped_lock lock(file_mutex_);
  for (std::string line = record.dump() + "\n";; line.clear()) {
    // The record is written before an earlier fault is shown, so that it is safe during the pause.
    std::string fault = std::exchange(background_fault_, "");
    try {
      flush(line);
    } catch (const std::runtime_error& error) {
      fault = error.what();
    }
    if (fault.empty()) return;
    if (!should_retry_ || !should_retry_(fault)) fail("{}", fault);
  }
}

void JournalWriter::defer(Deferred record) {
  const std::scoped_lock lock(deferred_mutex_);
  deferred_.push_back(std::move(record));
  deferred_ready_.notify_one();
}

void JournalWriter::write_in_background(const std::stop_token& stop) {
  while (true) {
    {
      std::unique_lock lock(deferred_mutex_);
      if (!deferred_ready_.wait(lock, stop, [&] { return !deferred_.empty(); })) return;
    }
    const std::scoped_lock lock(file_mutex_);
    try {
      flush("");
    } catch (const std::runtime_error& error) {
      // The records stay in unwritten_. A stimulus is up, so the pause has to wait for the next write().
      if (background_fault_.empty()) log_warning(error.what());
      background_fault_ = error.what();
    }
  }
}

void JournalWriter::add_trial(const TrialRecord& trial) {
  Json record = encode(trial, "trial");
  if (sync_each_) record.set("utc", utc_timestamp());
  write(record);
}

void JournalWriter::add_track(const TrackRecord& track) { write(encode(track)); }
void JournalWriter::add_uncounted(const TrialRecord& trial, std::string_view record) { write(encode(trial, record)); }
void JournalWriter::add_sample(const SampleRecord& sample) { defer(sample); }
void JournalWriter::add_early_answer(const TrialRecord& trial) { defer(trial); }
void JournalWriter::add_trigger(const TriggerRecord& trigger) { defer(trigger); }

void JournalWriter::add_event(std::string_view event, std::string_view cause) {
  write(Json::object({{"record", "event"}, {"event", event}, {"cause", cause}, {"utc", utc_timestamp()}}));
}

void JournalWriter::finish(int trials) {
  write(Json::object({{"record", "end"}, {"trials", trials}, {"utc", utc_timestamp()}}));
  if (!sync_each_) file_.sync();
}

}  // namespace limen
