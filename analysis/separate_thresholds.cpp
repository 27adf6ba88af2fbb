#include "analysis/separate_thresholds.h"

#include "analysis/kinds.h"
#include "analysis/study/method_traits.h"
#include "analysis/thresholds/study_posterior.h"

namespace limen {
namespace {

/// The mean and the sd of the likelihood, as the curve slides along its axis.
Interval slid_threshold(const PsychometricFunction& start, const std::vector<Count>& counts) {
  constexpr int kSteps = 300;
  constexpr double kReach = 6;
  constexpr double kMostAtAnEnd = 0.05;
  std::vector<double> places;
  std::vector<double> weights;
  for (int i = -kSteps; i <= kSteps; ++i) {
    PsychometricFunction slid = start;
    slid.offset += kReach * i / kSteps;
    places.push_back(slid.u(slid.threshold()));
    weights.push_back(slid.log_likelihood(counts));
  }
  weights = weights_from_logs(std::move(weights));
  if (std::max(weights.front(), weights.back()) > kMostAtAnEnd * *std::max_element(weights.begin(), weights.end()))
    return {};
  double centre = 0;
  double variance = 0;
  for (std::size_t i = 0; i < places.size(); ++i) centre += weights[i] * places[i];
  for (std::size_t i = 0; i < places.size(); ++i) variance += weights[i] * square(places[i] - centre);
  const double half_width = kZ95 * std::sqrt(variance);
  return Interval{centre, centre - half_width, centre + half_width}.mapped([&](double u) { return start.level(u); });
}

}  // namespace

EstimateGrid separate_thresholds(const Study& study) {
  const Design& design = study.design;
  if (traits_of(design, 0).analysis != "thresholds") {
    // The other analyses that find thresholds keep the conditions apart already.
    const auto estimates = analysis_of(design).analyse(study, {}).thresholds;
    if (!estimates) refuse("the study \"{}\" gives no thresholds of detection.", design.title);
    EstimateGrid grid;
    for (int condition = 0; condition < count_of(design.conditions); ++condition)
      grid.push_back(estimates->threshold(condition).by_observer);
    return grid;
  }
  Cells cells(study);
  const StudyPosterior posterior(design, cells, cells.observers.size(), {});
  cells.for_each([&](int condition, int observer) {
    Cell& cell = cells.at[condition][observer];
    const std::optional<PsychometricFunction> function = posterior.of(observer).function(condition, observer);
    if (function && posterior.of(observer).censoring(condition, observer) == 0)
      cell.estimate = slid_threshold(*function, cell.counts);
  });
  return cells.estimates();
}

}  // namespace limen
