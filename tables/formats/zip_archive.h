#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace limen {

/// The XML parts of a ZIP archive in memory. The constructor refuses an archive that would unpack to more than the
/// limits.
class ZipArchive {
 public:
  /// `bytes` must outlive the archive.
  ZipArchive(std::string_view bytes, std::string file);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive();

  /// Names are compared without regard to case.
  bool has(std::string_view name) const;
  std::string read(std::string_view name);

 private:
  struct State;

  void count_unpacked(std::size_t& total, std::uint64_t bytes) const;

  std::string file_;
  std::unique_ptr<State> state_;
};

}  // namespace limen
