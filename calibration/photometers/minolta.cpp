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
    ask("MDS,04");  // Absolute, not difference, readings.
  }

  Vector3 read_xyz() override {
    const std::vector<double> values = numbers_in(ask("MES"), reads_colour_ ? 3 : 1);
    if (!reads_colour_) return {kMissing, values.back(), kMissing};
    return values[2] > 0 ? Chromaticity{values[1], values[2]}.xyz(values[0]) : Vector3(kMissing, values[0], kMissing);
  }

 private:
  /// The answer after its status.
  std::string ask(const std::string& command) {
    dialogue_.send(command + "\r\n");
    const std::string answer = dialogue_.read_line();
    const std::string status = answer.substr(0, 4);
    if (status == "OK11" || status == "OK12" || status == "OK13") {
      throw ReadingFailed(fmt::format("range warning {}: the patch is too dark or too bright for this meter.", status));
    }
    if (status != "OK00") {
      throw ReadingFailed(fmt::format(
          "the meter answered \"{}\" to {}. Its manual lists the error codes; check its battery and lens cap.", answer,
          command));
    }
    return answer.substr(4);
  }

  Dialogue dialogue_;
  bool reads_colour_;
};

}  // namespace

std::unique_ptr<Photometer> open_minolta(const PhotometerOptions& options) {
  return std::make_unique<Minolta>(options);
}

}  // namespace limen
