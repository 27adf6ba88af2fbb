#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "core/error.h"
#include "core/json.h"
#include "core/numbers.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tests/support/paths.h"

#define SKIP_WITHOUT_DATA()                 \
  if (!path_exists(data_path("README.md"))) \
  GTEST_SKIP() << "The third-party test data are absent; LIMEN_TEST_DATA names their folder."

namespace limen {

/// For GoogleTest's messages.
inline void PrintTo(const Json& value, std::ostream* out) { *out << value.dump(); }

}  // namespace limen

namespace limen::test {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using Strings = std::vector<std::string>;

Json json(std::string_view text);
std::string contents(const std::string& path);
/// The message of the InputError that `action` throws; "no refusal" if it throws none.
std::string refusal(const std::function<void()>& action);
/// The rows of a named table in a result. It throws if there are none, so that a loop over them cannot pass by default.
const std::vector<Json>& rows_of(const Json& result, std::string_view table);
/// The first row whose `key` is `value`.
const Json& row_with(const Json& rows, std::string_view key, const Json& value);

/// A temporary folder to put files in.
class Folder : public TemporaryFolder {
 public:
  /// Returns the file's path.
  std::string put(const std::string& name, std::string_view bytes) const;
};

/// What the process has allocated and not yet freed, in all threads.
double allocated_mb();

}  // namespace limen::test
