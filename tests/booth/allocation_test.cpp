#include <cstdlib>

#include "booth/player.h"
#include "booth/scenes.h"
#include "stimuli/media/media.h"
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
  TrialScenes scenes(plan, stage.style(), stage.renderer(), {.progress = 0.5}, plan.stimulus(0, 0.1), 1);
  const Timeline timeline(plan.protocol(), 60);
  const auto allocations_in = [](const auto& frame) {
    frame(0);
    const long before = allocations;
    for (int i = 1; i < 20; ++i) frame(i);
    return allocations - before;
  };
  EXPECT_GT(allocations_in([](int) { EXPECT_EQ(std::string(100, 'x').size(), 100); }), 0);
  EXPECT_EQ(allocations_in([&](int i) {
              stage.show(scenes.at(timeline, i));
              stage.poll();
            }),
            0);

  const Plan video = plan_for(
      R"({"stimulus": {"type": "media", "test": {"type": "pink_noise", "duration_s": 1}}, "procedure": {"type": "acr"}})");
  Player player(stage, open_media(video.rated_item(0).stimulus, video.context(), true), {Transfer::kBt1886}, 0);
  Scene scene = media_scene(video, stage.style(), player.size(), 1, 0);
  EXPECT_EQ(allocations_in([&](int) { player.advance(scene); }), 0);
}

}  // namespace
}  // namespace limen::test
