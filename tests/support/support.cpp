#include "tests/support/support.h"

#include <malloc.h>

#include "core/formats/json_io.h"
#include "core/limits.h"

namespace limen::test {

Json json(std::string_view text) { return parse_json(text, "test.json"); }
std::string contents(const std::string& path) { return read_file(path, limits::kJournalFileBytes); }

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no refusal";
}

const std::vector<Json>& rows_of(const Json& result, std::string_view table) {
  if (result[table].size() == 0) fail("no table \"{}\" has rows; the keys are {}", table, join(result.keys(), ", "));
  return result[table].items();
}

const Json& row_with(const Json& rows, std::string_view key, const Json& value) {
  for (const Json& row : rows.items()) {
    if (row[key] == value) return row;
  }
  fail("no row has {} = {} in {}", key, value.dump(), shortened(rows.dump(), 500));
}

std::string Folder::put(const std::string& name, std::string_view bytes) const {
  write_file(*this / name, bytes);
  return *this / name;
}

double allocated_mb() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

}  // namespace limen::test
