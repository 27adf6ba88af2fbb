#include <mutex>

#include "core/hash.h"
#include "core/log.h"
#include "core/name_index.h"
#include "core/parallel.h"
#include "core/text.h"
#include "procedures/rating_order.h"
#include "session/paradigm.h"
#include "stimuli/media/media.h"
#include "stimuli/media/pair.h"
#include "stimuli/media/psnr.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

constexpr int kFewestClipsForProgress = 20;

ClipFacts check_clip(const Protocol& protocol, const Condition& condition, const StimulusContext& context,
                     bool measures_psnr) {
  const Settings& stimulus = condition.stimulus;
  const Place place = stimulus.place(stimulus.has("test") ? "test" : "reference");
  const bool shows_both = condition.method->task.intervals() > 1;
  if (shows_both && !stimulus.has("reference"))
    refuse_at(place, "{} shows a reference, and condition \"{}\" has none.", protocol.procedure_type, condition.name);
  if (stimulus.number("position.x_deg") != 0 || stimulus.number("position.y_deg") != 0) {
    refuse_at(stimulus.place(stimulus.given("position.x_deg") ? "position.x_deg" : "position.y_deg"),
              "a picture that is rated is shown in the middle of the screen. A position is for threshold tasks.");
  }
  const std::unique_ptr<Clip> test = open_media(stimulus, context, true);
  const ClipInfo info = test->info();
  const Size screen = context.profile().resolution;
  if (info.size.width > screen.width || info.size.height > screen.height) {
    const double fitting = stimulus.number("scale") *
                           std::min(1.0 * screen.width / info.size.width, 1.0 * screen.height / info.size.height);
    refuse_at(place,
              "condition \"{}\" is {}x{} pixels, and does not fit on the screen of {}x{}. A \"scale\" of {} would, and "
              "so would \"fit\": \"shrink\".",
              condition.name, info.size.width, info.size.height, screen.width, screen.height,
              std::floor(1000 * fitting) / 1000);
  }
  ClipFacts facts{info.is_still ? condition.method->procedure_settings.number("still_s") : info.duration_s,
                  info.frame_rate_hz, "", kMissing, info.size};
  std::uint64_t hash = hash_of(test->first_frame(), 0);
  facts.sides = {footage_of(stimulus, context, true, info)};
  if (shows_both) {
    const std::unique_ptr<Clip> reference = open_media(stimulus, context, false);
    hash = hash_of(reference->first_frame(), hash);
    facts.sides.push_back(footage_of(stimulus, context, false, reference->info()));
  }
  if (stimulus.has("reference") && measures_psnr && stimulus.integer("psnr_frames") > 0 && !shows_reference(stimulus)) {
    facts.psnr_db = measure_psnr(*open_media(stimulus, context, false), *open_media(stimulus, context, true),
                                 stimulus.integer("psnr_frames"))
                        .db[0];
  }
  facts.hash = hash_to_text(hash);
  return facts;
}

/// So that an untagged clip is shown alike in every condition of its source, and as their tagged clips are.
void relate_files_by_source(const Protocol& protocol, const StimulusContext& context) {
  NameIndex sources;
  std::vector<std::vector<const Settings*>> stimuli;
  for (const Condition& condition : protocol.conditions) {
    const int source = sources.add(condition.source);
    if (source == count_of(stimuli)) stimuli.emplace_back();
    stimuli[source].push_back(&condition.stimulus);
  }
  for (const std::vector<const Settings*>& of_source : stimuli) relate_files(of_source, context);
}

class RatingParadigm final : public Paradigm {
 public:
  RatingParadigm(const Protocol& protocol, const StimulusContext& context, const PlanOptions& options)
      : protocol_(protocol), context_(context), clips_(protocol.conditions.size() + protocol.training.size()) {
    relate_files_by_source(protocol, context);
    std::mutex progress;
    int checked = 0;
    parallel_for(count_of(clips_), [&](int i) {
      clips_[i] =
          check_clip(protocol, protocol.item(i), context, options.measure_psnr && i < count_of(protocol.conditions));
      const std::scoped_lock lock(progress);
      if (options.shows_progress && count_of(clips_) >= kFewestClipsForProgress)
        log_progress("Checking", ++checked, count_of(clips_));
    });
    NameIndex sources;
    for (int i = 0; i < count_of(protocol.conditions); ++i)
      items_.push_back({sources.add(protocol.conditions[i].source), seconds_of(i)});
    if (!sources_can_alternate(items_, protocol.repeats())) {
      context.note(
          "It is impossible to avoid showing the same source twice running: one source has more than half of the "
          "conditions.");
    }
    if (const int sittings = order(0, "", protocol.repeats()).back().sitting + 1; sittings > 1) {
      context.note(fmt::format("The study is split into about {} of at most {} minutes.", counted(sittings, "sitting"),
                               protocol.procedure.number("sitting_minutes")));
    }
  }

