#include "analysis/ratings/score_report.h"

#include <algorithm>

#include "analysis/ratings/score_set.h"
#include "core/name_checks.h"
#include "core/system/files.h"
#include "core/text.h"
#include "reports/finding.h"
#include "reports/labels.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

const ResultColumn kScreenedColumn =
    ResultColumn("mos_screened", "MOS after screening", "", "The mean score of the observers whom screening kept.")
        .prefixed("screened_");

ResultTable stimulus_table(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                           const std::vector<ScoredStimulus>& stimuli) {
  std::string caption =
      options.differences
          ? "Every score is the reference's mark minus the test's, so lower is better and higher is worse."
          : "Higher is better, if it was on the voting scale.";
  if (present(scores.scale_top))
    caption +=
        fmt::format(" DMOS is test minus hidden reference plus {0}, so higher is better and {0} equals the reference.",
                    scores.scale_top);
  caption += fmt::format(
      " Each ci95 is half a 95% interval ({}) over n observers. mos is before screening, and mos_screened after.",
      options.student ? "Student's t" : "1.96 S / √n");
  if (scores.recovery_collapsed) caption += fmt::format(" {}", kCollapsedRecovery);
  ResultTable table{"stimuli", "Scores", caption};
  const ResultColumn mos("mos", "MOS", "", "The mean opinion score of all observers, before screening.");
  const ResultColumn dmos =
      ResultColumn("dmos", "DMOS", "", "The mean score relative to the reference.").prefixed("dmos_");
  const ResultColumn bias_removed = ResultColumn("mos_bias_removed", "MOS, bias removed", "",
                                                 "The mean score after each observer's bias is subtracted.")
                                        .prefixed("bias_removed_");
  const ResultColumn recovered = ResultColumn("recovered", "Recovered score", "",
                                              "The score in a model of each observer's bias and inconsistency.")
                                     .prefixed("recovered_");
  const ResultColumn n("n", "N", "", "The number of observers who rated the stimulus.");
  for (int i = 0; i < votes.stimuli.size(); ++i) {
    const StimulusScores& s = scores.stimuli[i];
    table.add_row()
        .set(kStimulusColumn, stimuli[i].label())
        .set(kSourceColumn, votes.sources[i])
        .set(n, s.mos.n)
        .set(mos, s.mos.with_margin())
        .set(kScreenedColumn, s.screened.with_margin())
        .set(dmos, s.dmos.with_margin())
        .set(bias_removed, s.bias_removed.with_margin())
        .set(recovered, s.recovered.with_margin())
        .set(kPsnrColumn, stimuli[i].psnr_db);
  }
  table.add_own_columns(votes.descriptions, info_column);
  return table;
}

ResultTable observer_table(const Votes& votes, const Scores& scores, const ScoreOptions& options) {
  ResultTable table{"observers", "Observers",
                    fmt::format("Screening: {}. P and Q count outliers above and below the panel, among the observer's "
                                "votes. A positive bias is a higher score "
                                "than the panel's; lower inconsistency and higher r are better.",
                                options.screening)};
  for (int i = 0; i < votes.observers.size(); ++i) {
    const ObserverScores& o = scores.observers[i];
    table.add_row()
        .set(kObserverColumn, votes.observers[i])
        .set({"rejected", "Rejected", "", "Whether screening rejected the observer."}, o.rejected)
        .set({"p", "Outliers above, P", "", "The number of votes far above the panel's."}, o.outliers.p)
        .set({"q", "Outliers below, Q", "", "The number of votes far below the panel's."}, o.outliers.q)
        .set({"votes", "Votes", "", "The number of votes that were screened; for a slider, the number of windows."},
             o.outliers.votes)
        .set({"pearson_r", "Pearson's r", "", "The correlation of the observer's votes with the MOS."}, o.pearson_r)
        .set({"bias", "Bias", "",
              "The observer's offset in the model of recovered scores. It is not always what mos_bias_removed "
              "subtracts."},
             o.bias)
        .set(
            {"inconsistency", "Inconsistency", "", "The standard deviation of the observer's votes about the model's."},
            o.inconsistency)
        .set({"reason", "Reason", "", "Why the observer was rejected, or would be by another rule."}, o.reason);
  }
  return table;
}

}  // namespace

