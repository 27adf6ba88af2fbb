#include "analysis/flicker/flicker.h"

#include <algorithm>

#include "analysis/study/methods_text.h"
#include "core/text.h"
#include "reports/labels.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

struct Tally {
  int trials = 0;
  int correct = 0;

  double proportion() const { return static_cast<double>(correct) / trials; }
};

struct Verdict {
  /// The proportions correct of the observers who count toward the verdict.
  std::vector<double> proportions;
  Interval mean;
  int above_criterion = 0;
  /// The probability that some observer who only guesses passes the criterion.
  double chance_of_false_alarm = kMissing;

  bool is_lossless() const { return !proportions.empty() && above_criterion == 0; }
};

const ResultColumn kLosslessColumn{"visually_lossless", "Visually lossless", "",
                                   "Whether no observer's proportion correct is above the criterion."};

void add_verdict_columns(const Verdict& verdict, ResultRow row) {
  const std::vector<double>& proportions = verdict.proportions;
  row.set(kLosslessColumn, ResultValue::when(!proportions.empty(), verdict.is_lossless()))
      .set(kObserversColumn, proportions.size())
      .set({"above_criterion", "Observers above the criterion", "", "The number of observers who saw the flicker."},
           verdict.above_criterion)
      .set({"mean", "Mean", "", "The mean of the observers' proportions correct."}, verdict.mean)
      .set({"sd", "SD", "", "The standard deviation of the observers' proportions correct."},
           standard_deviation(proportions))
      .set({"lowest", "Lowest", "", "The lowest proportion correct of any observer."}, quantile(proportions, 0))
      .set({"highest", "Highest", "", "The highest proportion correct of any observer."}, quantile(proportions, 1))
      .set({"false_alarm", "Probability of failing by chance", "",
            "The probability that some observer passes the criterion by guessing."},
           verdict.chance_of_false_alarm);
}

class FlickerStudy {
 public:
  explicit FlickerStudy(const Study& study)
      : design_(study.design),
        observers_(study.observers()),
        tallies_(design_.conditions.size(), std::vector<Tally>(observers_.size())),
        controls_(observers_.size()) {
    const NameIndex conditions = study.conditions();
    for (const Journal* journal : study.journals) {
      const int observer = observers_.find(observer_id(*journal));
      for (const TrialRecord& trial : journal->trials) {
        const int picture = conditions.find(trial.condition);
        const auto add_to = [&](Tally& tally) {
          tally = {tally.trials + 1, tally.correct + static_cast<int>(trial.correct)};
        };
        add_to(tallies_[picture][observer]);
        if (is_control(picture)) add_to(controls_[observer]);
      }
    }
  }

  Verdict verdict(int picture) const {
    Verdict verdict;
    Tally all;
    double none_passes = 1;
    for (int observer = 0; observer < observers_.size(); ++observer) {
      if (!why_left_out(picture, observer).empty()) continue;
      const Tally& tally = tallies_[picture][observer];
      const int fewest_above = static_cast<int>(setting(picture, "criterion") * tally.trials + 1e-9) + 1;
      verdict.proportions.push_back(tally.proportion());
      verdict.above_criterion += static_cast<int>(tally.correct >= fewest_above);
      none_passes *= 1 - binomial_tail(fewest_above, tally.trials, 0.5);
      all = {all.trials + tally.trials, all.correct + tally.correct};
    }
    if (all.trials == 0) return verdict;
    verdict.chance_of_false_alarm = 1 - none_passes;
    const Interval of_observers = mean_interval(verdict.proportions);
    const Interval of_trials = proportion_interval(all.correct, all.trials);
    verdict.mean = {mean(verdict.proportions), std::max(0.0, std::fmin(of_observers.low, of_trials.low)),
                    std::min(1.0, std::fmax(of_observers.high, of_trials.high))};
    return verdict;
  }

