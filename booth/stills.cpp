#include "booth/stills.h"

#include <optional>

#include "booth/scenes.h"
#include "core/files.h"
#include "core/image_files.h"
#include "core/log.h"
#include "session/trial_loop.h"
#include "stimuli/media/media.h"

namespace limen {
namespace {

/// The engine, drawing into a buffer.
class Canvas {
 public:
  Canvas(const Plan& plan, const ScreenRecord& like, std::uint64_t seed)
      : plan_(plan),
        seed_(seed),
        screen_(Screen::open_offscreen({like.width_px, like.height_px}, like.bits)),
        renderer_(*screen_, plan.profile(), dither_of(plan)),
        style_(screen_->size(), plan.profile(), surround_of(plan)) {}

  std::vector<PatchPlace> draw_trial(const Question& question, const StimulusPair& pair, const Timeline& timeline,
                                     int frame) {
    TrialScenes scenes(plan_, style_, renderer_, question, pair, seed_);
    renderer_.draw(scenes.at(timeline, frame));
    return scenes.places();
  }

  std::vector<PatchPlace> draw_media(const Settings& stimulus, bool is_test, int trial_index, int frame_index) {
    const std::unique_ptr<Clip> clip = open_media(stimulus, plan_.context(), is_test);
    std::optional<VideoFrame> frame = clip->next();
    while (frame && frame->index < frame_index) frame = clip->next();
    if (!frame) refuse("--frame {}: this clip's frames are 0 to {}.", frame_index, clip->info().frames - 1);
    renderer_.set_frame(*frame, rendering_of(stimulus, clip->info(), plan_.profile()));
    Scene scene = media_scene(plan_, style_, frame->size(), seed_, trial_index);
    scene.frame_index = frame_index;
    renderer_.draw(scene);
    return {{'A', scene.frames.front().area}};
  }

  std::string renderer_name() const { return screen_->renderer_name(); }
  void save(const std::string& path) const { write_png(path, screen_->read_back(), screen_->bits()); }

 private:
  const Plan& plan_;
  std::uint64_t seed_;
  std::unique_ptr<Screen> screen_;
  Renderer renderer_;
  Style style_;
};

Json places_json(const std::vector<PatchPlace>& places) {
  Json list = Json::array();
  for (const auto& [slot, area] : places) {
    list.push(Json::object({{"slot", std::string(1, slot)},
                            {"x", area.x},
                            {"y", area.y},
                            {"width", area.width},
                            {"height", area.height}}));
  }
  return list;
}

}  // namespace

Json preview(const Plan& plan, const std::optional<std::string>& condition, std::optional<double> level,
             const std::string& folder) {
  const Protocol& protocol = plan.protocol();
  const DisplayProfile& profile = plan.profile();
  const int number = condition ? protocol.condition_named(*condition, {"", 0, "--condition"}) : 0;
  const Settings& stimulus = protocol.conditions[number].stimulus;
  if (protocol.is_rating() && level) refuse("--level: a rating study has no levels.");
  if (!protocol.is_rating()) {
    if (!level) level = protocol.recipe.start(Random(0, "preview"))->next_level();
    find_parameter(protocol.stimulus->parameters, protocol.tracked)->check(level.value(), {"", 0, "--level"});
  }
  const StimulusPair pair = level ? plan.stimulus(number, *level) : protocol.stimulus->render(stimulus, plan.context());

  Canvas canvas(plan, {"", profile.resolution.width, profile.resolution.height, profile.bits}, 0);
  std::vector<PatchPlace> places;
  if (level) {
    // So many refreshes that the middle one is at the very top of the ramp.
    const Timeline timeline(protocol, 1e5);
    places = canvas.draw_trial({{0, number, 0, 0, *level}}, pair, timeline, timeline.plateau(0));
  } else {
    places = canvas.draw_media(stimulus, true, 0, 0);
  }
  write_npy(join_path(folder, "reference.npy"), *pair.reference);
  write_npy(join_path(folder, "test.npy"), *pair.test);
  canvas.save(join_path(folder, "screen.png"));
  return Json::object({{"condition", protocol.conditions[number].name},
                       {"level", level.value_or(kMissing)},
                       {"pixels_per_degree", plan.context().geometry().down_ppd},
                       {"patches", places_json(places)},
                       {"bits", profile.bits},
                       {"screen", join_path(folder, "screen.png")}});
}

Json replay(const Plan& plan, const Journal& journal, const ReplayRequest& request) {
  if (request.trial >= count_of(journal.trials)) {
    refuse("--trial {}: there is no such trial. {} has {}, numbered from 0.", request.trial, journal.path,
           journal.trials.size());
  }
  const TrialRecord& trial = journal.trials[request.trial];
  const ScreenRecord& screen = journal.screen_of_trial(request.trial);
  const auto require_hash = [&](const std::string& hash) {
    if (hash == trial.stimulus_hash) return;
    refuse_at({journal.path},
              "trial {} had a stimulus with the hash {}, and it now comes out as {}. Another build of limen, or an "
              "edit, changes it.",
              request.trial, trial.stimulus_hash, hash);
  };
  Canvas canvas(plan, screen, journal.session.seed);
  std::vector<PatchPlace> places;
  int frame = request.frame.value_or(0);
  if (plan.protocol().is_rating()) {
    const int item = rating_question_of(plan, journal, request.trial).presentation.condition;
    require_hash(plan.media_hash(item));
    places = canvas.draw_media(plan.rated_item(item).stimulus, !request.reference, request.trial, frame);
  } else {
    const Question question = question_of(plan, journal, request.trial);
    const StimulusPair pair = plan.stimulus(question.trial.condition, question.trial.level);
    require_hash(hash_of(pair));
    Timeline timeline(plan.protocol(), screen.refresh_hz);
    frame = request.frame.value_or(timeline.plateau(static_cast<int>(question.target)));
    if (frame >= timeline.end()) refuse("--frame {}: this trial's frames are 0 to {}.", frame, timeline.end() - 1);
    places = canvas.draw_trial(question, pair, timeline, frame);
  }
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
                       {"stimulus_hash", trial.stimulus_hash},
                       {"hash_matches", true},
                       {"patches", places_json(places)},
                       {"screen", request.png_path}});
}

}  // namespace limen
