#include "tests/support/studies.h"

#include "calibration/profile_fit.h"
#include "reports/writers/result_json.h"
#include "session/trial_loop.h"
#include "simulation/model.h"
#include "simulation/power.h"

namespace limen::test {

Plan plan_for(std::string_view protocol, const DisplayProfile& profile, const std::string& file) {
  return {parse_protocol(json(protocol), file), profile, {}};
}

DisplayProfile crt_profile(const std::string& name, Size resolution) {
  const std::string stem = data_path("displays/" + name);
  return fit_profile(read_readings(stem + ".readings.csv"), {.name = name,
                                                             .resolution = resolution,
                                                             .width_cm = 30.0 * resolution.width / resolution.height,
                                                             .height_cm = 30,
                                                             .spectra = read_spectra(stem + ".spectra.csv")})
      .profile;
}

DisplayProfile spectral_profile(const std::string& stem, const std::string& cones) {
  return fit_profile(read_readings(stem + ".readings.csv"), {.resolution = {1920, 1080},
                                                             .width_cm = 160.0 / 3,
                                                             .height_cm = 30,
                                                             .cones = cones,
                                                             .spectra = read_spectra(stem + ".spectra.csv")})
      .profile;
}

Journal simulated_run(const Plan& plan, std::string_view model, std::uint64_t seed, const std::string& observer) {
  const Journal start{.session = {.run_id = observer,
                                  .observer = observer,
                                  .seed = seed,
                                  .model = json(model),
                                  .display = to_json(plan.profile()),
                                  .design = plan.design()}};
  Journal journal = start;
  MemorySink sink(journal);
  run_trials(plan, start, *make_model(json(model), "model.json", plan)->observer(seed), sink);
  return journal;
}

std::vector<Journal> panel_of(const Plan& plan, std::string_view model, int observers, int first_seed) {
  std::vector<Journal> journals(observers);
  for (int i = 0; i < observers; ++i) journals[i] = simulated_run(plan, model, first_seed + i, std::to_string(i));
  return journals;
}

Json power_of(const Plan& plan, const Json& model, std::vector<int> observers, int studies) {
  return report_json(
      estimate_power(plan, *make_model(model, "", plan), {std::move(observers), {1}, studies, 1, 0, false}));
}

double rms_of(const Json& rows, std::string_view column) {
  double squares = 0;
  for (const Json& row : rows.items()) squares += square(row[column].number());
  return std::sqrt(squares / count_of(rows));
}

std::string grating_protocol(std::string_view task, std::string_view procedure, std::string_view more) {
  return fmt::format(R"({{"stimulus": {{"type": "grating", "size_deg": 0.5, "masker": {{"axis": "cr1"}}}},
    "conditions": [{{"name": "none"}}, {{"name": "masked", "masker.contrast": 0.04}}], "task": {}, "procedure": {}{}{}}})",
                     task, procedure, more.empty() ? "" : ", ", more);
}

std::vector<NamedDesign> every_design() {
  const std::string judge = R"({"type": "psychometric", "threshold": 0.04, "lapse": 0.02, "false_alarm": 0.05})";
  std::vector<NamedDesign> designs{
      {"pest", grating_protocol(R"({"type": "2afc"})", R"({"type": "pest", "min_step": 0.25})", R"("repeats": 2)"),
       judge},
      {"fixed pest", grating_protocol(R"({"type": "yes_no"})", R"({"type": "pest", "fixed_trials": 30})"), judge},
      {"limits", grating_protocol(R"({"type": "pair"})", R"({"type": "limits", "step": 0.5, "series": 4})"), judge},
      {"up_down",
       grating_protocol(R"({"type": "2ifc"})", R"({"type": "up_down", "min_reversals": 6})", R"("order": "blocked")"),
       judge},
      {"quest_plus", grating_protocol(R"({"type": "2afc"})", R"({"type": "quest_plus", "trials": 25})"), judge},
      {"constant",
       grating_protocol(R"({"type": "2afc"})",
                        R"({"type": "constant", "levels": [0.02, 0.04, 0.08], "trials_per_level": 8})"),
       judge},
      {"joint", grating_protocol(R"({"type": "yes_no"})", R"({"type": "joint", "trials": 50})"), judge},
  };
  for (const char* method : {"dscqs", "dsis", "sscqe", "acr"}) {
    designs.push_back(
        {method,
         fmt::format(
             R"({{"stimulus": {{"type": "media", "psnr_frames": 1}}, "repeats": 3, "procedure": {{"type": "{}"}}, "vary": {{"luma_bits": [3, 6],
      "reference": [{{"type": "pink_noise", "width": 32, "height": 32, "duration_s": 3}}, {{"type": "pink_noise", "seed": 2, "width": 32, "height": 32, "duration_s": 3}}]}}}})",
             method),
         R"({"type": "rater", "default_quality": 60})"});
  }
  return designs;
}

}  // namespace limen::test
