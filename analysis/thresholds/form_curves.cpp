#include "analysis/thresholds/form_curves.h"

#include <algorithm>
#include <numeric>

#include "procedures/joint/forms.h"
#include "statistics/sobol.h"

namespace limen {
namespace {

constexpr int kSamples = 16'384;
/// The sds of the log thresholds about the form. Each is as likely as the others.
constexpr std::array<double, 4> kScatters{0.03, 0.08, 0.2, 0.5};
constexpr Normal kOffsetPrior{0, 1};
/// Samples whose log weights are this far below the best are left out.
constexpr double kNegligible = 12;
/// The box closes in on the posterior until about this many samples carry it.
constexpr double kEnoughSamples = 300;
constexpr int kMostZooms = 4;

/// The bounds of each parameter, or of its logarithm.
struct Box {
  FormValues low{};
  FormValues high{};
};

/// One curve's posterior, on a Sobol sequence of the form's parameters.
class FormFit {
 public:
  FormFit(const Form& form, const std::vector<FormParameter>& parameters, std::vector<double> xs)
      : FormFit(form, parameters, std::move(xs), box_of(parameters)) {}

  struct Sample {
    int number;
    double weight;
    /// What is added to all of its log thresholds.
    Normal offset;
  };

  std::vector<Sample> weighed(const std::vector<Site>& sites) const {
    std::array<std::vector<Site>, kScatters.size()> softened;
    std::array<double, kScatters.size()> log_starts{};
    for (std::size_t k = 0; k < kScatters.size(); ++k) {
      const Normal scatter{0, square(kScatters[k])};
      for (const Site& site : sites) {
        softened[k].push_back(site * (1 / (1 + site.precision * scatter.variance)));
        log_starts[k] += scatter.log_evidence(site);
      }
    }
    std::vector<Sample> samples;
    double best = -kInfinity;
    for (int number = 0; number < kSamples; ++number) {
      double log_weight = log_starts[scatters_[number]];
      Site on_offset;
      for (std::size_t i = 0; i < sites.size(); ++i) {
        const auto [precision, shift] = softened[scatters_[number]][i];
        const double value = thresholds_[number * xs_.size() + i];
        log_weight += (shift - precision * value / 2) * value;
        on_offset = on_offset + Site{precision, shift - precision * value};
      }
      log_weight += kOffsetPrior.log_evidence(on_offset);
      best = std::max(best, log_weight);
      if (log_weight > best - kNegligible) samples.push_back({number, log_weight, kOffsetPrior.times(on_offset)});
    }
    std::erase_if(samples, [&](const Sample& sample) { return sample.weight < best - kNegligible; });
    double total = 0;
    for (Sample& sample : samples) total += sample.weight = std::exp(sample.weight - best);
    for (Sample& sample : samples) sample.weight /= total;
    return samples;
  }

  /// How much of a move of the form a condition's threshold follows, against its own site.
  double following(const Sample& sample, const Site& site) const {
    return 1 / (1 + site.precision * square(kScatters[scatters_[sample.number]]));
  }

  Normal threshold(const Sample& sample, int i, const Site& site) const {
    const double expected = thresholds_[sample.number * xs_.size() + i] + sample.offset.mean;
    Normal value = Normal{expected, square(kScatters[scatters_[sample.number]])}.times(site);
    value.variance += sample.offset.variance * square(following(sample, site));
    return value;
  }

  Normal curve_at(const std::vector<Sample>& samples, double x) const {
    MixtureMoments moments;
    for (const Sample& sample : samples) {
      moments.add(sample.weight, form_->log_threshold(values_of(sample.number), x) + sample.offset.mean,
                  sample.offset.variance);
    }
    return moments.normal();
  }

  void add_parameters(int curve, const std::vector<Sample>& samples, DrawnCurves& drawn) const {
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      const FormParameter& parameter = parameters_[k];
      const auto quantile = [&](double probability) {
        return bisect(-1e3, 1e3, 26, [&](double value) {
          double below = 0;
          for (const Sample& sample : samples) {
            const double own = points_[sample.number][k] + parameter.with_offset * sample.offset.mean;
            const double sd = std::abs(parameter.with_offset) * sample.offset.sd();
            below += sample.weight * (sd > 0 ? normal_cdf((value - own) / sd) : static_cast<double>(own < value));
          }
          return below < probability;
        });
      };
      const Interval found{quantile(0.5), quantile(0.025), quantile(0.975)};
      drawn.parameters.push_back(
          {curve, parameter.name, found.mapped([&](double v) { return parameter.logarithmic ? std::exp(v) : v; })});
    }
  }

  /// Resamples the posterior on points that are closer together, if it is too sharp for the present ones.
  FormFit zoomed(const std::vector<Site>& sites, int zooms = kMostZooms) const {
    const std::vector<Sample> samples = weighed(sites);
    double squares = 0;
    for (const Sample& sample : samples) squares += square(sample.weight);
    if (zooms == 0 || 1 / squares > kEnoughSamples) return *this;
    Box box = box_;
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      const auto [low, high] = std::minmax_element(samples.begin(), samples.end(), [&](const auto& a, const auto& b) {
        return points_[a.number][k] < points_[b.number][k];
      });
      const double margin = (box_.high[k] - box_.low[k]) / 20;
      box.low[k] = std::max(box.low[k], points_[low->number][k] - margin);
      box.high[k] = std::min(box.high[k], points_[high->number][k] + margin);
    }
    return FormFit(*form_, parameters_, xs_, box).zoomed(sites, zooms - 1);
  }

