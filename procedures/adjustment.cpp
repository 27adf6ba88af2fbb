#include "procedures/adjustment.h"

#include <optional>
#include <stdexcept>

#include "core/limits.h"
#include "journal/records.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// Each trial starts from a random level, in the upper and the lower third of the range in turn, so that neither the
/// direction nor the number of presses tells the observer where to stop.
class Adjustments final : public Track {
 public:
  Adjustments(LevelRange range, int trials, Random random)
      : range_(range), trials_(trials), random_(random), from_above_(random_.chance(0.5)), start_(draw_start()) {}

  std::optional<double> next_level() const override {
    return count_of(positions_) < trials_ ? std::optional(start_) : std::nullopt;
  }
  void record(bool /*correct*/) override { throw std::logic_error("an adjustment was answered without a setting"); }
  void record_setting(double level) override {
    positions_.push_back(range_.axis.position(level));
    if (level <= range_.min_level) ending_ = kMinLevelEnding;
    if (level >= range_.max_level) ending_ = kMaxLevelEnding;
    from_above_ = !from_above_;
    start_ = draw_start();
  }
  Estimate estimate() const override {
    const bool inside = ending_.empty();
    return {range_.level(mean(positions_)), inside ? "trials" : ending_, inside, !inside};
  }

 private:
  double draw_start() {
    const double inset = random_.uniform() / 3;
    return range_.level(std::lerp(range_.bottom(), range_.top(), from_above_ ? 1 - inset : inset));
  }

  LevelRange range_;
  int trials_;
  Random random_;
  bool from_above_;
  double start_;
  std::vector<double> positions_;
  /// The limit that a setting was left at, if any.
  std::string ending_;
};

TrackRecipe prepare_adjustment(const Settings& settings, const TrackContext& context) {
  const LevelRange range = LevelRange::from(settings, context.higher_is_easier);
  const int trials = settings.integer("trials");
  return {range, trials, true, {}, [=](Random random) { return std::make_unique<Adjustments>(range, trials, random); }};
}

}  // namespace

ProcedureKind adjustment_kind() {
  return {{"adjustment",
           "The method of adjustment: the observer sets the level, starting alternately from above and from below. The "
           "estimate is the mean of the settings, taken on the procedure's scale.",
           LevelRange::parameters() +
               Parameters{
                   Parameter::integer("trials", 6, "", "The number of settings that the observer makes in each track.")
                       .within(1, limits::kTrackTrials)}},
          prepare_adjustment,
          {.describe = [](const Json& /*settings*/) -> std::string {
             return "the observer, by the method of adjustment, in {trials} settings that started from random levels "
                    "near each end of the range in turn, on a {scale} scale. ";
           },
           .analysis = "settings",
           .default_task = "adjustment",
           .takes_settings = true}};
}

}  // namespace limen
