#include <algorithm>

#include "calibration/photometers/dialogue.h"
#include "calibration/photometers/drivers.h"
#include "core/error.h"
#include "core/system/log.h"

namespace limen {
namespace {

/// These instruments drop characters that arrive together.
constexpr double kCharacterPauseS = 0.06;
/// A dark spectrum is exposed for long, and then its dark current for as long.
constexpr double kLeastSpectrumTimeoutS = 300;
constexpr double kWeakLight = -8;

class PhotoResearch final : public Photometer {
 public:
  explicit PhotoResearch(const PhotometerOptions& options)
      : dialogue_(Dialogue::serial(options, {9600, false})),
        step_nm_(options.instrument == "pr655" ? 4 : 2),
        timeout_s_(options.timeout_s) {
    // A meter that was left in remote mode ignores PHOTO.
    dialogue_.send("Q\r", kCharacterPauseS);
    dialogue_.pause_s(0.5);
    dialogue_.send("PHOTO\r", kCharacterPauseS);
    dialogue_.read_line();
    choose_si_units();
  }
  PhotoResearch(const PhotoResearch&) = delete;
  PhotoResearch& operator=(const PhotoResearch&) = delete;
  ~PhotoResearch() override { dialogue_.send_last("Q\r"); }

  Vector3 read_xyz() override {
    dialogue_.set_timeout_s(timeout_s_);
    const std::vector<double> fields = ask("M2", 5);
    return {fields[2], fields[3], fields[4]};
  }

  bool reads_spectra() const override { return true; }

  Spectrum read_spectrum() override {
    dialogue_.set_timeout_s(std::max(timeout_s_, kLeastSpectrumTimeoutS));
    ask("M5", 1);
    dialogue_.set_timeout_s(timeout_s_);
    Spectrum spectrum;
    for (int nm = 380; nm <= 780; nm += step_nm_) {
      const std::vector<double> fields = numbers_in(dialogue_.read_line(), 2);
      if (fields[0] != nm)
        throw ReadingFailed(
            fmt::format("the spectrum has {} nm where {} should be. Is this the right model?", fields[0], nm));
      spectrum.wavelengths_nm.push_back(nm);
      spectrum.power.push_back(fields[1]);
    }
    return spectrum;
  }

 private:
  /// A meter that was left in English units would answer in foot-lamberts.
  void choose_si_units() {
    dialogue_.set_timeout_s(2);
    try {
      ask("SU1", 1);
    } catch (const ReadingFailed&) {
      log_warning("The meter did not confirm SI units. Check that it is set to cd/m².");
    }
  }

  std::vector<double> ask(const std::string& command, std::size_t fields) {
    dialogue_.send(command + "\r", kCharacterPauseS);
    const std::string answer = dialogue_.read_line();
    const double status = numbers_in(answer, 1)[0];
    if (status == kWeakLight) throw UnderRange("the patch is too dark for this meter (status -8).");
    if (status != 0) {
      throw ReadingFailed(
          fmt::format("the meter answered {} with the error status {}. Its manual lists the codes.", command, status));
    }
    return numbers_in(answer, fields);
  }

  Dialogue dialogue_;
  int step_nm_;
  double timeout_s_;
};

}  // namespace

std::unique_ptr<Photometer> open_photo_research(const PhotometerOptions& options) {
  return std::make_unique<PhotoResearch>(options);
}

}  // namespace limen
