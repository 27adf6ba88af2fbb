#include "procedures/up_down.h"

#include <optional>

#include "core/limits.h"
#include "procedures/staircase.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

class UpDown final : public Track {
 public:
  UpDown(const Settings& settings, const TrackContext& context)
      : stairs_(settings, context),
        steps_(settings.numbers("steps")),
        up_factor_(settings.number("up_factor")),
        n_down_(settings.integer("n_down")),
        n_up_(settings.integer("n_up")),
        min_reversals_(settings.integer("min_reversals")),
        min_trials_(settings.integer("min_trials")),
        discarded_(static_cast<int>(settings.number_or("discard_reversals", std::min(2, min_reversals_ - 1)))),
        initial_rule_(settings.boolean("initial_rule")) {
    if (discarded_ >= min_reversals_) {
      refuse_at(settings.place("discard_reversals"), "this leaves none of the {} reversals to average.",
                min_reversals_);
    }
    if (min_trials_ > stairs_.max_trials()) {
      refuse_at(settings.place("min_trials"), "{} is more than max_trials, {}.", min_trials_, stairs_.max_trials());
    }
    if (const double target = tracked_proportion(); target <= context.guess + 0.01) {
      refuse_at(settings.place("n_down"),
                "{}-down {}-up tracks {:.0f}% correct, which is no better than chance in this task. Raise n_down or "
                "up_factor.",
                n_down_, n_up_, 100 * target);
    }
  }

  TrackRecipe recipe() const {
    return {stairs_.range(), stairs_.max_trials(), false, {}, [first = *this](Random) {
              return std::make_unique<UpDown>(first);
            }};
  }

  std::optional<double> next_level() const override { return stairs_.next_level(); }

  Estimate estimate() const override {
    Estimate estimate = stairs_.estimate();
    Json levels = Json::array();
    for (const double position : reversals_) levels.push(stairs_.range().level(position));
    estimate.details = Json::object({{"reversal_levels", levels}, {"tracked_proportion", tracked_proportion()}});
    return estimate;
  }

  void record(bool correct) override {
    stairs_.count_trial(correct);
    run_ = correct ? std::max(run_, 0) + 1 : std::min(run_, 0) - 1;
    const bool approaching = initial_rule_ && reversals_.empty();
    if (approaching || run_ >= n_down_ || -run_ >= n_up_) {
      const int direction = correct ? -1 : 1;
      if (direction == -direction_) reversals_.push_back(stairs_.position());
      direction_ = direction;
      run_ = 0;
      const double size = steps_[std::min(reversals_.size(), steps_.size() - 1)];
      stairs_.step(correct ? -size : size * up_factor_);
    }
    if (!stairs_.ended() && count_of(reversals_) >= min_reversals_ && stairs_.trials() >= min_trials_) {
      stairs_.converge("reversals", mean_reversal());
    }
    if (stairs_.trials() >= stairs_.max_trials()) stairs_.enforce_max_trials(mean_reversal());
  }

 private:
  double mean_reversal() const {
    return mean({reversals_.begin() + std::min(discarded_, count_of(reversals_)), reversals_.end()});
  }

  /// The proportion correct at which steps down balance steps up.
  double tracked_proportion() const {
    return bisect(0, 1, 40, [&](double p) {
      // The chance that n_down right answers running come before n_up wrong ones (Feller 1968, chapter VIII.1).
      const double right = std::pow(p, n_down_ - 1);
      const double wrong = std::pow(1 - p, n_up_ - 1);
      const double down = right * (1 - wrong * (1 - p)) / (right + wrong - right * wrong);
      return down < up_factor_ * (1 - down);
    });
  }

  Staircase stairs_;
  std::vector<double> steps_;
  double up_factor_;
  int n_down_;
  int n_up_;
  int min_reversals_;
  int min_trials_;
  int discarded_;
  bool initial_rule_;

  /// Right answers running, or minus the wrong ones.
  int run_ = 0;
  int direction_ = 0;
  std::vector<double> reversals_;
};

void resolve_up_down(Settings& settings, const TrackContext& context) {
  if (context.finds_a_match && !settings.given("n_down")) settings.set("n_down", 1);
}

std::string describe_up_down(const Json& settings) {
  return std::string(
             "a {n_down}-down {n_up}-up staircase with {scale} steps of {steps} (times {up_factor} upward). A track "
             "stopped after {min_reversals} reversals") +
         (settings["min_trials"] == 0 ? ". " : " and at least {min_trials} trials. ");
}

}  // namespace

ProcedureKind up_down_kind() {
  return {
      {"up_down",
       "An n-down m-up staircase. Its estimate is the mean of the reversal levels, taken on the procedure's scale.",
       Staircase::parameters() +
           Parameters{
               Parameter::integer("n_down", 3, "",
                                  "The number of consecutive correct answers before the level is made harder. In a "
                                  "comparison with a standard, the default is 1.")
                   .within(1, 20),
               Parameter::integer("n_up", 1, "",
                                  "The number of consecutive incorrect answers before the level is made easier.")
                   .within(1, 20),
               Parameter::numbers("steps", Json::array({1, 0.5, 0.25}), "scale units",
                                  "The step sizes: the first is used at the start, and the next after each reversal. "
                                  "The last is used for the rest of the track.")
                   .above(0, 1e9),
               Parameter::number("up_factor", 1, "",
                                 "The size of a step toward easier levels divided by that of a step toward harder "
                                 "levels (weighted up-down). With 1-down 1-up, a factor of 3 converges on 75% correct.")
                   .above(0, 100),
               Parameter::integer(
                   "min_reversals", 10, "",
                   "The minimum number of reversals. A track ends when it has reached both this number and min_trials.")
                   .within(1, limits::kTrackTrials),
               Parameter::integer(
                   "min_trials", 0, "",
                   "The minimum number of trials. A track ends when it has reached both this number and min_reversals.")
                   .within(0, limits::kTrackTrials),
               Parameter::integer("discard_reversals", {}, "",
                                  "The number of initial reversals that are excluded from the estimate. By default it "
                                  "is 2, if any reversals then remain.")
                   .within(0, limits::kTrackTrials),
               Parameter::boolean("initial_rule", true, "Use a 1-down 1-up rule until the first reversal."),
           }},
      [](const Settings& settings, const TrackContext& context) { return UpDown(settings, context).recipe(); },
      {.describe = describe_up_down, .resolve = resolve_up_down}};
}

}  // namespace limen
