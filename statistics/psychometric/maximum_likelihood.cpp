#include "statistics/psychometric/maximum_likelihood.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/matrix.h"

namespace limen {
namespace {

/// Maximises the likelihood over (offset, slope, lapse) by Newton's method with bounds. The axis u is centred, and
/// scaled to a range of 1.
class NewtonSolver {
 public:
  NewtonSolver(const std::vector<Count>& counts, const FitModel& model) : counts_(counts), form_(model.form) {
    const bool blank_first = form_.on_log_level && counts.size() > 1 && counts.front().level <= 0;
    const double low = form_.u(counts[blank_first ? 1 : 0].level);
    const double high = form_.u(counts.back().level);
    centre_ = (low + high) / 2;
    scale_ = high > low ? high - low : 1;
    u_.reserve(counts.size());
    for (const Count& count : counts) u_.push_back((form_.u(count.level) - centre_) / scale_);
    lower_ = {-1e5, std::max(model.min_slope * scale_, -1e5), model.free_lapse ? 0 : form_.lapse};
    upper_ = {1e5, std::min(model.max_slope * scale_, 1e5), model.free_lapse ? kMostLapse : form_.lapse};
  }

  Vector3 parameters_of(const PsychometricFunction& f) const {
    return clamped({f.offset + f.slope * centre_, f.slope * scale_, f.lapse});
  }

  /// The starting points: for each of several slopes, the threshold with the highest likelihood on a coarse grid.
  std::vector<Vector3> starts() const {
    std::vector<Vector3> starts;
    const double middle = Sigmoid::inverse(form_.family, 0.5);
    const double lapse = upper_[2] > lower_[2] ? 0.02 : form_.lapse;
    const std::size_t stride = u_.size() / 12 + 1;
    for (const double wanted : {2.0, 6.0, 18.0, 60.0, -2.0, -6.0, -18.0, -60.0}) {
      const double slope = std::clamp(wanted, lower_[1], upper_[1]);
      if (slope * wanted <= 0 || (!starts.empty() && starts.back()[1] == slope)) continue;
      double best = -kInfinity;
      starts.emplace_back(middle, slope, lapse);
      for (std::size_t i = 0; i < u_.size(); i += stride) {
        const Vector3 start(middle - slope * std::max(u_[i], -0.5), slope, lapse);
        if (const double log_likelihood = evaluate(start).log_likelihood; log_likelihood > best)
          std::tie(best, starts.back()) = std::pair(log_likelihood, start);
      }
    }
    return starts;
  }

  Fit maximise(Vector3 at, double tolerance) const {
    Evaluation current = evaluate(at);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const Vector3 step = newton_step(at, current);
      if (!(dot(step, current.gradient) > tolerance)) break;
      double length = 1;
      Evaluation next = evaluate(clamped(at + step));
      while (!(next.log_likelihood >= current.log_likelihood) && (length /= 3) > 1e-9)
        next = evaluate(clamped(at + length * step));
      if (!(next.log_likelihood > current.log_likelihood)) break;
      at = clamped(at + length * step);
      current = next;
    }
    PsychometricFunction function = form_;
    function.slope = at[1] / scale_;
    function.offset = at[0] - function.slope * centre_;
    function.lapse = at[2];
    return {function, current.log_likelihood};
  }

 private:
  struct Evaluation {
    double log_likelihood = 0;
    Vector3 gradient;
    /// The observed information is minus the Hessian. The expected (Fisher) information is never indefinite.
    Matrix3 observed_information;
    Matrix3 expected_information;
  };

  Vector3 clamped(Vector3 at) const {
    for (int i = 0; i < 3; ++i) at[i] = std::clamp(at[i], lower_[i], upper_[i]);
    return at;
  }

