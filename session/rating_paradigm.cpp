#include <algorithm>
#include <mutex>

#include "core/hash.h"
#include "core/name_index.h"
#include "core/system/log.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "procedures/schedule.h"
#include "session/clip_checks.h"
#include "session/paradigm.h"
#include "stimuli/flicker_hazard.h"
#include "stimuli/media.h"
#include "stimuli/media/pair.h"
#include "stimuli/media/siti.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

constexpr int kFewestClipsForProgress = 20;

/// The numbers of the items from `first` until before `end`, by source.
std::vector<std::vector<int>> items_by_source(const Protocol& protocol, int first, int end) {
  NameIndex names;
  std::vector<std::vector<int>> sources;
  for (int item = first; item < end; ++item) {
    const int source = names.add(protocol.item(item).source);
    sources.resize(names.size());
    sources[source].push_back(item);
  }
  return sources;
}

/// So that an untagged clip is shown alike in every condition of its source, and as their tagged clips are.
void relate_files_of(const std::vector<int>& source, const Protocol& protocol, const StimulusContext& context) {
  std::vector<const Settings*> stimuli;
  stimuli.reserve(source.size());
  for (const int item : source) stimuli.push_back(&protocol.item(item).stimulus);
  relate_files(stimuli, context);
}

void for_each_with_progress(const char* label, int count, const PlanOptions& options,
                            const std::function<void(int)>& work) {
  std::mutex progress;
  int done = 0;
  parallel_for(count, [&](int i) {
    work(i);
    const std::scoped_lock lock(progress);
    if (options.shows_progress && count >= kFewestClipsForProgress) log_progress(label, ++done, count);
  });
}

class RatingParadigm final : public Paradigm {
 public:
  RatingParadigm(const Protocol& protocol, const StimulusContext& context, const PlanOptions& options)
      : protocol_(protocol),
        context_(context),
        task_(protocol.method().task),
        schedule_(*task_.rating.schedule),
        sources_(items_by_source(protocol, 0, count_of(protocol.conditions))),
        clips_(protocol.conditions.size() + protocol.training.size()),
        training_sources_(items_by_source(protocol, count_of(protocol.conditions), count_of(clips_))),
        information_(protocol.conditions.size()) {
    if (!has_repeats() && protocol.repeats() > 1)
      refuse_at(protocol.general.place("repeats"), "procedure.trials is the whole run's total. Keep one of the two.");
    for (const std::vector<int>& source : sources_) relate_files_of(source, protocol, context);
    for_each_with_progress("Checking", count_of(clips_), options, [&](int i) {
      clips_[i] =
          check_clip(protocol, protocol.item(i), context, options.measure_psnr && i < count_of(protocol.conditions));
    });
    for (const auto* sources : {&sources_, &training_sources_}) {
      for (const std::vector<int>& source : *sources) require_comparable(protocol, source, clips_);
    }
    if (options.siti_pixels > 0) measure_sources(options);
    add_notes();
  }

  std::unique_ptr<Procedure> start(const SessionRecord& session, int repeats) const override {
    const ArrangementDraw draw{session.seed, count_of(task_.arrangements), task_.has_right_answer};
    if (schedule_.adapt != nullptr) return schedule_.adapt(items(repeats), session.observer, draw, session.start_from);
    return std::make_unique<RatingOrder>(order(session.seed, session.observer, repeats),
                                         schedule_.all_trials(training_sources_), draw);
  }

  StagedTrial stage(const Trial& trial, const Staging& /*staging*/) const override { return clip_trial(trial); }

  std::string stimulus_hash(const Trial& trial, std::uint64_t /*seed*/) const override {
    std::string hashes = clips_[trial.condition].hash;
    for (const int other : trial.others) hashes += clips_[other].hash;
    return trial.others.empty() ? hashes : hash_text(hashes);
  }

  Trial example(int condition, std::optional<double> level) const override {
    if (level) refuse("--level: a rating study has no levels.");
    std::vector<int> source = sources_[items(1).source_numbers()[condition]];
    std::rotate(source.begin(), std::ranges::find(source, condition), source.end());
    return schedule_.fewest_in_source > 1 ? schedule_.all_trials({source}).front() : Trial{.condition = condition};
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
    for (int item = 0; item < count_of(clips_); ++item) {
      const Size own = extent_of(protocol_.method(item), clips_[item].size, context_);
      extent = {std::max(extent.width, own.width), std::max(extent.height, own.height)};
    }
    return extent;
  }

