#include <algorithm>

#include "core/name_index.h"
#include "procedures/interleaved_tracks.h"
#include "procedures/joint/curve_layout.h"
#include "procedures/joint/saving.h"
#include "procedures/latin_square.h"
#include "session/patch_checks.h"
#include "session/patch_staging.h"
#include "stimuli/flicker_hazard.h"

namespace limen {
namespace {

/// The time that an observer usually takes to answer once the stimulus has gone, to answer one that stays, and to make
/// a setting.
constexpr double kAnswerS = 0.5;
constexpr double kLookS = 2.5;
constexpr double kSettingS = 10;

class ThresholdParadigm final : public Paradigm {
 public:
  ThresholdParadigm(Protocol& protocol, const StimulusContext& context, const PlanOptions& options)
      : protocol_(protocol), context_(context) {
    if (const std::string key = protocol.tracked_task_key(); key.ends_with("_s")) tracked_time_ = key;
    NameIndex names;
    for (const Condition& condition : protocol.conditions) names.add(condition.name);
    std::map<const Method*, int> typical;
    for (int i = 0; i < count_of(protocol.conditions); ++i) {
      facts_.push_back(check_patches(protocol, i, context, options));
      const Method& method = protocol.method(i);
      if (!typical.contains(&method)) typical[&method] = typical_trials(method.recipe, method.track_context);
      const Task& task = method.task;
      conditions_.push_back({protocol.conditions[i].name, &method.recipe, count_of(task.arrangements),
                             task.catch_trial ? std::optional(task.catch_rate) : std::nullopt, typical[&method],
                             &method.procedure_settings, task.guess, names.find(protocol.conditions[i].baseline)});
    }
    if (const auto prepare = protocol.procedure_kind().traits.prepare_run) whole_run_ = prepare(with_keys(conditions_));
    if (protocol.viewing.text("dither") == "off")
      context.note("Dither is off, so rounding to the display's codes is a second quantiser.");
  }

  std::unique_ptr<Procedure> start(const SessionRecord& session, int repeats) const override {
    const RunOptions options{
        repeats,
        protocol_.has_blocks(),
        session.seed,
        protocol_.task.integer("practice_trials"),
        protocol_.task.integer("break_every"),
        protocol_.is_counterbalanced() ? std::optional(std::max(0, session.order_row)) : std::nullopt};
    if (whole_run_) return whole_run_->start(options);
    return std::make_unique<InterleavedTracks>(conditions_, options);
  }

  Trial as_shown(const Trial& trial, double refresh_hz) const override {
    Trial shown = trial;
    shown.level = tracked_time_.empty() ? nearest_rung(protocol_.method(trial.condition), trial.level)
                                        : shown_time_s(tracked_time_, trial.level, refresh_hz);
    if (shown.level != trial.level) shown.asked_level = trial.level;
    return shown;
  }

  StagedTrial stage(const Trial& trial, const Staging& staging) const override {
    PatchTrial staged = PatchStager(protocol_, context_).stage(trial, staging);
    for (const Movie& movie : staged.movies) require_showable(movie, protocol_, trial.condition, trial.level);
    return staged;
  }

  std::string stimulus_hash(const Trial& trial, std::uint64_t seed) const override {
    return PatchStager(protocol_, context_).hash(trial, seed);
  }

  Trial example(int condition, std::optional<double> level) const override {
    const Method& method = protocol_.method(condition);
    if (level) protocol_.tracked_parameter().check(*level, {"", 0, "--level"});
    const double first = whole_run_ ? method.recipe.range.easiest_level()
                                    : method.recipe.start(Random(0, "preview"))->next_level().value();
    return {.condition = condition, .track = 0, .level = level.value_or(nearest_rung(method, first))};
  }

  Grey surround() const override { return {context_.axes().background()}; }

  Size extent() const override {
    Size extent;
    for (const PatchFacts& facts : facts_)
      extent = {std::max(extent.width, facts.extent.width), std::max(extent.height, facts.extent.height)};
    return extent;
  }