  Evaluation evaluate(Vector3 at) const {
    const double span = 1 - form_.guess - at[2];
    Evaluation evaluation;
    for (std::size_t i = 0; i < u_.size(); ++i) {
      const Count& count = counts_[i];
      const Sigmoid s = Sigmoid::at(form_.family, at[0] + at[1] * u_[i]);
      const double p = form_.guess + span * s.f;
      const double q = at[2] + span * s.complement;
      evaluation.log_likelihood += count_log_likelihood(count, p, q);
      const double per_p = 1 / std::max(p, 1e-100);
      const double per_q = 1 / std::max(q, 1e-100);
      const double score = count.correct * per_p - (count.trials - count.correct) * per_q;
      const double observed = count.correct * square(per_p) + (count.trials - count.correct) * square(per_q);
      const Vector3 dz(1, u_[i], 0);
      const Vector3 dp(span * s.density, span * s.density * u_[i], -s.f);
      evaluation.gradient = evaluation.gradient + score * dp;
      for (int row = 0; row < 3; ++row) {
        const Vector3 second =
            row < 2 ? dz[row] * (span * s.second_derivative * dz - Vector3(0, 0, s.density)) : -s.density * dz;
        evaluation.observed_information.rows[row] =
            evaluation.observed_information.rows[row] + observed * dp[row] * dp - score * second;
        evaluation.expected_information.rows[row] =
            evaluation.expected_information.rows[row] + count.trials * per_p * per_q * dp[row] * dp;
      }
    }
    return evaluation;
  }

  Vector3 newton_step(Vector3 at, const Evaluation& evaluation) const {
    std::array<bool, 3> fixed{};
    const auto pushes_out = [&](int i, double push) {
      return (at[i] <= lower_[i] && push <= 0) || (at[i] >= upper_[i] && push >= 0);
    };
    const auto solve = [&] {
      Vector3 gradient = evaluation.gradient;
      for (const Matrix3* full : {&evaluation.observed_information, &evaluation.expected_information}) {
        Matrix3 m = *full;
        for (int i = 0; i < 3; ++i) {
          m.rows[i][i] += 1e-10 * std::abs(m.rows[i][i]) + 1e-12;
          if (!fixed[i]) continue;
          for (int j = 0; j < 3; ++j) m.rows[i][j] = m.rows[j][i] = static_cast<double>(i == j);
          gradient[i] = 0;
        }
        const bool definite =
            m.rows[0][0] > 0 && m.rows[0][0] * m.rows[1][1] > square(m.rows[0][1]) && m.determinant() > 0;
        if (definite) return m.inverse() * gradient;
      }
      return gradient;
    };
    // A parameter on a bound is fixed there while the gradient, or else the step, points outward.
    for (int i = 0; i < 3; ++i) fixed[i] = pushes_out(i, evaluation.gradient[i]);
    const Vector3 step = solve();
    const std::array before = fixed;
    for (int i = 0; i < 3; ++i) fixed[i] = fixed[i] || pushes_out(i, step[i]);
    return fixed == before ? step : solve();
  }

  const std::vector<Count>& counts_;
  PsychometricFunction form_;
  double centre_;
  double scale_;
  std::vector<double> u_;
  Vector3 lower_;
  Vector3 upper_;
};

/// The highest log-likelihood of a step function, which is at chance below one level, at the ceiling above that level,
/// and anywhere between the two at that level.
double best_step(std::vector<Count> counts, const FitModel& model, bool falling) {
  if (falling) std::reverse(counts.begin(), counts.end());
  const double guess = model.form.guess;
  Count below;
  Count above = total_of(counts);
  double best = -kInfinity;
  for (const Count& count : counts) {
    above = {0, above.correct - count.correct, above.trials - count.trials};
    const double lapse =
        model.free_lapse ? std::min(kMostLapse, 1 - above.correct / std::max(above.trials, 1.0)) : model.form.lapse;
    const double p = std::clamp(count.correct / count.trials, guess, 1 - lapse);
    best = std::max(best, count_log_likelihood(below, guess, 1 - guess) + count_log_likelihood(count, p, 1 - p) +
                              count_log_likelihood(above, 1 - lapse, lapse));
    below = {0, below.correct + count.correct, below.trials + count.trials};
  }
  return best;
}

}  // namespace

Fit fit_psychometric(const std::vector<Count>& counts, const FitModel& model) {
  const NewtonSolver solver(counts, model);
  Fit best{model.form, -kInfinity};
  for (const Vector3& start : solver.starts()) {
    if (const Fit fit = solver.maximise(start, 1e-13); fit.log_likelihood > best.log_likelihood) best = fit;
  }
  if (present(model.max_slope)) return best;
  const double limit = std::max(best_step(counts, model, false), best_step(counts, model, true));
  best.separated = limit >= best.log_likelihood - 1e-7;
  if (best.separated) best.log_likelihood = limit;
  return best;
}

Fit refit_psychometric(const std::vector<Count>& counts, const FitModel& model, const PsychometricFunction& start) {
  const NewtonSolver solver(counts, model);
  return solver.maximise(solver.parameters_of(start), 1e-7);
}

}  // namespace limen
