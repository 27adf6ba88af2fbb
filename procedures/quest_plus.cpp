#include "procedures/quest_plus.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "core/limits.h"
#include "core/text.h"
#include "procedures/quest_grid.h"
#include "procedures/staircase.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// What all the tracks of one procedure share.
struct QuestModel {
  LevelRange range;
  std::vector<double> levels;
  std::vector<double> thresholds;
  std::vector<double> slopes;
  std::vector<double> lapses;
  bool weibull;
  int trials;
  std::vector<double> prior;
  std::vector<QuestGrid::Asymptotes> asymptotes;
  std::optional<QuestGrid> grid;

  double rise(double level, double threshold, double slope) const {
    if (!weibull) return normal_cdf((range.axis.position(level) - range.axis.position(threshold)) / slope);
    return -std::expm1(-std::pow(level / threshold, range.axis.higher_is_easier() ? slope : -slope));
  }

  QuestGrid grid_over(const std::vector<double>& shown) const {
    return {count_of(shown), count_of(thresholds) * count_of(slopes), asymptotes, [&](int level, int curve) {
              return rise(shown[level], thresholds[curve / slopes.size()], slopes[curve % slopes.size()]);
            }};
  }

  /// Watson's Weibull threshold is at F = 0.632; every threshold that limen reports is at F = 0.5.
  double midpoint(double threshold, double slope) const {
    return weibull ? threshold * std::pow(std::numbers::ln2, (range.axis.higher_is_easier() ? 1 : -1) / slope)
                   : threshold;
  }
};

class QuestPlus final : public Track {
 public:
  explicit QuestPlus(std::shared_ptr<const QuestModel> model)
      : model_(std::move(model)), weights_(model_->prior), level_(model_->grid->best_offer(weights_).level) {}

  std::optional<double> next_level() const override {
    return trials_ < model_->trials ? std::optional(model_->levels[level_]) : std::nullopt;
  }

  void record(bool correct) override {
    model_->grid->update(weights_, level_, correct);
    advance(correct);
  }

  void record_at(double level, bool correct) override {
    model_->grid_over({level}).update(weights_, 0, correct);
    advance(correct);
  }

  Estimate estimate() const override {
    const QuestModel& m = *model_;
    const LevelAxis& axis = m.range.axis;
    double threshold = 0;
    double midpoint = 0;
    double slope = 0;
    double lapse = 0;
    std::vector<double> by_threshold(m.thresholds.size());
    const std::size_t curves = m.thresholds.size() * m.slopes.size();
    for (std::size_t t = 0; t < m.thresholds.size(); ++t) {
      for (std::size_t s = 0; s < m.slopes.size(); ++s) {
        double curve_weight = 0;
        for (std::size_t l = 0; l < m.lapses.size(); ++l) {
          const double weight = weights_[l * curves + t * m.slopes.size() + s];
          lapse += weight * m.lapses[l];
          curve_weight += weight;
        }
        by_threshold[t] += curve_weight;
        slope += curve_weight * m.slopes[s];
        midpoint += curve_weight * axis.position(m.midpoint(m.thresholds[t], m.slopes[s]));
      }
      threshold += by_threshold[t] * axis.position(m.thresholds[t]);
    }
    Estimate estimate{axis.level(midpoint), "trials", true};
    estimate.details = Json::object(
        {{"posterior_mean", Json::object({{"threshold", axis.level(threshold)}, {"slope", slope}, {"lapse", lapse}})}});

    // A posterior that is heaped on an end of the grid says only that the threshold lies beyond it.
    const auto peak = std::max_element(by_threshold.begin(), by_threshold.end());
    const bool at_edge = by_threshold.size() > 2 && (peak == by_threshold.begin() || peak + 1 == by_threshold.end());
    if (at_edge || correct_trials_ == 0 || correct_trials_ == trials_) {
      const bool at_top = threshold > (m.range.top() + m.range.bottom()) / 2;
      return {kMissing, limit_ending(m.range, at_top), false, true, {}, estimate.details};
    }
    return estimate;
  }