  std::vector<std::string> check_refresh(double refresh_hz) const override {
    std::vector<double> frame_rates_hz;
    int worst = 0;
    for (int i = 0; i < count_of(facts_); ++i) {
      require_refresh_suits(protocol_, i, facts_[i], refresh_hz);
      frame_rates_hz.insert(frame_rates_hz.end(), facts_[i].frame_rates_hz.begin(), facts_[i].frame_rates_hz.end());
      if (facts_[i].flickering_area_deg2 > facts_[worst].flickering_area_deg2) worst = i;
    }
    std::vector<std::string> warnings = judder_warnings(std::move(frame_rates_hz), refresh_hz);
    for (std::string& warning : rounding_warnings(protocol_, refresh_hz)) warnings.push_back(std::move(warning));
    if (facts_[worst].flickering_area_deg2 > kHazardousAreaDeg2) {
      warnings.push_back(fmt::format(
          "Condition \"{}\" can show strong flicker at 3 to 30 Hz over {:.0f} square degrees. That can cause a seizure "
          "in photosensitive epilepsy. Screen and warn your observers, or lower the size or the contrast.",
          protocol_.conditions[worst].name, facts_[worst].flickering_area_deg2));
    }
    return warnings;
  }

  std::vector<ClipSet> clip_sets() const override {
    std::vector<ClipSet> sets;
    for (int i = 0; i < count_of(facts_); ++i) {
      if (facts_[i].frame_rates_hz.empty()) continue;
      const Method& method = protocol_.method(i);
      const LevelRange& range = method.recipe.range;
      const std::vector<double>& listed = method.rungs.empty() ? method.recipe.levels : method.rungs;
      for (const double level : listed.empty() ? std::vector{range.min_level, range.max_level} : listed) {
        if (!method.rungs.empty() && (level < range.min_level || level > range.max_level)) continue;
        const PatchTrial trial = PatchStager(protocol_, context_).stage({.condition = i, .level = level}, {});
        const auto plays_first = [&](const Appearance& one) {
          return one.interval == 0 && trial.movies[one.movie].motion.footage;
        };
        sets.push_back({protocol_.conditions[i].name, trial.clips(),
                        std::max(1, static_cast<int>(std::ranges::count_if(trial.appearances, plays_first))), true,
                        !listed.empty() || !protocol_.tracked_task_key().empty()});
      }
    }
    return sets;
  }

  double expected_trials(int repeats) const override {
    if (whole_run_) return whole_run_->typical_trials;
    std::map<double, double> by_catch_rate;
    for (const TrackedCondition& condition : conditions_)
      by_catch_rate[condition.catch_rate.value_or(0)] += condition.typical_trials;
    double trials = 0;
    for (const auto& [catch_rate, counted] : by_catch_rate) trials += counted * repeats / (1 - catch_rate);
    return std::round(trials);
  }

  double expected_minutes(int repeats) const override {
    double weighted_s = 0;
    double weights = 0;
    double adapting_s = 0;
    for (int i = 0; i < count_of(conditions_); ++i) {
      weighted_s += conditions_[i].typical_trials * trial_s(i);
      weights += conditions_[i].typical_trials;
      const Settings& task = protocol_.method(i).task_settings;
      if (task.has("adaptor.stimulus")) adapting_s += task.number("adaptor.initial_s") / count_of(conditions_);
    }
    const double trials = expected_trials(repeats);
    const int break_every = protocol_.task.integer("break_every");
    const double fresh_starts = (protocol_.has_blocks() ? count_of(conditions_) * repeats : 1) +
                                (break_every > 0 ? std::floor(trials / break_every) : 0);
    return ((trials + protocol_.task.integer("practice_trials")) * (weighted_s / weights) + fresh_starts * adapting_s) /
           60;
  }

