#pragma once

#include "core/name_index.h"
#include "journal/records.h"

namespace limen {

/// How many showings were cut short before an answer, and shown again.
int showings_cut_short(const Journal& journal);

/// Runs that may be analysed together: one protocol, and either all people or all simulated.
struct Study {
  std::string label;
  Design design;
  std::vector<const Journal*> journals;

  bool simulated() const { return journals.front()->session.simulated(); }
  NameIndex observers() const;
  /// The runs of each observer who has more than one.
  std::vector<std::vector<const Journal*>> repeated_observers() const;
  /// Numbered as in `design`.
  NameIndex conditions() const;
};

/// Sorts journals into studies. With `pool`, protocols that share an analysis, a procedure and a tracked parameter are
/// joined, and their conditions matched by name.
std::vector<Study> group_into_studies(const std::vector<Journal>& journals, bool pool);

}  // namespace limen