  std::vector<std::string> check_refresh(double refresh_hz) const override {
    if (task_.rating.viewing == Viewing::kFlicker) {
      require_whole_cycles(refresh_hz);
      return flicker_warnings();
    }
    std::vector<double> rates;
    rates.reserve(clips_.size());
    for (const ClipFacts& clip : clips_) rates.push_back(clip.frame_rate_hz);
    return judder_warnings(std::move(rates), refresh_hz);
  }

  std::vector<ClipSet> clip_sets() const override {
    std::vector<ClipSet> sets;
    if (std::ranges::all_of(clips_, [](const ClipFacts& clip) { return clip.frame_rate_hz == 0; })) return sets;
    for (const auto* sources : {&sources_, &training_sources_}) {
      for (const Trial& trial : schedule_.all_trials(*sources)) {
        const ClipTrial shown = clip_trial(trial);
        ClipSet set{shown.item->name, shown.clips(), count_of(shown.views_in(0))};
        std::erase_if(set.clips, [](const auto& clip) { return clip->frame_rate_hz == 0; });
        if (!set.clips.empty()) sets.push_back(std::move(set));
      }
    }
    return sets;
  }

  double expected_trials(int repeats) const override { return count_of(order(0, "", repeats)); }

  double expected_minutes(int repeats) const override {
    double total_s = 0;
    for (const Trial& trial : order(0, "", repeats)) total_s += seconds_of(trial);
    for (const Trial& trial : schedule_.all_trials(training_sources_)) total_s += seconds_of(trial);
    return total_s / 60;
  }

  bool has_repeats() const override {
    return !protocol_.procedure.declares("trials") || !protocol_.procedure.has("trials");
  }
  std::vector<int> usual_panels() const override { return {8, 15, 24}; }

  void describe(Design& design) const override {
    for (std::size_t i = 0; i < design.conditions.size(); ++i) {
      design.conditions[i].is_reference = shows_reference(protocol_.conditions[i].stimulus);
      design.conditions[i].psnr_db = clips_[i].psnr_db;
    }
  }

  void add_condition_columns(int condition, ResultRow row) const override {
    const ClipFacts& clip = clips_[condition];
    row.set(kSourceColumn, protocol_.conditions[condition].source)
        .set({"size", "Size", "px", "The width and the height of the picture."},
             fmt::format("{}x{}", clip.size.width, clip.size.height))
        .set({"duration_s", "Duration", "s", "How long the clip or the still is shown."}, clip.duration_s)
        .set({"frame_rate_hz", "Frame rate", "Hz", "The clip's frame rate. A still has none."},
             clip.frame_rate_hz > 0 ? clip.frame_rate_hz : kMissing)
        .set(kPsnrColumn, clip.psnr_db)
        .set({"source_si", "Source SI", "", "The source's spatial information, as in ITU-T P.910."},
             information_[condition].spatial)
        .set({"source_ti", "Source TI", "", "The source's temporal information, as in ITU-T P.910."},
             information_[condition].temporal);
  }

 private:
  void measure_sources(const PlanOptions& options) {
    for_each_with_progress("Measuring SI and TI", count_of(sources_), options, [&](int source) {
      const auto has_reference = [&](int item) { return protocol_.item(item).stimulus.has("reference"); };
      const auto found = std::ranges::find_if(sources_[source], has_reference);
      if (found == sources_[source].end()) return;
      const PerceptualInformation measured =
          measure_siti(*open_media(protocol_.item(*found).stimulus, context_, false), options.siti_pixels);
      for (const int item : sources_[source]) information_[item] = measured;
    });
    for (int i = 0; i < count_of(information_); ++i) {
      if (information_[i].cut_at_frames == 0) continue;
      context_.note(
          fmt::format("SI and TI are of the first {} frames of each {}x{} source that is longer, and the rest may "
                      "have more. --siti-megapixels takes more of them.",
                      information_[i].cut_at_frames, clips_[i].size.width, clips_[i].size.height));
    }
  }

