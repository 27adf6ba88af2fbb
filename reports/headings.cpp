#include "reports/headings.h"

#include <map>

#include "reports/labels.h"

namespace limen {

std::string column_heading(const std::string& key) {
  // Only those that key_label() would not make plain.
  static const std::map<std::string_view, std::string_view> headings{
      {"above_criterion", "Observers above the criterion"},
      {"ascending", "Ascending series"},
      {"auc_better_worse", "AUC, better or worse"},
      {"auc_different_similar", "AUC, different or similar"},
      {"bias_p", "Bias, p"},
      {"c0", "Correct ranking, C0"},
      {"censored", "Beyond the range"},
      {"chose_a", "Proportion A"},
      {"chosen", "Times chosen"},
      {"descending", "Descending series"},
      {"dmos", "DMOS"},
      {"drift_z", "Drift, z"},
      {"elevation", "Elevation (ratio)"},
      {"ending", "Stopping rule"},
      {"entropy_bits", "Entropy (bits)"},
      {"error_xy", "Error (CIE xy)"},
      {"false_alarm", "Probability of failing by chance"},
      {"flagged_tracks", "Tracks at a limit"},
      {"flags", "Notes"},
      {"from_reference", "From the reference (JOD)"},
      {"held_out_error_db", "Held-out error (dB)"},
      {"guess", "Guess rate"},
      {"held_out_rms_db", "Held-out RMS error (dB)"},
      {"higher_is", "A higher value is"},
      {"jnd_observers", "Observers with a JND"},
      {"jod", "Score (JOD)"},
      {"kendall_b", "Kendall's tau-b"},
      {"lapse", "Lapse rate"},
      {"late_trials", "Trials with late frames"},
      {"left_out", "Reason for leaving out"},
      {"mean_log10_likelihood", "Mean log10 likelihood"},
      {"ml_threshold", "Maximum-likelihood threshold"},
      {"mos", "MOS"},
      {"mos_bias_removed", "MOS, bias removed"},
      {"mos_screened", "MOS after screening"},
      {"no_estimate", "Without an estimate"},
      {"order_row", "Row of the Latin square"},
      {"p", "Outliers above, P"},
      {"p_correct", "Proportion correct at threshold"},
      {"p_deviance", "Deviance, p"},
      {"p_holm", "p, Holm's adjustment"},
      {"p_masking", "Probability of masking"},
      {"p_value", "p"},
      {"pearson_r", "Pearson's r"},
      {"plcc", "PLCC"},
      {"q", "Outliers below, Q"},
      {"recovered", "Recovered score"},
      {"rms_db", "RMS error (dB)"},
      {"rmse", "RMSE"},
      {"rmse_star", "RMSE*"},
      {"saved_bits", "Bits saved"},
      {"saved_percent", "Bit rate saved (%)"},
      {"share", "Proportion"},
      {"share_a", "Proportion A"},
      {"slowest_tenth_s", "Response time, 90th percentile (s)"},
      {"srocc", "SROCC"},
      {"touched_limit", "Reached a limit"},
      {"track_estimate", "Tracks' own estimate"},
      {"truth", "True value"},
      {"unanimous", "Unanimous pairs"},
      {"unsynced", "Without vsync"},
      {"weber_fraction", "Weber fraction"},
      {"x", "CIE x"},
      {"y", "CIE y"},
      {"n", "N"},
  };
  const auto found = headings.find(key);
  return found == headings.end() ? key_label(key) : std::string(found->second);
}

}  // namespace limen
