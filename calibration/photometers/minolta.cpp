#include "calibration/colorimetry.h"
#include "calibration/photometers/dialogue.h"
#include "calibration/photometers/drivers.h"
#include "core/error.h"
#include "core/numbers.h"

namespace limen {
namespace {

class Minolta final : public Photometer {
 public:
  explicit Minolta(const PhotometerOptions& options)
      : dialogue_(Dialogue::serial(options, {4800, true})), reads_colour_(options.instrument == "cs100a") {
    dialogue_.set_advice("Check the cable, and switch the meter on with its F key held down so that it takes commands");
    ask("MDS,04");  // Absolute, not difference, readings.
  }

  Vector3 read_xyz() override {
    const std::string answer = ask("MES");
    // OK11: the chromaticity is out of range, and the luminance stands.
    const bool has_colour = reads_colour_ && !answer.starts_with("OK11");
    const std::vector<double> values = numbers_in(answer.substr(4), has_colour ? 3 : 1);
    if (!has_colour) return {kMissing, reads_colour_ ? values[0] : values.back(), kMissing};
    return values[2] > 0 ? Chromaticity{values[1], values[2]}.xyz(values[0]) : Vector3(kMissing, values[0], kMissing);
  }

 private:
  /// The answer, which starts with a status of four characters.
  std::string ask(const std::string& command) {
    dialogue_.send(command + "\r\n");
    std::string answer = dialogue_.read_line();
    const std::string status = answer.substr(0, 4);
    if (status == "OK13") throw UnderRange("the patch is too dark for this meter (OK13).");
    if (status == "OK12") throw ReadingFailed("range warning OK12: the patch is too bright for this meter.");
    if (status != "OK00" && !(status == "OK11" && reads_colour_)) {
      throw ReadingFailed(fmt::format(
          "the meter answered \"{}\" to {}. Its manual lists the error codes; check its battery and lens cap.", answer,
          command));
    }
    return answer;
  }

  Dialogue dialogue_;
  bool reads_colour_;
};

}  // namespace

std::unique_ptr<Photometer> open_minolta(const PhotometerOptions& options) {
  return std::make_unique<Minolta>(options);
}

}  // namespace limen
