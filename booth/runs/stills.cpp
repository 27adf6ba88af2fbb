#include "booth/runs/stills.h"

#include <optional>

#include "booth/clips/clip_scene.h"
#include "booth/scenes.h"
#include "core/formats/image_files.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"
#include "session/stored_run.h"
#include "session/trial_loop.h"
#include "stimuli/media.h"

namespace limen {
namespace {

/// The engine, drawing into a buffer.
class Canvas {
 public:
  Canvas(const Plan& plan, const ScreenRecord& like, const Question& question, std::uint64_t seed)
      : plan_(plan),
        question_(question),
        seed_(seed),
        screen_(Screen::open_offscreen({like.width_px, like.height_px}, like.bits)),
        renderer_(*screen_, plan.profile(), dither_of(plan)),
        style_(screen_->size(), plan.profile(), surround_of(plan)) {}

  void draw_patches(const PatchTrial& trial, Refresh refresh, std::optional<double> time_s = std::nullopt) {
    TrialScenes scenes(plan_, style_, renderer_, question_, trial, seed_);
    renderer_.draw(scenes.at(refresh, time_s));
    places_ = Json::array();
    for (const Appearance& appearance : scenes.trial().appearances) {
      if (appearance.role == Role::kStimulus) add_place(appearance.name, appearance.area);
    }
  }

  /// Draws the interval of one view, with that view up. Of each clip it is the first frame that is not `passed`, and
  /// false is returned if there is none.
  bool draw_clips(const ClipTrial& trial, const ClipView& chosen,
                  const std::function<bool(const VideoFrame&)>& passed) {
    const std::vector<const ClipView*> views = trial.views_in(chosen.patch->interval);
    const int chosen_slot = static_cast<int>(std::ranges::find(views, &chosen) - views.begin());
    Scene scene = clip_scene(plan_, style_, trial, question_.trial, seed_, chosen.patch->interval, chosen_slot);
    for (const FrameView& up : scene.frames) {
      const Settings& stimulus = views[up.slot]->item->stimulus;
      const std::unique_ptr<Clip> clip = open_media(stimulus, plan_.context(), views[up.slot]->patch->is_test);
      std::optional<VideoFrame> frame = clip->next();
      while (frame && passed(*frame)) frame = clip->next();
      if (!frame) return false;
      renderer_.set_frame(*frame, rendering_of(stimulus, clip->info(), plan_.profile()), up.slot);
      scene.frame_index = std::max(scene.frame_index, frame->index);
      const bool is_alone = views.size() == 1 && question_.trial.others.empty();
      add_place(is_alone ? "A" : views[up.slot]->patch->name, up.area);
    }
    renderer_.draw(scene);
    return true;
  }

  /// Where the stimuli of the last drawing are.
  const Json& places() const { return places_; }
  std::string renderer_name() const { return screen_->renderer_name(); }
  void save(const std::string& path) const { write_png(path, screen_->read_back(), screen_->bits()); }

 private:
  void add_place(const std::string& slot, Rect area) {
    places_.push(
        Json::object({{"slot", slot}, {"x", area.x}, {"y", area.y}, {"width", area.width}, {"height", area.height}}));
  }