 private:
  void advance(bool correct) {
    level_ = model_->grid->best_offer(weights_).level;
    ++trials_;
    correct_trials_ += static_cast<int>(correct);
  }

  std::shared_ptr<const QuestModel> model_;
  std::vector<double> weights_;
  int level_;
  int trials_ = 0;
  int correct_trials_ = 0;
};

std::vector<double> prior_weights(const Settings& settings, std::string_view key, std::size_t count) {
  std::vector<double> weights = settings.has(key) ? settings.numbers(key) : std::vector(count, 1.0);
  if (weights.size() != count) refuse_at(settings.place(key), "give one weight for each of the {} values.", count);
  return weights;
}

std::vector<double> joint_prior(const Settings& settings, const QuestModel& model) {
  if (settings.has("threshold_prior.mean") != settings.has("threshold_prior.sd")) {
    refuse_at(settings.place().child("threshold_prior"), "give both mean and sd.");
  }
  const LevelAxis& axis = model.range.axis;
  const double centre = settings.number_or("threshold_prior.mean", model.range.max_level);
  model.range.require_inside(centre, settings.place("threshold_prior.mean"));
  const double sd = settings.number_or("threshold_prior.sd", kInfinity);
  const std::vector<double> slope_weights = prior_weights(settings, "slope_prior", model.slopes.size());
  const std::vector<double> lapse_weights = prior_weights(settings, "lapse_prior", model.lapses.size());
  std::vector<double> prior;
  for (const double lapse_weight : lapse_weights) {
    for (const double threshold : model.thresholds) {
      const double weight = std::exp(-square((axis.position(threshold) - axis.position(centre)) / sd) / 2);
      for (const double slope_weight : slope_weights) prior.push_back(weight * slope_weight * lapse_weight);
    }
  }
  const double total = std::accumulate(prior.begin(), prior.end(), 0.0);
  if (total <= 0) refuse_at(settings.place(), "the priors leave no weight on any point of the grid.");
  for (double& weight : prior) weight /= total;
  return prior;
}

TrackRecipe prepare_quest_plus(const Settings& settings, const TrackContext& context) {
  auto model = std::make_shared<QuestModel>();
  const LevelRange& range = model->range = LevelRange::from(settings, context.higher_is_easier);
  const int count = settings.integer("level_count");
  model->levels = range.evenly_spaced(count);
  model->thresholds = settings.has("thresholds") ? settings.numbers("thresholds") : model->levels;
  std::sort(model->thresholds.begin(), model->thresholds.end());
  model->slopes = settings.numbers("slopes");
  model->lapses = settings.numbers("lapses");
  model->weibull = settings.text("function") == "weibull";
  model->trials = settings.integer("trials");

  if (model->weibull && range.min_level <= 0) {
    refuse_at(settings.place("min_level"),
              "a Weibull needs levels above 0. Raise it, or set \"function\" to \"normal\".");
  }
  if ((model->weibull || range.axis.is_logarithmic()) && model->thresholds.front() <= 0) {
    refuse_at(settings.place("thresholds"), "these must be above 0.");
  }
  const std::size_t curves = model->thresholds.size() * model->slopes.size();
  if (1.0 * count * static_cast<double>(curves) * count_of(model->lapses) > limits::kQuestCells) {
    refuse_at(settings.place(), "levels x thresholds x slopes x lapses passes the limit of {:.0f} cells.",
              limits::kQuestCells);
  }
  model->prior = joint_prior(settings, *model);

  const double guess = settings.number_or("guess", context.guess > 0 ? context.guess : 0.01);
  for (const double lapse : model->lapses)
    model->asymptotes.push_back({settings.boolean("guess_is_lapse") ? lapse : guess, 1 - lapse});
  const std::vector<double> rungs = range.inside(context.rungs);
  if (!rungs.empty()) model->levels = rungs;
  model->grid = model->grid_over(model->levels);
  return {range, model->trials, true, model->levels, [model](Random) { return std::make_unique<QuestPlus>(model); }};
}

