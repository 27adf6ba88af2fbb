#include <functional>
#include <optional>

#include "calibration/colorimetry.h"
#include "calibration/photometers/drivers.h"
#include "core/error.h"
#include "core/numbers.h"
#include "core/system/log.h"
#include "core/system/platform.h"
#include "core/text.h"

namespace limen {
namespace {

class TypedReadings final : public Photometer {
 public:
  explicit TypedReadings(const PhotometerOptions& options) : while_waiting_(options.while_waiting) {}

  Vector3 read_xyz() override {
    while (true) {
      log_info("Type the luminance in cd/m², or \"Y x y\" with spaces between:");
      const std::optional<std::string> line = read_input_line(while_waiting_);
      if (!line) fail("the input ended before the last reading.");
      std::vector<double> values;
      for (const std::string& word : words(replace_all(replace_all(*line, ", ", " "), ",", "."))) {
        values.push_back(parse_number(word).value_or(kMissing));
      }
      if (values.size() == 1 && values[0] >= 0) return {kMissing, values[0], kMissing};
      if (values.size() == 3 && values[0] >= 0 && values[1] > 0 && values[2] > 0 && values[1] + values[2] <= 1.01) {
        return Chromaticity{values[1], values[2]}.xyz(values[0]);
      }
      log_warning(fmt::format("\"{}\" is not a reading.", *line));
    }
  }

 private:
  std::function<void()> while_waiting_;
};

}  // namespace

std::unique_ptr<Photometer> open_manual(const PhotometerOptions& options) {
  return std::make_unique<TypedReadings>(options);
}

}  // namespace limen
