#include "core/system/files.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "core/error.h"
#include "core/limits.h"
#include "core/random.h"
#include "core/system/platform.h"
#include "core/text.h"

namespace limen {

namespace fs = std::filesystem;

std::size_t require_file(const std::string& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) refuse_at({path}, "no such file.");
  if (error) refuse_at({path}, "cannot be read: {}.", error.message());
  if (fs::is_directory(status)) refuse_at({path}, "this is a folder, and a file is needed.");
  if (!fs::is_regular_file(status)) refuse_at({path}, "this is a device or a pipe, and a regular file is needed.");
  if (!std::ifstream(path)) refuse_at({path}, "cannot be read: check its permissions.");
  return fs::file_size(path);
}

std::string read_start_of_file(const std::string& path, std::size_t most_bytes) {
  return read_part_of_file(path, 0, most_bytes);
}

std::string read_part_of_file(const std::string& path, std::size_t offset, std::size_t most_bytes) {
  const std::size_t size = std::min(std::max(require_file(path), offset) - offset, most_bytes);
  std::string bytes;
  reserve_large(bytes, size + 1);  // The extra byte leaves room to add a missing final newline.
  bytes.resize(size);
  std::ifstream stream(path, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(offset));
  stream.read(bytes.data(), static_cast<std::streamsize>(size));
  if (stream.bad()) fail("{}: reading failed.", path);
  bytes.resize(stream.gcount());
  return bytes;
}

std::string read_file(const std::string& path, std::size_t limit_bytes) {
  const std::size_t size = require_file(path);
  if (size > limit_bytes) {
    refuse_at({path}, "too large: {} bytes, over the limit of {} MiB for this kind of file.", size,
              limit_bytes / limits::kMebibyte);
  }
  return read_start_of_file(path, size);
}

void write_file(const std::string& path, std::string_view bytes) {
  if (is_folder(path)) refuse_at({path}, "this is a folder. Give the name of a file to write.");
  make_folder(folder_of(path));
  replace_file(path, bytes);
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error || !is_folder(path)) {
    refuse_at({path}, "cannot make this folder: {}.", error ? error.message() : "a file has its name");
  }
}

bool path_exists(const std::string& path) {
  std::error_code unused;
  return fs::exists(path, unused);
}

bool is_folder(const std::string& path) {
  std::error_code unused;
  return fs::is_directory(path, unused);
}

std::string join_path(const std::string& folder, const std::string& path) {
  return folder == "." ? path : (fs::path(folder) / path).string();
}

std::string folder_of(const std::string& path) {
  const fs::path parent = fs::path(path).parent_path();
  return parent.empty() ? "." : parent.string();
}

std::string file_name_of(const std::string& path) { return fs::path(path).filename(); }
std::string extension_of(const std::string& path) { return lowercase(fs::path(path).extension().string()); }
std::string without_extension(const std::string& path) { return fs::path(path).replace_extension(); }
std::string absolute_path(const std::string& path) { return fs::weakly_canonical(fs::absolute(path)); }

std::string relative_path(const std::string& path, const std::string& from_folder) {
  return fs::path(absolute_path(path)).lexically_proximate(absolute_path(from_folder));
}

bool is_inside(const std::string& path, const std::string& folder) {
  return *fs::path(relative_path(path, folder)).begin() != "..";
}

std::vector<std::string> files_below(const std::string& folder, std::string_view extension) {
  std::vector<std::string> paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    // "._name" is the metadata that macOS leaves beside a file on a foreign disk.
    const bool metadata = entry.path().filename().string().starts_with("._");
    if (entry.is_regular_file() && extension_of(entry.path()) == extension && !metadata) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string change_stamp(const std::string& path) {
  std::error_code error;
  const auto written = fs::last_write_time(path, error).time_since_epoch();
  const std::uintmax_t size = fs::file_size(path, error);
  return error ? "" : fmt::format("{} {}", written.count(), size);
}

TemporaryFolder::TemporaryFolder() {
  do {
    path_ = fs::temp_directory_path() / fmt::format("limen-{:x}", fresh_seed());
  } while (!fs::create_directory(path_));
  fs::permissions(path_, fs::perms::owner_all);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code unused;
  fs::remove_all(path_, unused);
}

}  // namespace limen
