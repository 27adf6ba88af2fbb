#include "publishing/trials_csv.h"

#include <algorithm>
#include <optional>

#include "analysis/trial_rows.h"
#include "core/formats/csv_writer.h"
#include "reports/writers/flat_table.h"

namespace limen {

TrialsCsv trials_csv(const std::vector<Journal>& journals, const PathRedactor* redact) {
  TrialsCsv trials;
  std::optional<CsvWriter> csv;
  std::vector<Json> cells;
  for_each_trial_row(
      journals,
      [&](const std::vector<ResultColumn>& columns) {
        trials.columns = columns;
        std::vector<std::string> keys(columns.size());
        std::ranges::transform(columns, keys.begin(), &ResultColumn::key);
        csv.emplace(keys);
      },
      [&](const std::vector<ResultValue>& row) {
        cells.clear();
        for (const ResultValue& value : row)
          cells.push_back(redact != nullptr ? (*redact)(field_json(value)) : field_json(value));
        csv->add_row(cells);
      });
  trials.text = std::move(*csv).finish();
  return trials;
}

}  // namespace limen
