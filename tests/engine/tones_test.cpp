#include "engine/tones.h"

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "engine/screen.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

constexpr double kRecordingHz = 48000;

constexpr int kMostChannels = 2;

/// SDL 2 records the one channel that limen plays, and sdl2-compat records two copies of it.
std::vector<float> as_mono(const std::vector<float>& samples) {
  std::vector<float> mono;
  for (std::size_t i = 0; i + 1 < samples.size(); i += 2) {
    if (samples[i] != samples[i + 1]) return samples;
    mono.push_back(samples[i]);
  }
  return mono;
}

/// SDL's `disk` driver writes what would have been heard to a file.
class RecordedTones : public testing::Test {
 protected:
  void SetUp() override {
    setenv("SDL_AUDIODRIVER", "disk", 1);
    setenv("SDL_DISKAUDIOFILE", path.c_str(), 1);
    setenv("SDL_DISKAUDIODELAY", "1", 1);
  }
  void TearDown() override {
    for (const char* name : {"SDL_AUDIODRIVER", "SDL_DISKAUDIOFILE", "SDL_DISKAUDIODELAY"}) unsetenv(name);
  }

  /// Lets 0.4 s of sound pass, and returns all of it without the silence at either end.
  std::vector<float> listen() const {
    const auto enough =
        std::filesystem::file_size(path) + static_cast<std::size_t>(0.4 * kRecordingHz) * kMostChannels * sizeof(float);
    wait_until([&] { return std::filesystem::file_size(path) > enough; }, "the sound to be written");
    const std::string bytes = contents(path);
    std::vector<float> samples(bytes.size() / sizeof(float));
    std::memcpy(samples.data(), bytes.data(), samples.size() * sizeof(float));
    samples = as_mono(samples);
    while (!samples.empty() && samples.back() == 0) samples.pop_back();
    samples.erase(samples.begin(), std::ranges::find_if(samples, [](float sample) { return sample != 0; }));
    return samples;
  }

  Folder folder;
  std::string path = folder / "sound.raw";
};

double peak_of(std::span<const float> samples) {
  double peak = 0;
  for (const float sample : samples) peak = std::max<double>(peak, std::abs(sample));
  return peak;
}

TEST_F(RecordedTones, HaveTheirPitchAndLengthAndNoClick) {
  for (const auto& [tone, pitch_hz, length_s] :
       {std::tuple(Tone::kInterval, 800, 0.05), {Tone::kRight, 1200, 0.1}, {Tone::kWrong, 400, 0.2}}) {
    Tones tones;
    tones.play(tone);
    const std::vector<float> samples = listen();
    ASSERT_NEAR(count_of(samples) / kRecordingHz, length_s, 0.001);
    int crossings = 0;
    for (std::size_t i = 1; i < samples.size(); ++i)
      crossings += static_cast<int>((samples[i - 1] < 0) != (samples[i] < 0));
    EXPECT_NEAR(crossings / (2 * length_s), pitch_hz, 0.02 * pitch_hz);
    EXPECT_GT(peak_of(samples), 0.1);
    EXPECT_LT(peak_of(std::span(samples).first(48)), 0.1 * peak_of(samples));
    EXPECT_LT(peak_of(std::span(samples).last(48)), 0.1 * peak_of(samples));
  }
}

TEST_F(RecordedTones, DoNotCutEachOtherOffAndOutliveAScreen) {
  Tones tones;
  Screen::open_offscreen({8, 8}, 8).reset();
  tones.play(Tone::kWrong);
  tones.play(Tone::kInterval);
  const std::vector<float> samples = listen();
  ASSERT_GT(count_of(samples) / kRecordingHz, 0.199);
  EXPECT_GT(peak_of(samples), 0.3);  // More than either alone.
  EXPECT_LE(peak_of(samples), 1);
}

TEST_F(RecordedTones, AreRefusedWithNoDriverOrNoDevice) {
  setenv("SDL_DISKAUDIOFILE", (folder / "absent/sound.raw").c_str(), 1);
  EXPECT_THAT(refusal([] { Tones(); }), AllOf(HasSubstr("task.tones"), HasSubstr("no sound device")));
  setenv("SDL_AUDIODRIVER", "absent", 1);
  EXPECT_THAT(refusal([] { Tones(); }), HasSubstr("task.tones"));
}

}  // namespace
}  // namespace limen::test
