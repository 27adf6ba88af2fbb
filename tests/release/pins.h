#pragma once

#include "tests/support/programs.h"

// What the first release did, as write_pins.py wrote it down. These tests know only the limen command and its files.
namespace limen::test {

/// One folder of tests/fixtures/version1/pinned.
struct PinnedStudy {
  /// Such as "examples/masking".
  std::string name;

  std::string path(const std::string& file) const;
  /// A member of its expected.json.
  Json expected(std::string_view key) const;
  /// `command`, the protocol and its display, and then `more`.
  Strings arguments(const std::string& command, const Strings& more = {}) const;
  /// The same with its model and the seed.
  Strings simulation(const std::string& command, const Strings& more) const;
};

inline void PrintTo(const PinnedStudy& study, std::ostream* out) { *out << study.name; }

/// The studies in these folders whose expected.json has the key.
std::vector<PinnedStudy> pinned_studies(const Strings& folders, std::string_view key);
std::string name_of_test(const ::testing::TestParamInfo<PinnedStudy>& info);

/// Each place where `now` lacks or has changed a value of `pinned`. Objects may have gained keys. Numbers may differ by
/// the share `tolerance`.
Strings departures(const Json& pinned, const Json& now, double tolerance = 1e-12);
/// The same for a journal, against a pinned run.
Strings departures_of_journal(const Json& pinned, const std::string& journal_path);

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