  std::unique_ptr<Procedure> start(std::uint64_t seed, const std::string& observer, int repeats) const override {
    std::vector<int> training;
    for (int item = count_of(items_); item < count_of(clips_); ++item) training.push_back(item);
    return std::make_unique<RatingOrder>(order(seed, observer, repeats), std::move(training),
                                         count_of(protocol_.method().task.arrangements), seed);
  }

  StagedTrial stage(const Trial& trial, const Staging& /*staging*/) const override {
    const Condition& item = protocol_.item(trial.condition);
    return ClipTrial{&item, &item.method->task.arrangements[trial.target], &clips_[trial.condition]};
  }

  std::string stimulus_hash(const Trial& trial, std::uint64_t /*seed*/) const override {
    return clips_[trial.condition].hash;
  }

  Trial example(int condition, std::optional<double> level) const override {
    if (level) refuse("--level: a rating study has no levels.");
    return {.condition = condition};
  }

  Grey surround() const override {
    const double signal = protocol_.procedure.number("grey_code") / 255;
    const FrameRendering rendering = rendering_of(protocol_.conditions.front().stimulus,
                                                  {.is_still = clips_.front().frame_rate_hz == 0}, context_.profile());
    if (rendering.transfer == Transfer::kPassthrough) return {{signal, signal, signal}, true};
    return {rendering.linear(signal) * Vector3(1, 1, 1)};
  }

  Size extent() const override {
    Size extent;
    for (const ClipFacts& clip : clips_)
      extent = {std::max(extent.width, clip.size.width), std::max(extent.height, clip.size.height)};
    return extent;
  }

  std::vector<std::string> check_refresh(double refresh_hz) const override {
    std::vector<double> rates;
    rates.reserve(clips_.size());
    for (const ClipFacts& clip : clips_) rates.push_back(clip.frame_rate_hz);
    return judder_warnings(std::move(rates), refresh_hz);
  }

  std::vector<ClipSet> clip_sets() const override {
    std::vector<ClipSet> sets;
    for (int item = 0; item < count_of(clips_); ++item) {
      ClipSet set{protocol_.item(item).name, clips_[item].sides};
      std::erase_if(set.clips, [](const auto& clip) { return clip->frame_rate_hz == 0; });
      if (!set.clips.empty()) sets.push_back(std::move(set));
    }
    return sets;
  }

  double expected_trials(int repeats) const override { return count_of(order(0, "", repeats)); }

  double expected_minutes(int repeats) const override {
    double total_s = 0;
    for (const Trial& trial : order(0, "", repeats)) total_s += seconds_of(trial.condition);
    for (int item = count_of(items_); item < count_of(clips_); ++item) total_s += seconds_of(item);
    return total_s / 60;
  }

  std::vector<int> usual_panels() const override { return {8, 15, 24}; }

  void describe(Design& design) const override {
    for (std::size_t i = 0; i < design.conditions.size(); ++i) {
      design.conditions[i].is_reference = shows_reference(protocol_.conditions[i].stimulus);
      design.conditions[i].psnr_db = clips_[i].psnr_db;
    }
  }

  Json condition_facts(int condition) const override {
    const ClipFacts& clip = clips_[condition];
    return Json::object({{"source", protocol_.conditions[condition].source},
                         {"size", fmt::format("{}x{}", clip.size.width, clip.size.height)},
                         {"duration_s", clip.duration_s},
                         {"frame_rate_hz", clip.frame_rate_hz > 0 ? clip.frame_rate_hz : kMissing},
                         {"psnr_db", clip.psnr_db}});
  }

 private:
  double seconds_of(int item) const {
    const Method& method = protocol_.method(item);
    return presentation_s(method.task, method.procedure_settings, clips_[item].duration_s);
  }

  std::vector<Trial> order(std::uint64_t seed, const std::string& observer, int repeats) const {
    const Settings& procedure = protocol_.procedure;
    const double dummies =
        procedure.declares("dummies") ? procedure.number_or("dummies", std::min(5, count_of(items_))) : 0;
    return draw_rating_order(items_, {repeats, static_cast<int>(dummies), 60 * procedure.number("sitting_minutes")},
                             Random(seed, "order of " + observer));
  }

  const Protocol& protocol_;
  const StimulusContext& context_;
  /// Of the conditions, and then of the training items.
  std::vector<ClipFacts> clips_;
  std::vector<RatingItem> items_;
};

}  // namespace

ParadigmKind rating_paradigm_kind() {
  return {
      "ratings",
      // Ratings have no adapting luminance to be refused, so theirs is simply one that any display can give.
      [](const Protocol& /*protocol*/, const DisplayProfile& profile) {
        return profile.luminance({0.5, 0.5, 0.5});
      },
      [](Protocol& protocol, const StimulusContext& context, const PlanOptions& options) -> std::unique_ptr<Paradigm> {
        return std::make_unique<RatingParadigm>(protocol, context, options);
      }};
}

}  // namespace limen
