#pragma once

#include "calibration/profile.h"
#include "session/plan.h"
#include "tests/support/support.h"

namespace limen::test {

/// A protocol's text on a display, by default a small nominal one.
Plan plan_for(std::string_view protocol, const DisplayProfile& profile = nominal_profile({800, 600}),
              const std::string& file = "protocol.json");

/// One of the measured CRTs among the third-party data.
DisplayProfile crt_profile(const std::string& name, Size resolution = {1920, 1080});

/// A profile from `stem`.readings.csv and `stem`.spectra.csv.
DisplayProfile spectral_profile(const std::string& stem, const std::string& cones = "smith_pokorny");

/// A whole simulated run, in memory.
Journal simulated_run(const Plan& plan, std::string_view model, std::uint64_t seed,
                      const std::string& observer = "simulated");

/// That many simulated runs, by observers named by their number.
std::vector<Journal> panel_of(const Plan& plan, std::string_view model, int observers, int first_seed = 0);

/// What `power` reports for these numbers of observers, with one repeat.
Json power_of(const Plan& plan, const Json& model, std::vector<int> observers, int studies);

/// The root mean square of a column.
double rms_of(const Json& rows, std::string_view column);

/// A small grating in two conditions, "none" and "masked", with these sections and any more keys.
std::string grating_protocol(std::string_view task, std::string_view procedure, std::string_view more = "");

struct NamedDesign {
  std::string name;
  std::string protocol;
  std::string model;
};

/// A short study for every procedure and every task, with a model that can answer it.
std::vector<NamedDesign> every_design();

}  // namespace limen::test
