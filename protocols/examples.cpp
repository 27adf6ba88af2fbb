#include "protocols/examples.h"

#include <algorithm>

#include "core/embedded.h"
#include "core/error.h"
#include "core/system/files.h"
#include "core/text.h"
#include "protocols/schema.h"

namespace limen {

const EmbeddedFiles& embedded_examples();

std::vector<std::string> example_names() {
  std::vector<std::string> names{"masking"};
  for (const auto& file : embedded_examples()) add_once(names, folder_of(std::string(file.first)));
  return names;
}

std::vector<std::string> write_example(const std::string& name, const std::string& folder) {
  std::vector<std::string> paths;
  std::vector<std::string_view> texts;
  for (const auto& [file, text] : embedded_examples()) {
    if (!file.starts_with(name + "/")) continue;
    paths.push_back(join_path(folder, file_name_of(std::string(file))));
    texts.push_back(text);
    if (path_exists(paths.back()))
      refuse_at({paths.back()}, "this file exists already, and is left as it is. Choose another folder.");
  }
  if (paths.empty()) refuse("there is no example \"{}\".{}", name, suggestion(name, example_names()));
  for (std::size_t i = 0; i < paths.size(); ++i) write_file(paths[i], texts[i]);
  paths.push_back(join_path(folder, "protocol.schema.json"));
  write_file(paths.back(), protocol_schema().dump(1) + "\n");
  return paths;
}

}  // namespace limen
