// The part of Plan that concerns threshold studies.
#include "session/layout.h"
#include "session/plan.h"
#include "stimuli/gamut.h"
#include "stimuli/media/media.h"

namespace limen {

void Plan::check_thresholds(bool for_people) {
  const Protocol& p = protocol_;
  const LevelRange& range = p.recipe.range;
  const Reach reach{p.tracked, range.min_level, range.max_level, p.recipe.levels,
                    p.procedure.place(p.procedure.declares("max_level") ? "max_level" : "levels")};
  for (const Condition& condition : p.conditions) {
    const auto at = [&](double level) {
      return p.stimulus->render(condition.stimulus.with(p.tracked, level), *context_);
    };
    const bool is_media = p.stimulus->name == "media";
    if (is_media && !open_media(condition.stimulus, *context_, false)->info().is_still) {
      refuse_at(
          condition.stimulus.place("reference"),
          "a threshold procedure shows still pictures, and this is a video. Rate it with dscqs, dsis, sscqe or acr.");
    }
    const StimulusPair easiest = at(range.easiest_level());
    const StimulusPair hardest = at(range.hardest_level());
    for (const StimulusPair* pair : {&easiest, &hardest}) {
      const Size needed = layout_extent(p, context_->geometry(), pair->test->size());
      const Size screen = profile().resolution;
      if (needed.width > screen.width || needed.height > screen.height) {
        refuse_at(condition.stimulus.place(is_media ? "reference" : "size_deg"),
                  "the patches of condition \"{}\" need {}x{} pixels, and do not fit on the screen of {}x{}.\n  Make "
                  "them smaller, view from closer, or use the task 2ifc.",
                  condition.name, needed.width, needed.height, screen.width, screen.height);
      }
      extent_ = {std::max(extent_.width, needed.width), std::max(extent_.height, needed.height)};
    }
    std::string fault;
    if (*easiest.test == *easiest.reference) {
      fault = fmt::format(
          "the test does not differ from the reference even at the easiest level, {} = {}, so there is nothing to "
          "detect",
          p.tracked, range.easiest_level());
    } else if (*easiest.test == *hardest.test && *easiest.reference == *hardest.reference) {
      fault = fmt::format("{} has no effect: the stimuli do not differ from min_level to max_level", p.tracked);
    }
    if (!fault.empty() && for_people)
      refuse_at(p.procedure.place("track"), "in condition \"{}\" {}.", condition.name, fault);
    if (!fault.empty())
      context_->note(
          fmt::format("In condition \"{}\" {}. \"limen run\" refuses this protocol.", condition.name, fault));
    // A picture's codes are inside the gamut by their nature.
    if (!is_media) require_in_gamut(*p.stimulus, condition.stimulus, *context_, reach, condition.name);
  }
  if (p.viewing.text("dither") == "off")
    context_->note("Dither is off, so rounding to the display's codes is a second quantiser.");
  typical_track_trials_ = typical_trials(p.recipe, p.track_context);
}

StimulusPair Plan::stimulus(int condition, double level) const {
  StimulusPair pair =
      protocol_.stimulus->render(protocol_.conditions[condition].stimulus.with(protocol_.tracked, level), *context_);
  if (gun_out_of_gamut(*pair.reference) || gun_out_of_gamut(*pair.test)) {
    refuse_at({protocol_.file}, "{} = {} leaves this display's gamut in condition \"{}\", so it is not shown.",
              protocol_.tracked, level, protocol_.conditions[condition].name);
  }
  return pair;
}

ThresholdSchedule Plan::schedule(std::uint64_t seed, int repeats) const {
  return {protocol_.recipe,
          {count_of(protocol_.conditions), repeats, protocol_.general.text("order") == "blocked",
           protocol_.task.declares("catch_rate") ? protocol_.task.number("catch_rate") : 0, seed}};
}

}  // namespace limen
