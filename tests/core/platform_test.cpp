#include "core/system/platform.h"

#include <sys/resource.h>

#include "tests/support/support.h"

namespace limen::test {
namespace {

/// Makes the disk seem full beyond a size.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) {
    ignore_write_signals();
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &before_); }

 private:
  rlimit before_{};
};

TEST(Platform, AFailedWriteLeavesTheOldFileWhole) {
  const Folder folder;
  const std::string path = folder.put("profile.json", "old");
  AppendFile journal = AppendFile::open(folder.put("journal", "line\n"));
  {
    const FileSizeLimit limit(10);
    EXPECT_THROW(write_file(path, std::string(100, 'x')), std::runtime_error);
    EXPECT_THROW(journal.append(std::string(100, 'x')), std::runtime_error);
  }
  EXPECT_EQ(contents(path), "old");
  EXPECT_EQ(contents(journal.path()), "line\n");
  EXPECT_TRUE(files_below(folder.path(), ".tmp").empty());
}

TEST(Platform, AFileHasOneWriter) {
  const Folder folder;
  const std::optional<AppendFile> first = AppendFile::create(folder / "j");
  EXPECT_FALSE(AppendFile::create(folder / "j"));
  EXPECT_THAT(refusal([&] { AppendFile::open(folder / "j"); }), HasSubstr("another limen process"));
}

TEST(Platform, AChildCanEchoMoreThanAPipeHolds) {
  Channel child = Channel::spawn({"cat"});
  ASSERT_TRUE(child.write(std::string(1 << 20, 'x')));
  std::string said;
  EXPECT_EQ(child.finish(said), 0);
  EXPECT_EQ(said.size(), 1 << 20);
}

}  // namespace
}  // namespace limen::test
