#pragma once

#include "prediction/pictures/shown_picture.h"
#include "reports/report.h"
#include "vision/model_file.h"

namespace limen {

/// The names of the pictures that write_quantised_pictures() makes.
inline constexpr std::array<const char*, 2> kQuantisedPictures{"quantised.png", "quantised-without-colour.png"};

/// Quantises a picture with the model's colour terms and without them, and writes each result and the maps of its
/// steps.
Report write_quantised_pictures(const ShownPicture& picture, const DisplayAtDistance& display, const ModelFile& model,
                                double multiple, const std::string& folder);

}  // namespace limen