  void add_notes() const {
    const std::vector<Trial> run = order(0, "", protocol_.repeats());
    std::vector<RatingItem> singles;
    for (const int source : items(1).source_numbers()) singles.push_back({source});
    if (task_.form != AnswerForm::kChoice && schedule_.fewest_in_source < 2 &&
        !sources_can_alternate(singles, protocol_.repeats())) {
      context_.note(
          "It is impossible to avoid showing the same source twice running: one source has more than half of the "
          "conditions.");
    }
    if (const int sittings = run.back().sitting + 1; sittings > 1) {
      context_.note(fmt::format("The study is split into about {} of at most {} minutes.", counted(sittings, "sitting"),
                                protocol_.procedure.number("sitting_minutes")));
    }
    if (const std::size_t links = singles.size() - sources_.size(); !has_repeats() && run.size() < links) {
      context_.note(fmt::format("It takes {} to connect each source's conditions, so one run alone cannot be scaled.",
                                counted(links, "trial")));
    }
  }

  void require_whole_cycles(double refresh_hz) const {
    for (const Method* method : protocol_.methods()) {
      const Settings& procedure = method->procedure_settings;
      const double cycle_s = 2 * flicker_refreshes(procedure.value("picture_refreshes"), refresh_hz) / refresh_hz;
      if (procedure.number("still_s") < cycle_s - 1e-3) {
        refuse_at(procedure.place("still_s"),
                  "reference and test take {:.3g} s to come up once each at {:.4g} Hz, which is longer.", cycle_s,
                  refresh_hz);
      }
    }
  }

  std::vector<std::string> flicker_warnings() const {
    double area_deg2 = 0;
    for (const ClipFacts& clip : clips_)
      area_deg2 = std::max(area_deg2, context_.geometry().area_deg2(clip.size.width * clip.size.height));
    if (area_deg2 <= kHazardousAreaDeg2) return {};
    return {
        fmt::format("The pictures flicker over {:.0f} square degrees. Where a test is far from its reference, that can "
                    "cause a seizure in photosensitive epilepsy. Screen and warn your observers, or crop the pictures.",
                    area_deg2)};
  }

  ClipTrial clip_trial(const Trial& trial) const {
    ClipTrial shown{&protocol_.item(trial.condition), &clips_[trial.condition], {}, stimulus_hash(trial, 0)};
    const Method& method = *shown.item->method;
    for (const Patch& patch : method.task.arrangements[trial.target].patches) {
      if (patch.version >= trial.versions()) continue;
      const int item = trial.version(patch.version);
      shown.views.push_back(
          {&patch, &protocol_.item(item), &clips_[item], places_of(method, clips_[item].size, context_)[patch.place]});
    }
    return shown;
  }

  double seconds_of(const Trial& trial) const {
    const Method& method = protocol_.method(trial.condition);
    const ClipFacts& clip = clips_[trial.condition];
    const bool is_panel = method.task.form == AnswerForm::kPanel;
    const int intervals = is_panel ? 1 + trial.versions() : method.task.intervals();
    // A still that the observer can end is expected to be up for half its time.
    const bool can_end = is_panel || (method.task.form == AnswerForm::kChoice && intervals == 1);
    return presentation_s(method.task, method.procedure_settings, intervals,
                          clip.duration_s / (can_end && clip.frame_rate_hz == 0 ? 2 : 1));
  }

  RatedItems items(int repeats) const {
    return {sources_, training_sources_, &protocol_.procedure, repeats * task_.rating.showings,
            [this](const Trial& trial) { return seconds_of(trial); }};
  }

  std::vector<Trial> order(std::uint64_t seed, const std::string& observer, int repeats) const {
    return schedule_.order(items(repeats), Random(seed, "order of " + observer));
  }

  const Protocol& protocol_;
  const StimulusContext& context_;
  /// The first condition's. What is read from it holds for the whole run.
  const Task& task_;
  const Schedule& schedule_;
  std::vector<std::vector<int>> sources_;
  /// Of the conditions, and then of the training items.
  std::vector<ClipFacts> clips_;
  std::vector<std::vector<int>> training_sources_;
  /// By condition, that of its source.
  std::vector<PerceptualInformation> information_;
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
