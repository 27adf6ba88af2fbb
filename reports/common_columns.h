#pragma once

#include "reports/result_column.h"

namespace limen {

// The columns that several kinds of result share. Any other column is declared where its value is computed.

inline const ResultColumn kObserverColumn{"observer", "Observer", "", "The observer's id.",
                                          ResultColumn::Role::kObserver};
inline const ResultColumn kConditionColumn{"condition", "Condition", "", "The condition's name.",
                                           ResultColumn::Role::kCondition};
inline const ResultColumn kStimulusColumn{"stimulus", "Stimulus", "", "The stimulus's name.",
                                          ResultColumn::Role::kCondition};
inline const ResultColumn kBaselineColumn{"baseline", "Baseline", "",
                                          "The condition that threshold elevation is measured against.",
                                          ResultColumn::Role::kBaseline};
inline const ResultColumn kAgainstColumn{"against", "Against", "", "What the row is compared with.",
                                         ResultColumn::Role::kRowName};
inline const ResultColumn kSourceColumn{"source", "Source", "", "The content that a picture or clip shows."};
inline const ResultColumn kSceneColumn{"scene", "Scene", "", "The content that both stimuli of a pair show.",
                                       ResultColumn::Role::kRowName};
inline const ResultColumn kJournalColumn{"journal", "Journal", "", "The name of the run.",
                                         ResultColumn::Role::kRowName};
inline const ResultColumn kJournalsColumn{"journals", "Journals", "", "The names of the runs."};
inline const ResultColumn kProtocolColumn{"protocol", "Protocol", "", "The title of the run's protocol."};
inline const ResultColumn kSimulatedColumn{"simulated", "Simulated", "",
                                           "Whether the answers are simulated, and not those of a person."};
inline const ResultColumn kIndexColumn{"index", "Index", "", "The trial's number in its run, from 0."};
inline const ResultColumn kRepeatColumn{"repeat", "Repeat", "", "Which repeat of the condition this is, from 0."};
inline const ResultColumn kTrialsColumn{"trials", "Trials", "", "The number of trials answered."};
inline const ResultColumn kObserversColumn{"observers", "Observers", "", "The number of observers."};
inline const ResultColumn kLateFramesColumn{"late_frames", "Late frames", "",
                                            "The number of frames that were shown late."};
inline const ResultColumn kDesktopColumn{"desktop", "Desktop", "", "The window system."};
inline const ResultColumn kRefreshColumn{"refresh_hz", "Refresh", "Hz", "The measured refresh rate."};
inline const ResultColumn kClockColumn{"clock", "Clock", "", "Where the times of frames came from."};
inline const ResultColumn kPsnrColumn{"psnr_db", "PSNR", "dB",
                                      "The peak signal-to-noise ratio of the test's luma against its reference's."};
inline const ResultColumn kSlopeColumn{
    "slope", "Slope", "",
    "The slope parameter of the psychometric function. Its scale depends on the function's family."};
inline const ResultColumn kGuessColumn{"guess", "Guess rate", "", "The lower asymptote of the psychometric function."};
inline const ResultColumn kLapseColumn{"lapse", "Lapse rate", "",
                                       "One minus the upper asymptote of the psychometric function."};
inline const ResultColumn kDevianceColumn{"deviance", "Deviance", "",
                                          "Twice the log-likelihood ratio of the saturated model to the fit."};
inline const ResultColumn kPValueColumn{"p_value", "p", "", "The two-sided p value, before any adjustment."};
inline const ResultColumn kHolmColumn{"p_holm", "p, Holm's adjustment", "",
                                      "The p value after Holm's adjustment for multiple comparisons."};
inline const ResultColumn kFlagsColumn{"flags", "Notes", "", "Reasons to doubt the estimate."};

/// A column of the researcher's own values for each condition or stimulus.
inline ResultColumn info_column(const std::string& key) {
  return ResultColumn::setting(key, "", "A value that the researcher gave to each condition.");
}

/// A column of a table that --by divides into groups.
inline ResultColumn group_column(const std::string& key) {
  return ResultColumn::setting(key, "", "The group's value in this column of the table that was read.");
}

}  // namespace limen
