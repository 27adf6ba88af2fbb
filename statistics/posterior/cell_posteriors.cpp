#include "statistics/posterior/cell_posteriors.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "statistics/posterior/departures.h"

namespace limen {
namespace {

constexpr int kThresholdNodes = 37;
/// The number of nodes on each CellAxis. A cell's trials say most about its slope and least about the lapse rate.
constexpr std::array<int, kCellAxes> kNodes{kThresholdNodes, 9, 5, 7};
constexpr std::array<double, kCellAxes> kReaches{kInfinity, 4.5, 3, 4};

constexpr int kMostRounds = 100;
/// All cells are updated in parallel, so each update is damped. It is damped more if the first rounds do not converge.
constexpr double kEarlyStepSize = 0.7;
constexpr double kLateStepSize = 0.25;
constexpr int kEarlyRounds = 20;
/// The largest move of a cavity's mean in one round, in log slope or log odds.
constexpr double kLongestMove = 0.7;
constexpr int kMostHalvings = 20;
/// The fit has converged when no posterior mean moves by this many standard deviations.
constexpr double kConvergedMove = 0.01;

/// The prior of a threshold that is estimated alone: flat over the range of levels, and half-normal beyond its ends.
struct RangePrior {
  ThresholdScale::Span span;

  double tail_sd() const { return std::max((span.top - span.bottom) / 4, 1.0); }
  double density(double position) const {
    return std::exp(-square((position - std::clamp(position, span.bottom, span.top)) / tail_sd()) / 2);
  }
};

std::array<std::optional<SharingPrior>, kCellAxes> sharing_priors(const std::vector<CellModel>& models,
                                                                  const Priors& priors, ThresholdScale::Span span) {
  // The residual standard deviation of an observer's slope or guess rate in one condition is a quarter of the standard
  // deviation between conditions.
  constexpr double kResidualShare = 0.25;
  const double slope_sd = priors.slope_sd_on(models.front().scale);
  std::array<std::optional<SharingPrior>, kCellAxes> all;
  all[kThresholdAxis] = SharingPrior{.study = span_prior(span),
                                     .observer_sd = priors.threshold_sd,
                                     .condition_sd = priors.threshold_sd,
                                     .residual_share = kResidualShare,
                                     .residual_sd = priors.threshold_own_sd};
  all[kSlopeAxis] = SharingPrior{.study = {std::log(priors.slope), square(slope_sd)},
                                 .observer_sd = priors.slope_observer_sd,
                                 .condition_sd = priors.slope_condition_sd,
                                 .residual_share = kResidualShare};
  for (const CellModel& model : models) {
    if (!present(model.lapse))
      all[kLapseAxis] = SharingPrior{.study = {CellModel::kLapse.log_odds(priors.lapse), square(priors.lapse_sd)},
                                     .observer_sd = priors.lapse_sd / 2};
    if (!present(model.guess)) {
      const BoundedRate rate = model.guess_rate();
      all[kGuessAxis] =
          SharingPrior{.study = {rate.log_odds(std::min(priors.guess, 0.9 * rate.most)), square(priors.guess_sd)},
                       .observer_sd = priors.guess_sd / 2,
                       .condition_sd = priors.guess_sd,
                       .residual_share = kResidualShare};
    }
  }
  return all;
}

/// One cell's grid, and the sites that are computed from the grid.
class CellFit {
 public:
  using Cavities = std::array<Normal, kCellAxes>;

  CellFit(const CellAnswers& cell, const CellModel& model, Departures departures, const Cavities& first)
      : range_{model.span},
        departures_(departures),
        grid_(axes_for(cell, model, first), [&cell, &model](const std::vector<Quadrature>& rules) {
          return model.likelihood(cell.counts, cell.guessed, rules);
        }) {}

