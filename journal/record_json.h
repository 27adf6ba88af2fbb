#pragma once

#include "journal/records.h"

// Records to JSON and back. The decoders throw InputError, without a place, for a record of the wrong shape.
namespace limen {

Json encode(const SessionRecord& session);
Json encode(const ScreenRecord& screen);
/// `record` is "trial", "practice", "spoiled" or "early_answer".
Json encode(const TrialRecord& trial, std::string_view record);
Json encode(const TrackRecord& track);
Json encode(const TriggerRecord& trigger);
Json encode(const SampleRecord& sample);

SessionRecord decode_session(const Json& record);
ScreenRecord decode_screen(const Json& json);
TrialRecord decode_trial(const Json& record, bool has_level);
TrackRecord decode_track(const Json& record);
SampleRecord decode_sample(const Json& record);

}  // namespace limen
