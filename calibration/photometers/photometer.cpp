#include "calibration/photometers/photometer.h"

#include "calibration/photometers/drivers.h"
#include "core/parameter.h"
#include "core/system/log.h"
#include "core/text.h"

namespace limen {
namespace {

struct Driver {
  std::string name;
  std::unique_ptr<Photometer> (*open)(const PhotometerOptions&);
};

const std::vector<Driver>& drivers() {
  static const std::vector<Driver> all{
      {"spotread", open_spotread},    {"ls100", open_minolta},        {"cs100a", open_minolta},
      {"pr655", open_photo_research}, {"pr670", open_photo_research}, {"manual", open_manual},
  };
  return all;
}

class RetryingPhotometer final : public Photometer {
 public:
  RetryingPhotometer(const Driver& driver, PhotometerOptions options) : options_(std::move(options)) {
    meter_ = with_retries([&] { return driver.open(options_); });
  }

  Vector3 read_xyz() override {
    return with_retries([&] { return meter_->read_xyz(); });
  }
  bool reads_spectra() const override { return meter_->reads_spectra(); }
  Spectrum read_spectrum() override {
    return with_retries([&] { return meter_->read_spectrum(); });
  }

 private:
  template <typename Attempt>
  std::invoke_result_t<Attempt> with_retries(Attempt attempt) const {
    for (int tried = 1;; ++tried) {
      try {
        return attempt();
      } catch (const UnderRange& failure) {
        if (tried >= options_.tries) throw UnderRange(fmt::format("{}: {}", options_.instrument, failure.what()));
      } catch (const ReadingFailed& failure) {
        if (tried >= options_.tries) fail("{}: gave up after {} tries: {}", options_.instrument, tried, failure.what());
        log_warning(fmt::format("{}: {} Trying again.", options_.instrument, failure.what()));
      }
    }
  }

  PhotometerOptions options_;
  std::unique_ptr<Photometer> meter_;
};

}  // namespace

std::vector<std::string> instrument_names() { return names_of(drivers()); }

std::unique_ptr<Photometer> open_photometer(const PhotometerOptions& options) {
  for (const Driver& driver : drivers()) {
    if (driver.name == options.instrument) return std::make_unique<RetryingPhotometer>(driver, options);
  }
  refuse("--instrument: \"{}\" is unknown.{}", options.instrument, suggestion(options.instrument, instrument_names()));
}

}  // namespace limen