  Section picture_section() const {
    ResultTable table{
        "verdicts", "The verdict on each picture",
        "A picture is visually lossless when no observer's proportion correct is above the criterion. Chance "
        "is 0.5. The 95% interval of the mean is the wider of Student's over observers and Wilson's over "
        "trials. false_alarm is the chance that a picture with no visible flicker would fail by guessing."};
    Panel panel{.y = {"Proportion correct", false, 0, 1.03}, .reference_y = setting(0, "criterion")};
    Curve own{"each observer", Curve::Style::kPoints, -1, {}};
    Curve means{"mean", Curve::Style::kPoints, 0, {}};
    int judged = 0;
    int lossless = 0;
    for (int picture = 0; picture < count_of(tallies_); ++picture) {
      const ConditionRecord& condition = design_.conditions[picture];
      const Verdict found = verdict(picture);
      const ResultRow row =
          table.add_row().set(kStimulusColumn, condition.label()).set(kSourceColumn, condition.source);
      row.set({"control", "Control", "", "Whether the picture is a control, whose flicker is plain to see."},
              is_control(picture));
      add_verdict_columns(found, row);
      row.set(kPsnrColumn, condition.psnr_db);
      if (!is_control(picture) && !found.proportions.empty()) {
        ++judged;
        lossless += static_cast<int>(found.is_lossless());
      }
      panel.x.categories.push_back(plain_name(condition.label()));
      for (const double proportion : found.proportions) own.points.push_back({picture + 0.15, {proportion}, 0.6});
      means.points.push_back({picture - 0.1, found.mean});
    }
    panel.curves = {own, means};
    return {.heading = "Flicker test",
            .tables = {table},
            .figures = {{"flicker",
                         "Proportion correct for each picture",
                         "Means with 95% intervals. The dashed line is the criterion.",
                         {panel}}},
            .finding = fmt::format("The test found {} of {} visually lossless{}.", lossless, counted(judged, "picture"),
                                   has_controls() ? ", apart from the controls" : "")};
  }

  Section observer_section() const {
    ResultTable table{"flicker_counts", "Each observer's answers",
                      "Those with a reason in left_out do not count toward the verdict."};
    for (int picture = 0; picture < count_of(tallies_); ++picture) {
      for (int observer = 0; observer < observers_.size(); ++observer) {
        const Tally& tally = tallies_[picture][observer];
        table.add_row()
            .set(kStimulusColumn, design_.conditions[picture].label())
            .set(kObserverColumn, observers_[observer])
            .set(kTrialsColumn, tally.trials)
            .set({"correct", "Correct", "", "The number of correct answers."}, tally.correct)
            .set({"proportion", "Proportion", "", "The proportion of correct answers."}, tally.proportion())
            .set({"left_out", "Reason for leaving out", "", "Why these answers do not count toward the verdict."},
                 why_left_out(picture, observer));
      }
    }
    return {.heading = "Observers", .tables = {table}};
  }

  std::vector<std::string> failed_observers() const {
    std::vector<std::string> names;
    for (int observer = 0; observer < observers_.size(); ++observer) {
      if (fails_controls(observer)) names.push_back('"' + observers_[observer] + '"');
    }
    return names;
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> warnings;
    if (const std::vector<std::string> failed = failed_observers(); !failed.empty())
      warnings.push_back(
          fmt::format("Left out of the flicker test, for missing the control pictures: {}.", join(failed, ", ")));
    int unfinished = 0;
    for (int picture = 0; picture < count_of(tallies_); ++picture) {
      for (const Tally& tally : tallies_[picture]) unfinished += static_cast<int>(tally.trials < planned(picture));
    }
    if (unfinished > 0) {
      warnings.push_back(
          fmt::format("An observer counts toward a picture's verdict only with all of its trials, which leaves out {} "
                      "of flicker_counts.",
                      counted(unfinished, "row")));
    }
    return warnings;
  }

  bool has_controls() const {
    return std::ranges::any_of(controls_, [](const Tally& tally) { return tally.trials > 0; });
  }

