#include "tests/support/generated_data.h"

#include "tests/support/programs.h"

namespace limen::test {

std::string generated_path(const std::string& name) {
  static const Folder folder;
  const std::string part = split(name, '/').at(0);
  if (!path_exists(folder / part))
    run_tool({kPython, "-B", source_path("tests/support/generated_data.py"), part, folder / part});
  return folder / name;
}

}  // namespace limen::test
