// The part of Plan that concerns rating studies.
#include <set>

#include "core/hash.h"
#include "core/name_index.h"
#include "core/parallel.h"
#include "core/text.h"
#include "session/plan.h"
#include "stimuli/media/media.h"
#include "stimuli/media/psnr.h"

namespace limen {

const Condition& Plan::rated_item(int number) const {
  const int conditions = count_of(protocol_.conditions);
  return number < conditions ? protocol_.conditions[number] : protocol_.training[number - conditions];
}

Plan::ClipFacts Plan::check_clip(const Condition& condition, bool measure_psnr) const {
  const Settings& stimulus = condition.stimulus;
  const Place place = stimulus.place(stimulus.has("test") ? "test" : "reference");
  const bool shows_both = protocol_.method->showings(protocol_.procedure, Slot::kA).size() > 1;
  if (shows_both && !stimulus.has("reference"))
    refuse_at(place, "{} shows a reference, and condition \"{}\" has none.", protocol_.procedure_type, condition.name);
  const std::unique_ptr<Clip> test = open_media(stimulus, *context_, true);
  const ClipInfo info = test->info();
  const Size screen = profile().resolution;
  if (info.size.width > screen.width || info.size.height > screen.height) {
    const double fitting = stimulus.number("scale") *
                           std::min(1.0 * screen.width / info.size.width, 1.0 * screen.height / info.size.height);
    refuse_at(place,
              "condition \"{}\" is {}x{} pixels, and does not fit on the screen of {}x{}. A \"scale\" of {} would.",
              condition.name, info.size.width, info.size.height, screen.width, screen.height,
              std::floor(1000 * fitting) / 1000);
  }
  ClipFacts facts{info.is_still ? protocol_.procedure.number("still_s") : info.duration_s, info.frame_rate_hz, "",
                  kMissing, info.size};
  std::uint64_t hash = hash_of(test->first_frame(), 0);
  if (stimulus.has("reference")) {
    const std::unique_ptr<Clip> reference = open_media(stimulus, *context_, false);
    if (const std::string mismatch = mismatch_between(reference->info(), info); !mismatch.empty()) {
      refuse_at(place, "the reference and the test of condition \"{}\" do not match in {}.", condition.name, mismatch);
    }
    if (shows_both) hash = hash_of(reference->first_frame(), hash);
    if (measure_psnr && stimulus.integer("psnr_frames") > 0 && !shows_reference(stimulus)) {
      facts.psnr_db = limen::measure_psnr(*open_media(stimulus, *context_, false),
                                          *open_media(stimulus, *context_, true), stimulus.integer("psnr_frames"))
                          .db[0];
    }
  }
  facts.hash = hash_to_text(hash);
  return facts;
}

void Plan::check_ratings(bool measure_psnr) {
  clips_.resize(protocol_.conditions.size() + protocol_.training.size());
  parallel_for(count_of(clips_), [&](int i) {
    clips_[i] = check_clip(rated_item(i), measure_psnr && i < count_of(protocol_.conditions));
  });
  for (const ClipFacts& clip : clips_)
    extent_ = {std::max(extent_.width, clip.size.width), std::max(extent_.height, clip.size.height)};
  if (!sources_can_alternate(rating_items(), protocol_.repeats())) {
    context_->note(
        "It is impossible to avoid showing the same source twice running: one source has more than half of the "
        "conditions.");
  }
  if (const int sittings = presentations(0, "", protocol_.repeats()).back().sitting + 1; sittings > 1) {
    context_->note(fmt::format("The study is split into about {} of at most {} minutes.", counted(sittings, "sitting"),
                               protocol_.procedure.number("sitting_minutes")));
  }
}

std::vector<RatingItem> Plan::rating_items() const {
  NameIndex sources;
  std::vector<RatingItem> items;
  items.reserve(protocol_.conditions.size());
  for (int i = 0; i < count_of(protocol_.conditions); ++i) {
    items.push_back({sources.add(protocol_.conditions[i].source),
                     presentation_s(*protocol_.method, protocol_.procedure, clip_s(i))});
  }
  return items;
}

std::vector<Presentation> Plan::presentations(std::uint64_t seed, const std::string& observer, int repeats) const {
  const Settings& procedure = protocol_.procedure;
  const double dummies =
      procedure.declares("dummies") ? procedure.number_or("dummies", std::min(5, count_of(protocol_.conditions))) : 0;
  return draw_rating_order(rating_items(),
                           {repeats, static_cast<int>(dummies), 60 * procedure.number("sitting_minutes")},
                           Random(seed, "order of " + observer));
}

std::vector<std::string> Plan::frame_rate_warnings(double refresh_hz) const {
  std::set<double> rates;
  for (const ClipFacts& clip : clips_) rates.insert(clip.frame_rate_hz);
  std::vector<std::string> warnings;
  for (const double rate : rates) {
    // 29.97 on 60 Hz slips one refresh in a thousand, which is let pass.
    if (rate == 0 || std::abs(refresh_hz / rate / std::max(1.0, std::round(refresh_hz / rate)) - 1) < 0.002) continue;
    warnings.push_back(
        fmt::format("A frame rate of {:.4g} does not divide the refresh rate of {:.4g} Hz, so motion will judder{}.",
                    rate, refresh_hz, rate > refresh_hz ? " and frames will be dropped" : ""));
  }
  return warnings;
}

}  // namespace limen
