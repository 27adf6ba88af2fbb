#pragma once

#include "core/settings.h"
#include "vision/vision_model.h"

namespace limen {

/// The `type` of the visibility model's files, and what stands for the built-in parameters in place of a path.
inline constexpr std::string_view kStandardModel = "standard";

/// The keys of such a file. They include those of the simulated observer that it can be.
const Parameters& model_file_parameters();

/// A model's description from a path, or from "standard" if no file has that name.
Json read_model_description(const std::string& path);

/// The visibility model's parameters, with where they came from.
struct ModelFile {
  VisionModel values;
  /// With the defaults filled in.
  Settings settings;

  explicit ModelFile(Settings read);
  static ModelFile standard() { return ModelFile(Settings(model_file_parameters(), {}, {})); }
  /// Refuses a model of another type.
  static ModelFile load(const std::string& path);

  /// The parameters that a fit has determined.
  std::vector<std::string> fitted() const;
  /// The colour terms that are in use, and that no fit has determined.
  std::vector<std::string> unfitted_colour_terms() const;
  /// What a reader of its results must be told. `met_colour` is whether its colour terms had a part in them.
  std::vector<std::string> warnings(bool met_colour) const;
};

}  // namespace limen