  /// Updates the cell's sites, and returns how far the posterior moved, in standard deviations.
  double update(const Cavities& cavities, int round, CellPosterior& found) {
    const double step = round < kEarlyRounds ? kEarlyStepSize : kLateStepSize;
    cavities_ = cavities;
    integrate([&](double position) { return departures_.density(cavities[kThresholdAxis], position); });
    double moved = 0;
    for (int axis = 0; axis < kCellAxes; ++axis) {
      if (grid_.rule(axis).nodes.size() == 1) continue;
      const Normal moments = grid_.moments(axis);
      moved = std::max(moved, std::abs(moments.mean - found.means[axis]) / moments.sd());
      found.means[axis] = moments.mean;
      found.variances[axis] = moments.variance;
      found.covariances_with_threshold[axis] = grid_.covariance_with_first(axis);
      const Normal tilted = axis == kThresholdAxis ? curve_value(cavities[axis], found)
                                                   : corrected(axis, cavities[axis].times(found.sites[axis]));
      found.sites[axis] = found.sites[axis] * (1 - step) + cavities[axis].site_for(tilted) * step;
    }
    return moved;
  }

  void finish(bool on_curve, CellPosterior& found) {
    Density posterior = grid_.density(kThresholdAxis);
    integrate([&](double position) { return range_.density(position); });
    Density alone = grid_.density(kThresholdAxis);
    if (on_curve)
      found.site_on_curve = cavities_[kThresholdAxis].site_for(alone.moments_times(cavities_[kThresholdAxis]));
    found.threshold = {std::move(posterior), std::move(alone)};
    // A shared slope or rate can trade off against the thresholds, and sites on single parameters cannot express that.
    // So that the shared parameter does not appear too precise, its site keeps only the precision that remains when the
    // threshold is free.
    for (const int axis : kSharedAxes) {
      if (found.variances[axis] == 0) continue;
      Site& site = found.sites[axis];
      const double free = cavities_[axis].site_for(corrected(axis, cavities_[axis].times(site))).precision;
      const double excess = std::max(0.0, site.precision - free);
      site = site - Site{excess, excess * found.means[axis]};
    }
  }

 private:
  void integrate(const std::function<double(double)>& threshold_prior) {
    grid_.integrate([&](int axis, double value) {
      return axis == kThresholdAxis ? threshold_prior(value) : cavities_[axis].density(value);
    });
  }

  std::vector<AdaptiveGrid::Axis> axes_for(const CellAnswers& cell, const CellModel& model,
                                           const Cavities& first) const {
    const auto [bottom, top] = range_.span;
    // An adaptive track's trials cluster near the threshold, so the grid starts at their levels.
    MixtureMoments levels;
    for (const Count& count : cell.counts)
      levels.add(square(count.trials), std::clamp(model.scale.position(count.level), bottom, top));
    const double margin = 6 * range_.tail_sd();
    std::vector<AdaptiveGrid::Axis> axes{
        {.peak = {levels.normal().mean, 0.2}, .nodes = kThresholdNodes, .low = bottom - margin, .high = top + margin}};
    for (const int axis : kSharedAxes) {
      const bool fixed = axis != kSlopeAxis && present(axis == kLapseAxis ? model.lapse : model.guess);
      axes.push_back({.peak = {first[axis].mean, 0.7 * first[axis].sd()},
                      .nodes = fixed ? 1 : kNodes[axis],
                      .reach = kReaches[axis]});
    }
    return axes;
  }

  /// The posterior's moments, corrected for the error of so few nodes. The error is measured on `close`, a normal
  /// distribution that is close to the posterior.
  Normal corrected(int axis, const Normal& close) const {
    const Quadrature& rule = grid_.rule(axis);
    const Normal summed = grid_.moments(axis);
    const bool resolved = std::abs(close.mean - summed.mean) < summed.sd() && close.variance < 2 * summed.variance &&
                          summed.variance < 2 * close.variance;
    if (!resolved) return summed;
    const Normal seen = rule.moments_of(rule.masses_of([&](double value) { return close.density(value); }));
    const double gain = close.variance / seen.variance;
    return {close.mean + gain * (summed.mean - seen.mean), gain * summed.variance};
  }

