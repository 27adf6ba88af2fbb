#pragma once

#include "analysis/study/study.h"
#include "journal/collection.h"
#include "reports/report.h"

// Who took part, in what order, and who was left out.
namespace limen {

ResultTable run_table(const Study& study);

/// The declarations of all the fields that any of its runs recorded.
Json observer_fields_of(const Study& study);
/// A row for each observer, with the latest value of each field that the protocol records.
ResultTable listed_observers(const Study& study);
/// The observers' records for a report. The table is empty if nothing was recorded.
ResultTable observer_record_table(const Study& study);
ResultTable amendment_table(const std::vector<AppliedAmendment>& amendments);

/// For the methods paragraph: the observers' records in sum, and the amendments that touch this study.
std::string record_sentences(const Study& study, const std::vector<AppliedAmendment>& amendments);

/// Says so if the finished runs of a counterbalanced study do not use the rows of its square equally often.
std::string balance_warning(const Study& study);

}  // namespace limen
