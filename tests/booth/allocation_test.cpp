#include <SDL.h>

#include <cstdlib>
#include <thread>

#include "booth/clips/clip_scene.h"
#include "booth/patch_trial.h"
#include "booth/video/player.h"
#include "core/system/clock.h"
#include "stimuli/media.h"
#include "tests/support/studies.h"

namespace {

thread_local long allocations = 0;

}  // namespace

#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif

namespace limen::test {
namespace {

TEST(FrameLoop, AllocatesNothing) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "The sanitizer has its own operator new.";
#endif
  const Plan plan = plan_for(R"({"viewing": {"photodiode": true}, "stimulus": {"rms_contrast": 0.08}})");
  Stage stage(Screen::open_offscreen({800, 600}, 8), plan.profile(), Dither::kTemporal, surround_of(plan), false);
  const auto allocations_in = [](const auto& frame) {
    frame(0);
    const long before = allocations;
    for (int i = 1; i < 20; ++i) frame(i);
    return allocations - before;
  };
  EXPECT_GT(allocations_in([](int) { EXPECT_EQ(std::string(100, 'x').size(), 100); }), 0);

  // A whole showing allocates a little before its first frame and after its last, and no more when it is longer.
  const auto allocations_in_trial = [&](const std::string& stimulus, double duration_s) {
    const Plan timed = plan_for(fmt::format(
        R"({{"viewing": {{"photodiode": true}}, "stimulus": {0}, "procedure": {{"track": "{2}"}}, "task": {{"duration_s": {1},
      "adaptor": {{"stimulus": {3}, "top_up_s": {1}}}, "cue.stimulus": {3}, "mask": {{"stimulus": {3}, "duration_s": {1}}}}}}})",
        stimulus, duration_s, contains(stimulus, "media") ? "noise_sd" : "contrast",
        R"({"type": "grating", "size_deg": 1, "flicker_hz": 4})"));
    Devices devices(timed.protocol(), stage.input());
    PatchTrialView view(timed, stage, devices, {{.level = 0.1}}, {1, 60});
    const std::jthread finger([](const std::stop_token& stop) {
      for (SDL_Event press{.key = {.type = SDL_KEYDOWN, .keysym = {.sym = SDLK_LEFT}}}; !stop.stop_requested();
           sleep_for_s(0.005))
        SDL_PushEvent(&press);
    });
    Listener nobody;
    const long before = allocations;
    EXPECT_TRUE(view.present_to(nobody));
    return allocations - before;
  };
  for (const char* stimulus :
       {R"({"type": "gabor", "size_deg": 1})", R"({"type": "gabor", "size_deg": 1, "drift_hz": 3})",
        R"({"type": "dots", "size_deg": 2})",
        R"({"type": "media", "reference": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 1}})"}) {
    allocations_in_trial(stimulus, 0.1);  // The first compiles the shaders.
    EXPECT_EQ(allocations_in_trial(stimulus, 0.5), allocations_in_trial(stimulus, 0.1)) << stimulus;
  }

  const Plan video = plan_for(
      R"({"stimulus": {"type": "media", "reference": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 1}},
      "procedure": {"type": "sdsce", "settling_s": 0}})");
  FrameLog log;
  const ClipTrial pair = std::get<ClipTrial>(video.paradigm().stage({}, {}));
  std::vector<PlayedClip> clips;
  for (const ClipView& view : pair.views) clips.push_back({view.footage()->open(), view.footage()->rendering});
  Player player(stage, log, std::move(clips), 0, {});
  Scene scene = clip_scene(video, stage.style(), pair, {}, 1, 0);
  EXPECT_EQ(allocations_in([&](int) { player.advance(scene); }), 0);
}

}  // namespace
}  // namespace limen::test
