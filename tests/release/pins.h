#pragma once

#include "tests/support/programs.h"

// What each release did, as write_pins.py wrote it down. These tests know only the limen command and its files.
namespace limen::test {

/// Stands in a pin for a value that must be there, and may be anything.
inline constexpr const char* kAnyValue = "*";

/// The folder of one study or command in tests/fixtures/RELEASE/pinned.
struct PinnedStudy {
  /// Such as "version1".
  std::string release;
  /// Such as "examples/masking".
  std::string name;

  /// Such as "version1/examples/masking".
  std::string full_name() const { return join_path(release, name); }
  /// The folder that holds all of this release's pins.
  std::string release_folder() const;
  std::string path(const std::string& file) const;
  /// A member of its expected.json.
  Json expected(std::string_view key) const;
  /// `command`, the protocol and its display, and then `more`.
  Strings arguments(const std::string& command, const Strings& more = {}) const;
  /// The arguments of a command that simulates, which include the model and the seed.
  Strings simulation(const std::string& command, const Strings& more) const;
};

inline void PrintTo(const PinnedStudy& study, std::ostream* out) { *out << study.full_name(); }

/// The studies of every release that are in these folders, and whose expected.json has the key.
std::vector<PinnedStudy> pinned_studies(const Strings& folders, std::string_view key);
std::string name_of_test(const ::testing::TestParamInfo<PinnedStudy>& info);

/// Each place where `now` lacks or has changed a value of `pinned`. Objects may have gained keys. Numbers may differ by
/// the share `tolerance`.
Strings departures(const Json& pinned, const Json& now, double tolerance = 1e-12);
/// Each place where a journal departs from a pinned run.
Strings departures_of_journal(const Json& pinned, const std::string& journal_path);
/// Each pinned CSV file that `folder` lacks, and each pinned column that a file lacks.
Strings departures_of_files(const Json& pinned, const std::string& folder);

/// A change to one sample of an RGB picture.
struct CodeStep {
  int x = 0;
  int y = 0;
  int gun = 0;
  int codes = 0;
};

/// The hash of a PNG file's samples, whatever their compression, after these steps.
std::string hash_of_pixels(const std::string& path, const std::vector<CodeStep>& steps = {});

inline constexpr const char* kHashAdvice =
    "The pins were written on Debian 12 for x86-64 with AVX and FMA. If only hashes differ, and this is another kind "
    "of system, see \"Pinned behaviour\" in docs/architecture.md.";

}  // namespace limen::test
