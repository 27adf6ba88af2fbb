#pragma once

#include "core/name_index.h"
#include "journal/records.h"

namespace limen {

/// Runs that may be analysed together: one protocol, and either all people or all simulated.
struct Study {
  std::string label;
  Design design;
  std::vector<const Journal*> journals;

  bool simulated() const { return journals.front()->session.simulated(); }
  NameIndex observers() const;
  /// Numbered as in `design`.
  NameIndex conditions() const;
};

/// Sorts journals into studies. With `pool`, protocols that share a procedure and a tracked parameter are joined, and
/// their conditions matched by name.
std::vector<Study> group_into_studies(const std::vector<Journal>& journals, bool pool);

}  // namespace limen
