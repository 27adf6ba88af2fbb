#include "tests/release/pins.h"

#include <png.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/hash.h"

namespace limen::test {
namespace {

Strings pinned_releases() {
  Strings releases;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/fixtures"))) {
    if (is_folder(entry.path() / "pinned")) releases.push_back(entry.path().filename());
  }
  std::ranges::sort(releases);
  return releases;
}

void collect_departures(const Json& pinned, const Json& now, double tolerance, const std::string& place,
                        Strings& found) {
  if (pinned == kAnyValue) return;
  if (pinned.is_object() && now.is_object()) {
    for (const std::string& key : pinned.keys()) {
      const std::string inner = fmt::format("{}.{}", place, key);
      if (now.find(key) == nullptr) {
        found.push_back(inner + " is gone");
      } else {
        collect_departures(pinned[key], now[key], tolerance, inner, found);
      }
    }
  } else if (pinned.is_array() && now.is_array()) {
    if (pinned.size() != now.size())
      found.push_back(fmt::format("{} had {} items, and has {}", place, pinned.size(), now.size()));
    for (std::size_t i = 0; i < std::min(pinned.size(), now.size()); ++i)
      collect_departures(pinned.items()[i], now.items()[i], tolerance, fmt::format("{}[{}]", place, i), found);
  } else if (pinned.is_number() && now.is_number()
                 ? std::abs(now.number() - pinned.number()) > tolerance * std::max(std::abs(pinned.number()), 1e-3)
                 : !(pinned == now)) {
    found.push_back(fmt::format("{} was {}, and is {}", place, pinned.dump(), now.dump()));
  }
}

std::string hash_of_column(const Json& records, std::string_view key) {
  std::string lines;
  for (const Json& record : records.items()) {
    const Json& value = record[key];
    if (value.is_number()) {
      lines += fmt::format("{:.12g}\n", value.number());
    } else {
      lines += (value.is_text() ? value.text() : value.dump()) + "\n";
    }
  }
  return hash_text(lines);
}

Json records_of_kind(const std::vector<Json>& records, std::string_view kind) {
  Json chosen = Json::array();
  for (const Json& record : records) {
    if (record["record"] == kind) chosen.push(record);
  }
  return chosen;
}

/// The first line's cells. No pinned heading has a comma or a quotation mark in it.
Strings headings_of_csv(const std::string& path) {
  const std::string text = contents(path);
  return split(replace_all(text.substr(0, text.find_first_of("\r\n")), "\xEF\xBB\xBF", ""), ',');
}

}  // namespace

std::string PinnedStudy::release_folder() const { return source_path("tests/fixtures/" + release + "/pinned"); }
std::string PinnedStudy::path(const std::string& file) const { return join_path(release_folder(), name + "/" + file); }
Json PinnedStudy::expected(std::string_view key) const { return json(contents(path("expected.json")))[key]; }

Strings PinnedStudy::arguments(const std::string& command, const Strings& more) const {
  const std::string display = expected("display").text();
  Strings all{command, path("protocol.json"), "--display",
              display.empty() ? "nominal" : join_path(release_folder(), display)};
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

Strings PinnedStudy::simulation(const std::string& command, const Strings& more) const {
  Strings all = arguments(command, more);
  all.insert(all.end(), {"--model", path("model.json"), "--seed", "7"});
  return all;
}

std::vector<PinnedStudy> pinned_studies(const Strings& folders, std::string_view key) {
  std::vector<PinnedStudy> studies;
  for (const std::string& release : pinned_releases()) {
    for (const std::string& folder : folders) {
      const std::string parent = join_path(PinnedStudy{release}.release_folder(), folder);
      if (!is_folder(parent)) continue;
      for (const std::string& path : files_below(parent, ".json")) {
        // Every start of the test program comes here, so the files are searched and not parsed.
        if (file_name_of(path) == "expected.json" && contains(contents(path), fmt::format("\n\"{}\": ", key)))
          studies.push_back({release, join_path(folder, file_name_of(folder_of(path)))});
      }
    }
  }
  return studies;
}

std::string name_of_test(const ::testing::TestParamInfo<PinnedStudy>& info) {
  return replace_all(replace_all(info.param.full_name(), "/", "_"), "-", "_");
}

Strings departures(const Json& pinned, const Json& now, double tolerance) {
  Strings found;
  collect_departures(pinned, now, tolerance, "", found);
  return found;
}

Strings departures_of_journal(const Json& pinned, const std::string& journal_path) {
  std::vector<Json> records;
  for (const std::string& line : split(contents(journal_path), '\n')) {
    if (!line.empty()) records.push_back(json(line));
  }
  Json course = Json::object({{"design_id", records.at(0)["design"]["id"]},
                              {"first_trial", records_of_kind(records, "trial").items().at(0)},
                              {"tracks", records_of_kind(records, "track")}});
  for (const char* kind : {"trial", "sample"}) {
    const Json rows = records_of_kind(records, kind);
    Json columns = Json::object();
    for (const std::string& key : pinned[kind]["columns"].keys()) columns.set(key, hash_of_column(rows, key));
    course.set(kind, Json::object({{"count", rows.size()}, {"columns", columns}}));
  }
  return departures(pinned, course, 1e-9);
}

Strings departures_of_files(const Json& pinned, const std::string& folder) {
  Strings found;
  for (const std::string& file : pinned.keys()) {
    const std::string path = join_path(folder, file);
    if (!path_exists(path)) {
      found.push_back(file + " is gone");
    } else if (pinned[file] != kAnyValue) {
      const Strings headings = headings_of_csv(path);
      for (const std::string& heading : pinned[file].texts()) {
        if (!contains(headings, heading)) found.push_back(fmt::format("{} has lost {}", file, heading));
      }
    }
  }
  return found;
}

std::string hash_of_pixels(const std::string& path, const std::vector<CodeStep>& steps) {
  png_image image{.version = PNG_IMAGE_VERSION};
  if (png_image_begin_read_from_file(&image, path.c_str()) == 0) fail("{}: {}", path, image.message);
  std::string samples(PNG_IMAGE_SIZE(image), '\0');
  if (png_image_finish_read(&image, nullptr, samples.data(), 0, nullptr) == 0) fail("{}: {}", path, image.message);
  for (const CodeStep& step : steps) {
    char& code = samples.at(3 * (static_cast<std::size_t>(step.y) * image.width + step.x) + step.gun);
    code = static_cast<char>(code + step.codes);
  }
  return hash_text(samples);
}

}  // namespace limen::test
