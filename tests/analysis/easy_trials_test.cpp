#include "analysis/tracks/easy_trials.h"

#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// The share of 100 simulated runs that are warned of at some time.
double share_warned(const std::string& procedure, double lapse) {
  const Plan plan = plan_for(grating_protocol("{}", procedure));
  int warned = 0;
  for (Journal& journal :
       panel_of(plan, fmt::format(R"({{"type": "psychometric", "threshold": 0.03, "lapse": {}}})", lapse), 100)) {
    while (!journal.trials.empty() && !latest_easy_trials(journal).are_being_missed) journal.trials.pop_back();
    warned += static_cast<int>(!journal.trials.empty());
  }
  return warned / 100.0;
}

TEST(EasyTrials, AnObserverWhoMostlyGuessesIsNoticedAndAnAttentiveOneSeldom) {
  for (const std::string type : {"pest", "quest_plus", "up_down", "constant"}) {
    const std::string procedure =
        fmt::format(R"({{"type": "{}"{}}})", type,
                    type == "constant" ? R"(, "levels": [0.01, 0.02, 0.04, 0.08], "trials_per_level": 20)" : "");
    const double attentive = share_warned(procedure, 0.02);
    const double guessing = share_warned(procedure, 0.4);
    RecordProperty(type, fmt::format("attentive {}, guessing {}", attentive, guessing));
    EXPECT_LT(attentive, 0.1) << type;
    EXPECT_GT(guessing, 0.8) << type;
  }
}

}  // namespace
}  // namespace limen::test
