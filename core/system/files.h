#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// Refuses unless `path` is a regular file that can be read. Returns its size in bytes.
std::size_t require_file(const std::string& path);
/// Reads a whole regular file. Refuses a file that is larger than `limit_bytes`.
std::string read_file(const std::string& path, std::size_t limit_bytes);
/// Reads the first `most_bytes` of a regular file, or all of a shorter file.
std::string read_start_of_file(const std::string& path, std::size_t most_bytes);
/// Reads up to `most_bytes` of a regular file, starting at `offset`.
std::string read_part_of_file(const std::string& path, std::size_t offset, std::size_t most_bytes);
/// Writes a whole file atomically, so that a reader sees either the old bytes or the new bytes. Makes the file's folder
/// if necessary.
void write_file(const std::string& path, std::string_view bytes);
void make_folder(const std::string& path);

bool path_exists(const std::string& path);
bool is_folder(const std::string& path);
/// Resolves `path` relative to `folder`. An absolute path is returned unchanged.
std::string join_path(const std::string& folder, const std::string& path);
/// The folder that holds `path`, or "." for a bare file name.
std::string folder_of(const std::string& path);
std::string file_name_of(const std::string& path);
/// The file's extension, in lower case and with its dot.
std::string extension_of(const std::string& path);
std::string without_extension(const std::string& path);
std::string absolute_path(const std::string& path);
std::string relative_path(const std::string& path, const std::string& from_folder);
/// Whether `path` is in `folder` or below it, once links are followed.
bool is_inside(const std::string& path, const std::string& folder);
/// The files with this extension in a folder and below it, sorted.
std::vector<std::string> files_below(const std::string& folder, std::string_view extension);

/// Returns text that changes when the file is written or replaced. The text is empty if there is no such file.
std::string change_stamp(const std::string& path);

/// A new folder under the system's temporary folder. The destructor removes the folder and its contents.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return join_path(path_, name); }

 private:
  std::string path_;
};

}  // namespace limen