  Normal curve_value(const Normal& cavity, CellPosterior& found) const {
    const auto [value, covariance] =
        departures_.posterior(cavity, grid_.rule(kThresholdAxis).nodes, grid_.masses(kThresholdAxis));
    found.curve_loading = covariance / value.sd();
    return value;
  }

  RangePrior range_;
  Departures departures_;
  AdaptiveGrid grid_;
  Cavities cavities_;
};

/// Updates the shared parameter of one axis from the cells' sites. Hundreds of cells that all pull on one value can
/// make it overshoot far, so the change in the sites is halved until no cavity moves by more than `kLongestMove`.
void update_shared_parameter(const SharingPrior& prior, int observers, int axis, CellPosteriors& all,
                             std::vector<Site>& taken) {
  const int count = count_of(all.cells);
  const std::optional<SharedParameter> before = std::move(all.shared[axis]);
  for (int halving = 0; halving <= kMostHalvings; ++halving) {
    const SharedParameter& now = all.shared[axis].emplace(prior, count / observers, observers, all.sites(axis));
    bool small_move = true;
    for (int i = 0; before && axis != kThresholdAxis && small_move && i < count; ++i)
      small_move = std::abs(now.cavity(i).mean - before->cavity(i).mean) < kLongestMove;
    if (small_move || halving == kMostHalvings) break;
    for (int i = 0; i < count; ++i) all.cells[i].sites[axis] = (all.cells[i].sites[axis] + taken[i]) * 0.5;
  }
  taken = all.sites(axis);
}

}  // namespace

std::vector<Site> CellPosteriors::sites(int axis) const {
  std::vector<Site> all(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) all[i] = cells[i].sites[axis];
  return all;
}

CellPosteriors fit_cells(const ThresholdTrials& trials, Observers observers, const Priors& priors,
                         const CurvePrior* curves) {
  const std::vector<CellModel>& models = trials.models;
  const int count = count_of(models) * observers.count;
  auto sharing = sharing_priors(models, priors, trials.span);
  if (curves != nullptr) sharing[kThresholdAxis].reset();
  CellPosteriors all{std::vector<CellPosterior>(count)};
  std::array<std::vector<Site>, kCellAxes> taken;
  const auto share = [&] {
    for (int axis = 0; axis < kCellAxes; ++axis) {
      if (const auto& prior = sharing[axis]) update_shared_parameter(*prior, observers.count, axis, all, taken[axis]);
    }
  };
  std::vector<std::optional<CellFit>> fits(count);
  for (int round = 0; round < kMostRounds && !all.converged; ++round) {
    share();
    const std::vector<Normal> on_curves =
        curves != nullptr ? curves->cavities(all.sites(kThresholdAxis)) : std::vector<Normal>();
    std::vector<double> moves(count);
    parallel_for(count, [&](int i) {
      const int condition = i / observers.count;
      const CellAnswers& cell = trials.answers[condition][observers.first + i % observers.count];
      if (cell.counts.empty() && curves == nullptr) return;
      CellFit::Cavities cavities;
      for (int axis = 0; axis < kCellAxes; ++axis) {
        if (const auto& shared = all.shared[axis]) cavities[axis] = shared->cavity(i);
      }
      if (curves != nullptr) cavities[kThresholdAxis] = on_curves[condition];
      std::optional<CellFit>& fit = fits[i];
      if (!fit) fit.emplace(cell, models[condition], Departures::from(curves != nullptr), cavities);
      moves[i] = fit->update(cavities, round, all.cells[i]);
    });
    all.converged = round > 1 && *std::max_element(moves.begin(), moves.end()) < kConvergedMove;
  }
  parallel_for(count, [&](int i) {
    if (std::optional<CellFit>& fit = fits[i]) fit->finish(curves != nullptr, all.cells[i]);
  });
  share();
  return all;
}

}  // namespace limen
