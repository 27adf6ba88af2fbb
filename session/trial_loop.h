#pragma once

#include "session/observer.h"

namespace limen {

/// Runs what is left of a session, for a person or a model. `so_far` holds its header and any trials that were already
/// answered; they are put through the procedure again, so the run goes on exactly as an unbroken one would have.
/// Returns the number of trials in the whole run.
int run_trials(const Plan& plan, const Journal& so_far, Observer& observer, JournalSink& sink);

/// The question that a journal's trial was. Refuses a journal whose trials up to it do not follow from its seed.
Question question_of(const Plan& plan, const Journal& journal, int index);
RatingQuestion rating_question_of(const Plan& plan, const Journal& journal, int index);

/// Refuses a journal whose trials are not the ones that its seed and its answers lead to.
void require_consistent(const Plan& plan, const Journal& journal);

}  // namespace limen
