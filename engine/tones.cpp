#include "engine/tones.h"

#include <SDL.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "core/error.h"
#include "core/numbers.h"

namespace limen {
namespace {

constexpr int kSampleRateHz = 48000;
/// 5.3 ms, a third of a refresh at 60 Hz.
constexpr int kBufferSamples = 256;
/// Long enough that a tone starts and ends without a click.
constexpr double kToneRampS = 0.005;
/// So many tones can sound at once, and their sum cannot clip.
constexpr int kVoices = 4;

std::vector<float> ramped_sine(double frequency_hz, double duration_s) {
  std::vector<float> samples(nearest_int(duration_s * kSampleRateHz));
  for (int i = 0; i < count_of(samples); ++i) {
    const double time_s = static_cast<double>(i) / kSampleRateHz;
    const double ramp = raised_cosine(std::min(time_s, duration_s - time_s) / kToneRampS);
    samples[i] = static_cast<float>(ramp * std::sin(2 * kPi * frequency_hz * time_s) / kVoices);
  }
  return samples;
}

}  // namespace

struct Tones::Parts {
  /// In the order of Tone.
  std::array<std::vector<float>, 3> sounds{ramped_sine(800, 0.05), ramped_sine(1200, 0.1), ramped_sine(400, 0.2)};
  /// A bit for each tone that is to start. This is all that the two threads share.
  std::atomic<unsigned> requests = 0;
  /// What is left of each tone that is sounding.
  std::array<std::span<const float>, kVoices> voices;
  SDL_AudioDeviceID device = 0;

  /// Runs on SDL's audio thread.
  void fill(std::span<float> buffer) {
    const unsigned starting = requests.exchange(0);
    for (int tone = 0; tone < count_of(sounds); ++tone) {
      if (((starting >> tone) & 1U) == 0) continue;
      *std::ranges::min_element(voices, {}, [](auto voice) { return voice.size(); }) = sounds[tone];
    }
    std::ranges::fill(buffer, 0.0F);
    for (std::span<const float>& voice : voices) {
      const std::size_t count = std::min(voice.size(), buffer.size());
      for (std::size_t i = 0; i < count; ++i) buffer[i] += voice[i];
      voice = voice.subspan(count);
    }
  }
};

Tones::Tones() : parts_(std::make_unique<Parts>()) {
  SDL_AudioSpec wanted{.freq = kSampleRateHz, .format = AUDIO_F32SYS, .channels = 1, .samples = kBufferSamples};
  wanted.userdata = parts_.get();
  wanted.callback = [](void* parts, Uint8* buffer, int bytes) {
    static_cast<Parts*>(parts)->fill({reinterpret_cast<float*>(buffer), bytes / sizeof(float)});
  };
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  const bool has_driver = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
  if (has_driver) parts_->device = SDL_OpenAudioDevice(nullptr, 0, &wanted, nullptr, 0);
  if (parts_->device == 0) {
    const std::string cause = SDL_GetError();
    if (has_driver) SDL_QuitSubSystem(SDL_INIT_AUDIO);
    refuse(
        "task.tones: the protocol asks for tones, and no sound device can be opened ({}).\n"
        "  Connect one, or take \"tones\" out of the protocol.",
        cause);
  }
  SDL_PauseAudioDevice(parts_->device, 0);
}

Tones::~Tones() {
  SDL_CloseAudioDevice(parts_->device);
  SDL_QuitSubSystem(SDL_INIT_AUDIO);
}

void Tones::play(Tone tone) { parts_->requests |= 1U << static_cast<int>(tone); }

}  // namespace limen