/// A match has a symmetric function, whose width may be anything from a small part of the range to a large one.
void resolve_quest_plus(Settings& settings, const TrackContext& context) {
  if (!context.finds_a_match) return;
  if (!settings.given("function")) settings.set("function", "normal");
  if (!settings.given("guess_is_lapse") && !settings.has("guess")) settings.set("guess_is_lapse", true);
  if (settings.given("slopes") || settings.text("function") != "normal") return;
  const LevelRange range = LevelRange::from(settings, context.higher_is_easier);
  const double span = range.top() - range.bottom();
  Json slopes = Json::array();
  for (const int parts : {64, 32, 16, 8, 4}) slopes.push(to_three_digits(span / parts));
  settings.set("slopes", slopes);
}

std::string describe_quest_plus(const Json& /*settings*/) {
  return "QUEST+ (Watson 2017), over {level_count} levels, with slopes {slopes} and lapse rates {lapses}. A track "
         "stopped after {trials} trials. ";
}

}  // namespace

ProcedureKind quest_plus_kind() {
  return {
      {"quest_plus",
       "QUEST+: each trial is at the level with the greatest expected information about the threshold, slope and lapse "
       "rate. In a comparison with a standard, the defaults are a cumulative normal function, guess_is_lapse, and five "
       "slopes from 1/64 to 1/4 of the range.",
       LevelRange::parameters() +
           Parameters{
               Parameter::integer("trials", 64, "", "The number of trials in each track.")
                   .within(1, limits::kTrackTrials),
               Parameter::integer(
                   "level_count", 41, "",
                   "The number of stimulus levels to choose from. They are evenly spaced on the procedure's scale.")
                   .within(2, 10'000),
               Parameter::choice("function", "weibull", {"weibull", "normal"},
                                 "The form of the psychometric function."),
               Parameter::numbers("thresholds", {}, "level",
                                  "The grid of candidate thresholds; a Weibull's threshold is its 0.632 point, before "
                                  "guessing and lapses. By default, the grid is the stimulus levels.")
                   .within(-1e9, 1e9),
               Parameter::numbers("slopes", Json::array({2, 2.75, 3.5, 4.5, 6}), "",
                                  "The grid of candidate slopes: Weibull exponents, or standard deviations of the "
                                  "cumulative normal in scale units.")
                   .above(0, 1e9),
               Parameter::numbers("lapses", Json::array({0.02}), "", "The grid of candidate lapse rates.")
                   .within(0, 0.25),
               Parameter::number("guess", {}, "",
                                 "The guess rate (the lower asymptote). By default it is 1/n in a forced choice among "
                                 "n alternatives, and otherwise 0.01.")
                   .within(0, 0.5),
               Parameter::boolean("guess_is_lapse", false,
                                  "Make the guess rate (the lower asymptote) equal to the lapse rate."),
               Parameter::number("threshold_prior.mean", {}, "level",
                                 "The mean of a prior on the threshold that is normal on the procedure's scale. By "
                                 "default the prior is uniform.")
                   .within(-1e9, 1e9),
               Parameter::number("threshold_prior.sd", {}, "scale units",
                                 "The standard deviation of the prior on the threshold.")
                   .above(0, 1e9),
               Parameter::numbers("slope_prior", {}, "", "The prior weight of each value in `slopes`.").within(0, 1e9),
               Parameter::numbers("lapse_prior", {}, "", "The prior weight of each value in `lapses`.").within(0, 1e9),
           }},
      prepare_quest_plus,
      {.describe = describe_quest_plus, .resolve = resolve_quest_plus}};
}

}  // namespace limen
