#include "calibration/photometers/dialogue.h"
#include "calibration/photometers/drivers.h"
#include "core/error.h"
#include "core/system/log.h"
#include "core/text.h"

namespace limen {
namespace {

constexpr std::string_view kReadyPrompt = "take a reading: ";

Channel start_spotread(const PhotometerOptions& options) {
  std::vector<std::string> command{options.program, "-e", "-x"};
  command.insert(command.end(), options.arguments.begin(), options.arguments.end());
  return Channel::spawn(command, {"ARGYLL_NOT_INTERACTIVE=1"});
}

class Spotread final : public Photometer {
 public:
  explicit Spotread(PhotometerOptions options)
      : options_(std::move(options)), dialogue_(start_spotread(options_), options_) {
    await_prompt();
  }
  Spotread(const Spotread&) = delete;
  Spotread& operator=(const Spotread&) = delete;
  ~Spotread() override { dialogue_.send_last("q\nq\n"); }

  Vector3 read_xyz() override {
    const std::vector<double> values = numbers_in(after(take_reading(), "Result is XYZ:"), 3);
    return {values[0], values[1], values[2]};
  }

  bool reads_spectra() const override { return contains(options_.arguments, "-s"); }

  Spectrum read_spectrum() override {
    // "Spectrum from 380.000 to 730.000 nm in 36 steps", and then the values.
    const std::vector<double> values = numbers_in(after(take_reading(), "Spectrum from"), 5);
    if (values[2] < 2 || values[2] + 3 > static_cast<double>(values.size()))
      throw ReadingFailed("the spectrum is cut short.");
    const auto steps = static_cast<int>(values[2]);
    Spectrum spectrum{{}, {values.begin() + 3, values.begin() + 3 + steps}};
    for (int i = 0; i < steps; ++i)
      spectrum.wavelengths_nm.push_back(values[0] + (values[1] - values[0]) * i / (steps - 1));
    return spectrum;
  }

 private:
  static std::string after(const std::string& output, std::string_view mark) {
    if (const std::size_t at = output.find(mark); at != std::string::npos) return output.substr(at + mark.size());
    const std::string_view said = trim(output);
    throw ReadingFailed(fmt::format("spotread said \"{}\".", said.substr(0, said.find('\n'))));
  }

  std::string take_reading() {
    if (!ready_) {  // After a time-out, nobody knows what it is waiting for.
      dialogue_ = Dialogue(start_spotread(options_), options_);
      await_prompt();
    }
    ready_ = false;
    dialogue_.send(" \n");
    return await_prompt();
  }

  /// Answers spotread's other questions until it is ready for a reading. Returns what it said first.
  std::string await_prompt() {
    std::string first;
    for (int questions = 0; questions < 10; ++questions) {
      const std::string said = dialogue_.read_through({kReadyPrompt, "to continue", "to retry"});
      if (first.empty()) first = said;
      ready_ = said.ends_with(kReadyPrompt);
      if (ready_) return first;
      const bool calibrating = said.ends_with("to continue");
      if (calibrating) {
        log_info(fmt::format(
            "The instrument must calibrate itself. spotread says:\n{}\nDo that, then press Enter here.", trim(said)));
        if (!read_input_line(options_.while_waiting))
          fail("spotread asks for a calibration, and there is no terminal to confirm it at.");
      }
      dialogue_.send(" \n");
      if (calibrating) {
        log_info("When it has finished, put the instrument back on the screen, and press Enter.");
        read_input_line(options_.while_waiting);
      }
    }
    throw ReadingFailed(fmt::format("spotread keeps asking: {}", shortened(trim(first), 200)));
  }

  PhotometerOptions options_;
  Dialogue dialogue_;
  bool ready_ = false;
};

}  // namespace

std::unique_ptr<Photometer> open_spotread(const PhotometerOptions& options) {
  return std::make_unique<Spotread>(options);
}

}  // namespace limen
