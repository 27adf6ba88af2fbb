#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "journal/reader.h"
#include "journal/writer.h"
#include "tests/support/programs.h"

namespace {

std::atomic<int> syncs_to_fail = 0;
std::atomic<int> syncs_failed = 0;
/// The size of the last file that was synced.
std::atomic<off_t> synced_size = 0;

}  // namespace

/// Takes the place of the C library's in the test program. It fails as Linux can: the bytes that were waiting are lost,
/// and the next sync knows nothing of that.
extern "C" int fsync(int fd) {
  struct stat file {};
  if (::fstat(fd, &file) != 0) return -1;
  if (syncs_to_fail == 0) {
    if (S_ISREG(file.st_mode)) synced_size = file.st_size;
    return static_cast<int>(::syscall(SYS_fsync, fd));
  }
  // Cutting the file and growing it again leaves zeros in their place.
  EXPECT_EQ(::ftruncate(fd, synced_size), 0);
  EXPECT_EQ(::ftruncate(fd, file.st_size), 0);
  --syncs_to_fail;
  ++syncs_failed;
  errno = EIO;
  return -1;
}

namespace limen::test {
namespace {

TrialRecord answer(int index) {
  return {.index = index, .condition = "c", .target = "A", .track = 0, .level = 0.1, .response = "B"};
}

class FailingDisk : public ::testing::Test {
 protected:
  FailingDisk() {
    syncs_failed = 0;
    writer_->on_write_failure([this](const std::string& fault) {
      pauses_.push_back(fault);
      return goes_on_;
    });
    writer_->add_trial(answer(0));
  }
  ~FailingDisk() override { syncs_to_fail = 0; }

  static void await_failure() {
    wait_until([] { return syncs_failed > 0; }, "the sync to fail");
  }

  /// The kind and index of each record after the first. A damaged line throws.
  Strings records() const {
    Strings found;
    for (const std::string& line : split(contents(path_), '\n')) {
      const Json record = line.empty() ? Json::object() : json(line);
      if (record["index"].is_number()) found.push_back(record["record"].text() + " " + record["index"].dump());
    }
    return found;
  }

  const Folder folder_;
  Strings pauses_;
  bool goes_on_ = true;
  std::unique_ptr<JournalWriter> writer_ = JournalWriter::create(
      folder_.path(),
      {.observer = "P01",
       .design = std::make_shared<Design>(Design{
           .procedure = json(R"({"type": "pest"})"), .tracked = "step", .conditions = {{"c", Json::object()}}})});
  const std::string path_ = writer_->path();
};

TEST_F(FailingDisk, AFailedSyncInTheBackgroundPausesAtTheNextRecordAndLosesNothing) {
  syncs_to_fail = 1;
  writer_->add_early_answer(answer(1));
  await_failure();
  EXPECT_THAT(pauses_, ElementsAre());
  writer_->add_trial(answer(1));
  writer_->add_trial(answer(2));
  EXPECT_THAT(pauses_, ElementsAre(AllOf(HasSubstr(path_), HasSubstr("cannot be synced"))));
  EXPECT_THAT(records(), ElementsAre("trial 0", "early_answer 1", "trial 1", "trial 2"));
}

TEST_F(FailingDisk, TheRunPausesEvenIfALaterSampleMendedTheFile) {
  syncs_to_fail = 1;
  writer_->add_sample({1, 0, 0.5, 0, 40});
  await_failure();
  writer_->add_sample({1, 0, 1.0, 0, 60});
  wait_until([&] { return contains(contents(path_), ":60"); }, "the second sample");
  writer_->add_trial(answer(1));
  EXPECT_EQ(pauses_.size(), 1);
  EXPECT_THAT(records(), ElementsAre("trial 0", "sample 1", "sample 1", "trial 1"));
}

TEST_F(FailingDisk, AnAnswerIsWrittenAgainAfterEachFailedSyncAndStandsOnce) {
  syncs_to_fail = 3;
  writer_->add_trial(answer(1));
  EXPECT_EQ(pauses_.size(), 3);
  writer_->finish(2);
  EXPECT_THAT(records(), ElementsAre("trial 0", "trial 1"));
  EXPECT_TRUE(read_journal(path_).finished);
}

TEST_F(FailingDisk, StoppingAtThePauseKeepsTheAnswer) {
  goes_on_ = false;
  syncs_to_fail = 1;
  writer_->add_early_answer(answer(1));
  await_failure();
  EXPECT_THROW(writer_->add_trial(answer(1)), std::runtime_error);
  EXPECT_THAT(records(), ElementsAre("trial 0", "early_answer 1", "trial 1"));
}

TEST_F(FailingDisk, AnAnswerThatNeverReachesTheDiskIsPrinted) {
  goes_on_ = false;
  syncs_to_fail = 100;
  EXPECT_THROW(writer_->add_trial(answer(1)), std::runtime_error);
  ::testing::internal::CaptureStderr();
  writer_.reset();
  EXPECT_THAT(::testing::internal::GetCapturedStderr(),
              AllOf(HasSubstr(R"("index":1)"), Not(HasSubstr(R"("index":0)"))));
}

}  // namespace
}  // namespace limen::test