  std::vector<std::string> advice() const override {
    if (protocol_.is_counterbalanced()) {
      const int rows = latin_square_rows(count_of(conditions_));
      if (const int planned = count_of(protocol_.planned_observers); planned > 0 && planned % rows == 0) return {};
      return {fmt::format("The blocks are balanced only with a multiple of {} observers.", rows)};
    }
    constexpr double kMuchShorter = 0.75;
    const Method& method = protocol_.method();
    if (whole_run_ || protocol_.has_blocks() || !method.task.has_right_answer ||
        protocol_.procedure_kind().traits.analysis != "thresholds")
      return {};
    const double now = expected_trials(protocol_.repeats());
    const double trials =
        joint_trials_for_same_precision(conditions_, protocol_.repeats()) / (1 - conditions_[0].catch_rate.value_or(0));
    if (!(trials < kMuchShorter * now)) return {};
    return {
        fmt::format("The joint procedure would have about the same error in {} trials, where this design takes {:.0f}: "
                    "\"procedure\": {{\"type\": \"joint\", \"trials\": {}}}, with your range of levels. That is "
                    "an estimate for a usual observer, whose own intervals would be wider; check it with limen power.",
                    10 * nearest_int(trials / 10), now, 10 * nearest_int(trials / 10))};
  }

  bool has_repeats() const override { return !whole_run_; }

  std::vector<int> usual_panels() const override { return {3, 6, 12}; }

  void describe(Design& design) const override {
    design.unit = protocol_.tracked_parameter().unit;
    design.higher_is_easier = protocol_.method().track_context.higher_is_easier;
    design.guess = protocol_.method().task.guess;
    for (int i = 0; i < count_of(design.conditions); ++i) {
      const Method& method = protocol_.method(i);
      if (method.task.guess != design.guess) design.conditions[i].guess = method.task.guess;
      if (!method.task.standard || !protocol_.tracked_task_key().empty()) continue;
      const auto standard_at = [&](double level) {
        return patch_settings(protocol_, i, *method.task.standard, level).number_or(protocol_.tracked, kMissing);
      };
      const double standard = standard_at(method.recipe.range.min_level);
      if (standard == standard_at(method.recipe.range.max_level)) design.conditions[i].standard = standard;
    }
  }

  void add_condition_columns(int condition, ResultRow row) const override {
    row.set(kBaselineColumn, ResultValue::unless_empty(protocol_.conditions[condition].baseline));
  }

 private:
  std::vector<TrackedCondition> with_keys(std::vector<TrackedCondition> conditions) const {
    for (int i = 0; i < count_of(conditions); ++i) {
      const Condition& own = protocol_.conditions[i];
      conditions[i].keys =
          condition_keys(own.stimulus.to_json(), own.method->task_settings.to_json(), protocol_.tracked);
    }
    return conditions;
  }

  /// At the middle of the range.
  double trial_s(int condition) const {
    constexpr double kFineHz = 1e9;
    const Method& method = protocol_.method(condition);
    const LevelRange& range = method.recipe.range;
    const Settings task = task_settings(protocol_, condition, range.level((range.bottom() + range.top()) / 2));
    const Timeline timeline(task, method.task.intervals(), kFineHz, task.number("adaptor.top_up_s"));
    const double shown_s = static_cast<double>((timeline.held() ? 0 : timeline.end()) - timeline.begin()) / kFineHz;
    const double looking_s = method.task.form == AnswerForm::kSetting ? kSettingS : kLookS;
    return task.number("gap_s") + shown_s + (timeline.held() ? looking_s : kAnswerS);
  }

  const Protocol& protocol_;
  const StimulusContext& context_;
  /// The task's key, where the level is a time and so has to be whole refreshes.
  std::string tracked_time_;
  std::vector<PatchFacts> facts_;
  std::vector<TrackedCondition> conditions_;
  /// Where one procedure serves all conditions.
  std::optional<RunRecipe> whole_run_;
};

}  // namespace

ParadigmKind threshold_paradigm_kind() {
  return {
      "threshold studies",
      [](const Protocol& protocol, const DisplayProfile& /*profile*/) {
        return protocol.viewing.number("mean_luminance_cd_m2");
      },
      [](Protocol& protocol, const StimulusContext& context, const PlanOptions& options) -> std::unique_ptr<Paradigm> {
        return std::make_unique<ThresholdParadigm>(protocol, context, options);
      }};
}

}  // namespace limen