std::vector<Section> score_sections(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                                    const std::vector<ScoredStimulus>& stimuli) {
  const PlotAxis score_axis{options.differences ? "Difference score (lower is better)" : "MOS (higher is better)"};
  const auto rejected = std::ranges::count_if(scores.observers, &ObserverScores::rejected);
  const bool any_rejected = rejected > 0;
  Panel by_condition{.y = score_axis};
  by_condition.curves = {{any_rejected ? "all observers" : "", Curve::Style::kPoints, 0, {}},
                         {"screened", Curve::Style::kPoints, 1, {}}};
  Panel by_psnr{.x = {"Luma PSNR (dB)"}, .y = score_axis};
  NameIndex sources;
  const double size = votes.stimuli.size() > 40 ? 0.6 : 1;
  for (int i = 0; i < votes.stimuli.size(); ++i) {
    by_condition.x.categories.push_back(plain_name(stimuli[i].label()));
    by_condition.curves[0].points.push_back({i - (any_rejected ? 0.15 : 0.0), scores.stimuli[i].mos.interval(), size});
    if (any_rejected) by_condition.curves[1].points.push_back({i + 0.15, scores.stimuli[i].screened.interval(), size});
    if (!present(stimuli[i].psnr_db)) continue;
    const int source = sources.add(votes.sources[i]);
    if (source == count_of(by_psnr.curves))
      by_psnr.curves.push_back({votes.sources[i], Curve::Style::kPoints, source, {}});
    by_psnr.curves[source].points.push_back({stimuli[i].psnr_db, scores.stimuli[i].screened.interval()});
  }
  if (votes.stimuli.size() > 100) by_condition.x.label = "Stimulus, in the table's order";
  Section section{.heading = "Scores",
                  .tables = {stimulus_table(votes, scores, options, stimuli)},
                  .figures = {{"scores", "Scores by condition", "Means with 95% intervals.", {by_condition}}}};
  section.finding =
      range_finding(section.tables[0], kScreenedColumn,
                    options.differences ? "mean difference score (lower is better)" : "mean opinion score");
  if (rejected > 0)
    section.finding += fmt::format(" That is without {} whom screening rejected.", counted(rejected, "observer"));
  if (!by_psnr.curves.empty()) {
    section.figures.push_back(
        {"scores_psnr",
         "Scores against PSNR",
         "After screening, with 95% intervals. A test whose luma equals its reference's has no PSNR.",
         {by_psnr}});
  }
  std::vector<Section> sections;
  sections.push_back(std::move(section));
  sections.push_back({.heading = "Screening", .tables = {observer_table(votes, scores, options)}});
  return sections;
}

Report votes_report(const std::string& path, ScoreOptions options, VoteTableOptions reading,
                    const FactorOptions& factors) {
  reading.scale.differences = options.differences;
  TableAccount account;
  const std::vector<VoteGroup> groups = read_votes(Table::read(path, vote_headings(), reading.table), reading, account);
  Report report{"Scores of " + file_name_of(path), std::move(account.warnings), std::move(account.notes)};
  if (!present(options.scale_top)) options.scale_top = reading.scale.high;
  if (!present(options.scale_top) && groups.size() > 1) {
    for (const VoteGroup& group : groups)
      options.scale_top = std::fmax(options.scale_top, usual_scale_top(group.votes));
  }
  for (const auto& [tags, votes] : groups) {
    const std::string prefix = tags.size() == 0 ? "" : describe_tags(tags) + ": ";
    for (const std::string& doubt : doubtful_names(votes.observers.names(), "observer"))
      report.warnings.push_back(prefix + doubt);
    for (const std::string& doubt : doubtful_names(votes.stimuli.names(), "stimulus"))
      report.warnings.push_back(prefix + doubt);
    const Scores scores = compute_scores(votes, options);
    if (scores.recovery_collapsed) report.notes.push_back(prefix + std::string(kCollapsedRecovery));
    const ScoreSet set = score_set_of(votes, scores, options);
    std::vector<Section> sections = score_sections(votes, scores, options, set.stimuli);
    if (std::optional<Section> by_factor = factor_section(set, factors))
      sections.insert(sections.begin() + 1, std::move(*by_factor));
    report.add_group(std::move(sections), tags, describe_tags(tags));
    if (votes.observers.size() < kLeastRatingObservers) {
      report.notes.push_back(fmt::format("{}BT.500 asks for at least {} observers, and there are {}.", prefix,
                                         kLeastRatingObservers, votes.observers.size()));
    }
  }
  return report;
}

}  // namespace limen