  const Plan& plan_;
  Question question_;
  std::uint64_t seed_;
  std::unique_ptr<Screen> screen_;
  Renderer renderer_;
  Style style_;
  Json places_ = Json::array();
};

const ClipView& first_test(const ClipTrial& trial) {
  return *std::ranges::find_if(trial.views, [](const ClipView& view) { return view.patch->is_test; });
}

const ClipView& view_named(const ClipTrial& trial, const std::string& name) {
  std::vector<std::string> names;
  for (const ClipView& view : trial.views) {
    if (view.patch->name == name) return view;
    if (!view.patch->name.empty() && !contains(names, view.patch->name)) names.push_back(view.patch->name);
  }
  refuse("--show {}: this trial shows {}.", name, names.empty() ? "one picture, which has no name" : join(names, ", "));
}

/// Each draw_preview() leaves the trial on the canvas, and returns its reference and its test.
std::array<Movie, 2> draw_preview(const PatchTrial& trial, const Plan& /*plan*/, const PreviewRequest& request,
                                  Canvas& canvas) {
  for (std::size_t i = 0; i < kAccessoryNames.size(); ++i) {
    const Span span = trial.timeline.span(static_cast<Role>(i), 0);
    if (span.empty()) continue;
    canvas.draw_patches(trial, span.onset, request.time_s);
    canvas.save(join_path(request.folder, fmt::format("{}.png", kAccessoryNames.at(i))));
  }
  canvas.draw_patches(trial, trial.timeline.plateau(trial.test_interval), request.time_s);
  return {trial.reference, trial.test};
}

std::array<Movie, 2> draw_preview(const ClipTrial& trial, const Plan& plan, const PreviewRequest& request,
                                  Canvas& canvas) {
  const bool is_still = trial.facts->frame_rate_hz == 0;
  canvas.draw_clips(trial, first_test(trial),
                    [&](const VideoFrame& frame) { return !is_still && frame.is_over_at(request.time_s); });
  const StimulusPair pair = plan.protocol().stimulus->render(trial.item->stimulus, plan.context());
  return {pair.side(false), pair.side(true)};
}

/// Each draw_replay() returns the frame that it drew.
Refresh draw_replay(const PatchTrial& trial, const ReplayRequest& request, Canvas& canvas) {
  const Timeline& timeline = trial.timeline;
  const Refresh frame = request.frame ? *request.frame : timeline.plateau(trial.test_interval);
  if (frame < timeline.begin() || frame >= timeline.end())
    refuse("--frame {}: this trial's frames are {} to {}.", frame, timeline.begin(), timeline.end() - 1);
  canvas.draw_patches(trial, frame);
  return frame;
}

Refresh draw_replay(ClipTrial trial, const ReplayRequest& request, Canvas& canvas) {
  const int index = request.frame.value_or(0);
  int last = 0;
  const auto passed = [&](const VideoFrame& frame) { return (last = frame.index) != index; };
  const auto is_reference = [](const ClipView& view) { return !view.patch->is_test; };
  // A method that does not show the reference still has one to compare with.
  const Patch unseen;
  if (request.reference && std::ranges::none_of(trial.views, is_reference))
    trial.views = {{&unseen, trial.item, trial.facts, Rect::centred(0, 0, trial.facts->size)}};
  const ClipView& view = request.reference
                             ? *std::ranges::find_if(trial.views, is_reference)
                             : (request.shown.empty() ? first_test(trial) : view_named(trial, request.shown));
  if (!canvas.draw_clips(trial, view, passed)) refuse("--frame {}: this clip's frames are 0 to {}.", index, last);
  return index;
}

}  // namespace

Json preview(const Plan& plan, const PreviewRequest& request) {
  // So many refreshes that the middle one is at the very top of the ramp.
  constexpr double kRefreshHz = 1e5;
  const Protocol& protocol = plan.protocol();
  const DisplayProfile& profile = plan.profile();
  const int condition = request.condition ? protocol.condition_named(*request.condition, {"", 0, "--condition"}) : 0;
  const Trial trial = plan.paradigm().example(condition, request.level);
  const StagedTrial staged = plan.paradigm().stage(trial, {0, kRefreshHz, 1});

  Canvas canvas(plan, {"", profile.resolution.width, profile.resolution.height, profile.bits}, {trial}, 0);
  const auto [reference, test] =
      std::visit([&](const auto& shown) { return draw_preview(shown, plan, request, canvas); }, staged);
  if (const auto& clip = test.motion.footage; clip && request.time_s + 1e-3 >= clip->duration_s)
    refuse("--time-s {}: this clip ends at {:.4g} s.", request.time_s, clip->duration_s);
  write_npy(join_path(request.folder, "reference.npy"), reference.light_at(request.time_s, plan.context()));
  write_npy(join_path(request.folder, "test.npy"), test.light_at(request.time_s, plan.context()));
  canvas.save(join_path(request.folder, "screen.png"));
  return Json::object({{"condition", protocol.conditions[condition].name},
                       {"level", trial.level},
                       {"time_s", request.time_s},
                       {"pixels_per_degree", plan.context().geometry().down_ppd},
                       {"patches", canvas.places()},
                       {"bits", profile.bits},
                       {"screen", join_path(request.folder, "screen.png")}});
}

Json replay(const Plan& plan, const Journal& journal, const ReplayRequest& request) {
  if (request.trial >= count_of(journal.trials)) {
    refuse("--trial {}: there is no such trial. {} has {}, numbered from 0.", request.trial, journal.path,
           journal.trials.size());
  }
  const TrialRecord& trial = journal.trials[request.trial];
  const ScreenRecord& screen = journal.screen_of_trial(request.trial);
  const std::uint64_t seed = journal.session.seed;
  const Question question = past_question(plan, journal, request.trial);
  const StagedTrial staged = plan.paradigm().stage(question.trial, {seed, screen.refresh_hz, trial.adaptor_s});
  require_same_stimulus(journal, request.trial, plan.paradigm().stimulus_hash(question.trial, seed));

  Canvas canvas(plan, screen, question, seed);
  const Refresh frame = std::visit([&](const auto& shown) { return draw_replay(shown, request, canvas); }, staged);
  if (!screen.renderer.empty() && screen.renderer != canvas.renderer_name()) {
    log_warning(fmt::format("The run was drawn by {} and this replay by {}, so a few pixels may differ by one code.",
                            screen.renderer, canvas.renderer_name()));
  }
  canvas.save(request.png_path);
  return Json::object({{"trial", request.trial},
                       {"frame", frame},
                       {"condition", trial.condition},
                       {"level", trial.level},
                       {"target", trial.target},
                       {"shown", Json::array_of(trial.shown)},
                       {"stimulus_hash", trial.stimulus_hash},
                       {"hash_matches", true},
                       {"patches", canvas.places()},
                       {"screen", request.png_path}});
}

}  // namespace limen