 private:
  double setting(int picture, const char* key) const { return design_.procedure_of(picture).at(key).number(); }
  bool is_control(int picture) const { return design_.procedure_of(picture)["control"] == true; }
  double planned(int picture) const { return setting(picture, "trials_per_picture") * design_.repeats; }
  bool fails_controls(int observer) const {
    return controls_[observer].proportion() < setting(0, "control_pass") - 1e-9;
  }

  std::string why_left_out(int picture, int observer) const {
    if (fails_controls(observer))
      return fmt::format("{:.1f}% correct on the controls", 100 * controls_[observer].proportion());
    return tallies_[picture][observer].trials < planned(picture) ? "unfinished" : "";
  }

  const Design& design_;
  NameIndex observers_;
  /// The answers, by picture and then by observer.
  std::vector<std::vector<Tally>> tallies_;
  /// Each observer's answers to all of the control pictures.
  std::vector<Tally> controls_;
};

std::string flicker_sentences(const Study& study, const FlickerStudy& flicker) {
  const Design& design = study.design;
  NameIndex holds;
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials) {
      const double refresh_hz = journal->screen_of_trial(trial.index).refresh_hz;
      const Json& procedure = journal->design().procedure_of(journal->design().find_condition(trial.condition));
      const int refreshes = flicker_refreshes(procedure["picture_refreshes"], refresh_hz);
      holds.add(fmt::format("{} refresh{} ({:.0f} ms)", refreshes, refreshes == 1 ? "" : "es",
                            1000 * refreshes / refresh_hz));
    }
  }
  std::string text = stimulus_sentences(design) + procedure_sentences(study, "The method was ");
  if (holds.size() > 0)
    text += fmt::format("Reference and coded picture were each held for {}. ", join(holds.names(), " or "));
  text +=
      fmt::format("Each observer had {} for each picture, in an order drawn for them. ",
                  counted(nearest_int(design.procedure.at("trials_per_picture").number() * design.repeats), "trial"));
  if (!flicker.has_controls()) return text;
  return text + fmt::format("Control pictures, on which a proportion correct of {} was asked for, excluded {}. ",
                            readable(design.procedure["control_pass"]),
                            counted(flicker.failed_observers().size(), "observer"));
}

PowerTerms flicker_terms(const Design& design, const std::vector<double>& /*truths*/) {
  PowerTerms terms{.as_ratio = false,
                   .unit = "proportion correct",
                   .noun = "proportion",
                   .chance = 0.5,
                   .verdict = ResultColumn(kLosslessColumn.key, kLosslessColumn.heading, "",
                                           "The proportion of studies that find the picture visually lossless.")};
  for (int picture = 0; picture < count_of(design.conditions); ++picture)
    terms.effects.push_back({picture, Effect::kStandard});
  return terms;
}

PanelEstimates panel_verdicts(const Study& study, const AnalysisOptions& /*options*/, const PowerTerms& terms) {
  const FlickerStudy flicker(study);
  PanelEstimates found;
  for (int picture = 0; picture < count_of(study.design.conditions); ++picture) {
    const Verdict verdict = flicker.verdict(picture);
    found.pooled.push_back(verdict.mean);
    found.effects.push_back(verdict.mean.mapped([&](double proportion) { return proportion - terms.chance; }));
    found.verdicts.push_back(verdict.is_lossless());
  }
  return found;
}

}  // namespace

AnalysisKind flicker_analysis() {
  return {"flicker",
          [](const Study& study, const AnalysisOptions& /*options*/) {
            const FlickerStudy flicker(study);
            return Findings{{flicker.picture_section(), flicker.observer_section()},
                            flicker_sentences(study, flicker),
                            flicker.warnings()};
          },
          {"verdicts"},
          {source_trial_column(), sitting_trial_column(), response_trial_column(), correct_trial_column()},
          flicker_terms,
          each_panel_apart<panel_verdicts>};
}

}  // namespace limen