 private:
  FormFit(const Form& form, std::vector<FormParameter> parameters, std::vector<double> xs, const Box& box)
      : form_(&form), parameters_(std::move(parameters)), xs_(std::move(xs)), box_(box), points_(kSamples) {
    const std::vector<std::vector<double>> sobol = sobol_points(kSamples, kMostFormParameters + 1);
    for (int number = 0; number < kSamples; ++number) {
      const std::vector<double>& shares = sobol[number];
      for (int k = 0; k < kMostFormParameters; ++k) points_[number][k] = std::lerp(box.low[k], box.high[k], shares[k]);
      scatters_.push_back(static_cast<int>(shares.back() * kScatters.size()));
      const FormValues values = values_of(number);
      for (const double x : xs_) thresholds_.push_back(form.log_threshold(values, x));
    }
  }

  static Box box_of(const std::vector<FormParameter>& parameters) {
    Box box;
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      const FormParameter& own = parameters[k];
      box.low[k] = own.logarithmic ? std::log(own.values.front()) : own.values.front();
      box.high[k] = own.logarithmic ? std::log(own.values.back()) : own.values.back();
    }
    return box;
  }

  FormValues values_of(int number) const {
    FormValues values = points_[number];
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      if (parameters_[k].logarithmic) values[k] = std::exp(values[k]);
    }
    return values;
  }

  const Form* form_;
  std::vector<FormParameter> parameters_;
  std::vector<double> xs_;
  Box box_;
  // The parameters and the scatter of each sample.
  std::vector<FormValues> points_;
  std::vector<int> scatters_;
  /// The log thresholds, by sample and then by condition.
  std::vector<double> thresholds_;
};

class FormCurves final : public Curves {
 public:
  FormCurves(CurveLayout own, const Json& procedure, const LevelRange& range, const Place& place)
      : Curves(std::move(own)), form_(form_named(procedure["form"].text())) {
    for (int curve = 0; curve < count_of(layout().curve_names()); ++curve) {
      const std::vector<double> xs = layout().values_on(curve);
      fits_.emplace_back(form_, form_.grid(range, xs, procedure["form_grid"], place), xs);
    }
  }

  std::vector<Normal> cavities(const std::vector<Site>& sites) const override {
    std::vector<Normal> all(sites.size());
    for_each_curve(sites, [&](int curve, const std::vector<int>& conditions, const std::vector<Site>& own) {
      const std::vector<FormFit::Sample> samples = fits_[curve].weighed(own);
      std::vector<double> log_weights;
      log_weights.reserve(samples.size());
      for (const FormFit::Sample& sample : samples) log_weights.push_back(std::log(sample.weight));
      for (int i = 0; i < count_of(own); ++i) {
        std::vector<Normal> marginals;
        marginals.reserve(samples.size());
        for (const FormFit::Sample& sample : samples) marginals.push_back(fits_[curve].threshold(sample, i, own[i]));
        all[conditions[i]] = mixture_cavity(std::move(marginals), log_weights, own[i]);
      }
    });
    return all;
  }

  MultiNormal posterior(const std::vector<Site>& sites) const override {
    MultiNormal all(count_of(sites));
    for_each_curve(sites, [&](int curve, const std::vector<int>& conditions, const std::vector<Site>& own) {
      const FormFit& fit = fits_[curve];
      const std::vector<FormFit::Sample> samples = fit.weighed(own);
      for (const FormFit::Sample& sample : samples) {
        for (int i = 0; i < count_of(own); ++i)
          all.mean[conditions[i]] += sample.weight * fit.threshold(sample, i, own[i]).mean;
      }
      std::vector<double> offsets(own.size());
      std::vector<double> following(own.size());
      for (const FormFit::Sample& sample : samples) {
        for (int i = 0; i < count_of(own); ++i) {
          const Normal value = fit.threshold(sample, i, own[i]);
          offsets[i] = value.mean - all.mean[conditions[i]];
          following[i] = fit.following(sample, own[i]);
          for (int j = 0; j <= i; ++j) {
            const double own_part = i == j ? value.variance : sample.offset.variance * following[i] * following[j];
            all.covariance(conditions[j], conditions[i]) = all.covariance(conditions[i], conditions[j]) +=
                sample.weight * (offsets[i] * offsets[j] + own_part);
          }
        }
      }
    });
    return all;
  }

  DrawnCurves drawn(const std::vector<Site>& sites, const std::vector<CurvePoint>& points) const override {
    DrawnCurves found{std::vector<Normal>(points.size())};
    for_each_curve(sites, [&](int curve, const std::vector<int>& /*conditions*/, const std::vector<Site>& own) {
      const FormFit fit = fits_[curve].zoomed(own);
      std::vector<FormFit::Sample> samples = fit.weighed(own);
      std::erase_if(samples, [](const FormFit::Sample& sample) { return sample.weight < 0.01 / kSamples; });
      for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].curve == curve) found.positions[i] = fit.curve_at(samples, points[i].values[0]);
      }
      fit.add_parameters(curve, samples, found);
    });
    return found;
  }

  bool is_needed() const override { return true; }

  std::string description() const override {
    return fmt::format("{} over {}, with flat priors on its parameters and a scatter about it that was estimated",
                       form_.description, layout().keys().front());
  }

 private:
  template <typename Work>
  void for_each_curve(const std::vector<Site>& sites, Work work) const {
    for (int curve = 0; curve < count_of(fits_); ++curve) {
      const std::vector<int> conditions = layout().conditions_on(curve);
      std::vector<Site> own;
      own.reserve(conditions.size());
      for (const int condition : conditions) own.push_back(sites[condition]);
      work(curve, conditions, own);
    }
  }

  const Form& form_;
  std::vector<FormFit> fits_;
};

}  // namespace

std::unique_ptr<Curves> form_curves(CurveLayout layout, const Json& procedure, const LevelRange& range,
                                    const Place& place) {
  return std::make_unique<FormCurves>(std::move(layout), procedure, range, place);
}

}  // namespace limen
