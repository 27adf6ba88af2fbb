#include "procedures/limits.h"

#include <algorithm>
#include <optional>

#include "core/limits.h"
#include "procedures/staircase.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

struct LimitsRules {
  LevelRange range;
  double step;
  double jitter;
  int series;
  int confirmations;
};

class Limits final : public Track {
 public:
  Limits(const LimitsRules& rules, Random random) : rules_(rules), random_(random) { begin_series(); }

  std::optional<double> next_level() const override {
    if (count_of(series_) == rules_.series) return std::nullopt;
    return rules_.range.level(position_);
  }

  void record(bool seen) override {
    seen_trials_ += seen ? 1 : -1;
    const bool changed = seen == ascending();
    if (!changed) {
      last_unchanged_ = position_;
      changed_run_ = 0;
    } else if (changed_run_++ == 0) {
      first_changed_ = position_;
    }
    // With no unchanged answer before it, the run is no change, and the midpoint is missing.
    if (changed_run_ == rules_.confirmations) return end_series((last_unchanged_ + first_changed_) / 2);

    const double next =
        std::clamp(position_ + (ascending() ? rules_.step : -rules_.step), rules_.range.bottom(), rules_.range.top());
    if (next == position_ && !changed) return end_series(kMissing);
    position_ = next;
  }

  Estimate estimate() const override {
    Estimate estimate{.ending = "series", .series = series_};
    std::vector<double> direction_means;
    for (const bool up : {false, true}) {
      std::vector<double> positions;
      for (const Series& series : series_) {
        if (series.ascending == up && present(series.level))
          positions.push_back(rules_.range.axis.position(series.level));
        estimate.touched_limit = estimate.touched_limit || !present(series.level);
      }
      if (!positions.empty()) direction_means.push_back(mean(positions));
    }
    estimate.converged = !direction_means.empty();
    if (estimate.converged) estimate.level = rules_.range.level(mean(direction_means));
    if (!estimate.converged) estimate.ending = limit_ending(rules_.range, seen_trials_ < 0);
    return estimate;
  }

 private:
  bool ascending() const { return series_.size() % 2 == 1; }

  void begin_series() {
    const double inset = random_.uniform() * rules_.jitter;
    position_ = ascending() ? rules_.range.bottom() + inset : rules_.range.top() - inset;
    last_unchanged_ = kMissing;
    changed_run_ = 0;
  }

  void end_series(double position) {
    series_.push_back({ascending(), present(position) ? rules_.range.level(position) : kMissing});
    begin_series();
  }

  LimitsRules rules_;
  Random random_;
  std::vector<Series> series_;
  double position_ = 0;
  double last_unchanged_ = kMissing;
  double first_changed_ = kMissing;
  int changed_run_ = 0;
  /// Trials seen, less those not seen.
  int seen_trials_ = 0;
};

TrackRecipe prepare_limits(const Settings& settings, const TrackContext& context) {
  if (context.guess > 0) {
    refuse_at(settings.place(),
              "the method of limits needs an observer who can say \"no difference\", and a forced choice does not "
              "allow it. Use the task \"pair\" or \"yes_no\".");
  }
  const LevelRange range = LevelRange::from(settings, context.higher_is_easier);
  const double span = range.top() - range.bottom();
  const double step = settings.number("step");
  const LimitsRules rules{range, step, std::min(settings.number("jitter_steps") * step, span / 4),
                          settings.integer("series"), settings.integer("confirmations")};
  const double most_trials = rules.series * (std::ceil(span / step) + 1 + rules.confirmations);
  if (step > span / 2)
    refuse_at(settings.place("step"), "{} is more than half of the range, which is {:.3g} scale units.", step, span);
  if (most_trials > limits::kTrackTrials) {
    refuse_at(settings.place("step"), "with this step a track could pass the limit of {} trials.",
              limits::kTrackTrials);
  }
  return {range, static_cast<int>(most_trials), false, {}, [rules](Random random) {
            return std::make_unique<Limits>(rules, random);
          }};
}

std::string describe_limits(const Json& /*settings*/) {
  return "the method of limits, in {series} alternating series with {scale} steps of {step}. A series stopped when a "
         "changed answer had held for {confirmations} trials. ";
}

}  // namespace

ProcedureKind limits_kind() {
  return {{"limits",
           "The method of limits: the level descends until the observer no longer sees the difference, and then "
           "ascends until the observer sees it.",
           LevelRange::parameters() +
               Parameters{
                   Parameter::number("step", 0.25, "scale units",
                                     "The step size, which is the change in level from one trial to the next.")
                       .above(0, 1e9),
                   Parameter::integer("series", 6, "",
                                      "The number of series in each track. Descending and ascending series alternate.")
                       .within(1, 10'000),
                   Parameter::number("jitter_steps", 3, "steps",
                                     "The maximum random offset of a series' starting level from its end of the range. "
                                     "The offset is never more than a quarter of the range.")
                       .within(0, 1000),
                   Parameter::integer("confirmations", 2, "trials",
                                      "The number of consecutive trials with the changed answer that end a series.")
                       .within(1, 10),
               }},
          prepare_limits,
          {.describe = describe_limits, .analysis = "series", .default_task = "pair"}};
}

}  // namespace limen
