#pragma once

#include <functional>

#include "journal/records.h"
#include "reports/result_table.h"

namespace limen {

/// The table of trials, with dummies and catch trials. It can be very long, so it is not kept: `take_columns` is called
/// once, and then `take_row` with each row's values, none of which has an interval.
void for_each_trial_row(const std::vector<Journal>& journals,
                        const std::function<void(const std::vector<ResultColumn>&)>& take_columns,
                        const std::function<void(const std::vector<ResultValue>&)>& take_row);

}  // namespace limen
