#pragma once

#include "core/error.h"
#include "journal/records.h"

// Exclusions and corrected ids. They stand in a file beside the journals, so that no journal is ever edited.
namespace limen {

inline constexpr std::string_view kAmendmentsFormat = "limen-amendments/1";
inline constexpr const char* kAmendmentsFile = "amendments.json";

struct Amendment {
  /// Only one of these is set: all of an observer's runs, or one journal by its file name. An exclusion names an
  /// observer by their corrected id, and a correction by the id that was typed.
  std::string observer;
  std::string journal;
  /// Empty for an exclusion.
  std::string correct_id;
  std::string reason;
  Place place;

  bool excludes() const { return correct_id.empty(); }
  Json to_json() const;
};

/// The amendments of one folder. They apply to the journals that lie directly in it.
class Amendments {
 public:
  /// None if the folder has no such file.
  explicit Amendments(std::string folder);

  /// Sets the journal's corrected id, and returns the entry that did so, or null.
  const Amendment* correct(Journal& journal) const;
  /// Null when the run is kept. `observer` is the corrected id, or empty where the journal cannot be read.
  const Amendment* exclusion_of(const std::string& journal_path, std::string_view observer) const;

  /// Refuses an entry that names none of the folder's journals, since a mistyped exclusion would silently do nothing.
  void require_all_apply(const std::vector<const Journal*>& journals) const;
  /// Reads the folder's journals, and refuses an entry that names none of them.
  void require_all_apply() const;

  /// Checks a new entry against the folder's journals, and writes the file again with it.
  void add(const Amendment& amendment);

 private:
  void append(Amendment amendment);

  std::string folder_;
  std::vector<Amendment> entries_;
};

/// A sentence for each file of amendments in or just above `folder` that has no journal beside it, and so does nothing.
std::vector<std::string> misplaced_amendments(const std::string& folder);

}  // namespace limen
