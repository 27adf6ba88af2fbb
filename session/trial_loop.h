#pragma once

#include "journal/sink.h"
#include "session/observer.h"

namespace limen {

/// Runs what is left of a session, for a person or a model. `so_far` holds its header and any trials that were already
/// answered; they are put through the procedure again, so the run goes on exactly as an unbroken one would have.
/// Returns the number of trials in the whole run.
int run_trials(const Plan& plan, const Journal& so_far, Observer& observer, JournalSink& sink);

// These give trials as they stood when they were answered. They refuse a journal whose trials are not the ones that its
// seed and its answers lead to.
std::vector<Trial> past_trials(const Plan& plan, const Journal& journal);
Question past_question(const Plan& plan, const Journal& journal, int index);

}  // namespace limen
