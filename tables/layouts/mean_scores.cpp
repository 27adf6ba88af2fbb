#include "tables/layouts/mean_scores.h"

#include <algorithm>
#include <set>

#include "core/name_checks.h"
#include "core/name_index.h"
#include "core/text.h"

namespace limen {
namespace {

struct MeanRow {
  double mos;
  double ci95;
  double sd;
  double observers;

  double standard_error(double count) const { return present(sd) ? sd / std::sqrt(count) : ci95 / kZ95; }
};

/// Whole votes have a whole sum and a whole sum of squares. With many rows, only the true number gives both.
double observers_from_whole_votes(const std::vector<MeanRow>& rows) {
  constexpr int kMostObservers = 200;
  constexpr std::size_t kFewestMeans = 10;
  std::set<double> fractions;
  for (const MeanRow& row : rows) {
    if (present(row.mos)) fractions.insert(row.mos - std::floor(row.mos));
  }
  const auto is_whole = [](double value) { return std::abs(value - std::round(value)) < 0.01; };
  for (int count = 2; count <= kMostObservers && fractions.size() >= kFewestMeans; ++count) {
    const auto fits = [&](const MeanRow& row) {
      const double sum = count * row.mos;
      return !present(sum) || (is_whole(sum) && is_whole(square(std::round(sum)) / count +
                                                         (count - 1) * count * square(row.standard_error(count))));
    };
    if (std::ranges::all_of(rows, fits)) return count;
  }
  return kMissing;
}

}  // namespace

ScoreSet read_mean_scores(const Table& table, ColumnRoles& roles, std::size_t names, double observers,
                          TableAccount& account) {
  const std::size_t means = roles.require("mos");
  const Column half_widths = roles.find("ci95");
  const Column deviations = roles.find("sd");
  const Column counts = roles.find("n");
  const Column sources = roles.find("source");
  const auto spread = [&](std::size_t row, Column column) {
    const double value = column ? table.optional_number(row, *column).value_or(kMissing) : kMissing;
    if (value < 0) refuse_at(table.place(row, column.value()), "{} cannot be negative.", value);
    return value;
  };
  std::vector<MeanRow> rows;
  for (std::size_t row = 0; row < table.row_count(); ++row)
    rows.push_back({table.answer(row, means).value_or(kMissing), spread(row, half_widths), spread(row, deviations),
                    spread(row, counts)});
  if (!counts && !present(observers)) {
    observers = observers_from_whole_votes(rows);
    if (present(observers)) {
      account.notes.push_back(
          fmt::format("{}: every mean and spread is that of {} whole votes, so that is taken as the number of "
                      "observers. --observers gives another.",
                      table.file(), observers));
    } else {
      account.warnings.push_back(fmt::format(
          "{}: {}", table.file(),
          half_widths
              ? "the number of observers is not known, so outliers are counted against ci95 as it stands, and not "
                "against Student's interval. Add --observers."
              : "the outlier ratio and the areas need a column \"ci95\", or \"sd\" with \"n\" or --observers."));
    }
  }
  ScoreSet scores{"MOS"};
  std::set<std::pair<std::string, std::string>> seen;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const MeanRow& row = rows[i];
    const double count = counts ? row.observers : observers;
    const double error = present(count) ? row.standard_error(count) : row.ci95 / kZ95;
    const ScoredStimulus& stimulus = scores.stimuli.emplace_back(
        ScoredStimulus{std::string(table.text(i, names)),
                       sources ? std::string(table.text(i, *sources)) : "",
                       {row.mos, row.mos - kZ95 * error, row.mos + kZ95 * error},
                       present(count) ? (count > 1 ? t95(count - 1) * error : kMissing) : row.ci95,
                       error});
    if (!seen.emplace(stimulus.name, stimulus.source).second)
      refuse_at(table.place(i, names),
                "\"{}\" has a mean score on an earlier row too. If these are several tests, add --by HEADING.",
                stimulus.name);
  }
  NameIndex stimuli;
  for (const ScoredStimulus& stimulus : scores.stimuli) stimuli.add(stimulus.name);
  for (std::string& doubt : doubtful_names(stimuli.names(), "stimulus")) account.warnings.push_back(std::move(doubt));
  return scores;
}

}  // namespace limen
