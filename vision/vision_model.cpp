#include "vision/vision_model.h"

#include "core/embedded.h"
#include "core/json_io.h"

namespace limen {

const EmbeddedFiles& embedded_vision_parameters();

double VisionModel::luminance_factor(Axis axis, double frequency_cpd, double luminance_cd_m2) const {
  const bool is_a = axis == Axis::kA;
  const double dim_cd_m2 = (is_a ? a_dim_cd_m2 : colour_dim_cd_m2) *
                           std::pow(frequency_cpd / 4, is_a ? a_dim_exponent : colour_dim_exponent);
  const double bright_cd_m2 = (is_a ? a_bright_cd_m2 : colour_bright_cd_m2) * (frequency_cpd + 0.1);
  return std::pow((1 + dim_cd_m2 / luminance_cd_m2) * (1 + luminance_cd_m2 / bright_cd_m2),
                  -(is_a ? a_luminance_exponent : colour_luminance_exponent));
}

double VisionModel::low_pass_sensitivity(Axis axis, double frequency_cpd, double luminance_cd_m2) const {
  const Vector3 scales(a_sensitivity, cr1_sensitivity, cr2_sensitivity);
  const Vector3 cutoffs_cpd(a_cutoff_cpd, cr1_cutoff_cpd, cr2_cutoff_cpd);
  const auto i = static_cast<int>(axis);
  return scales[i] * std::exp(-std::pow(frequency_cpd / cutoffs_cpd[i], cutoff_exponent)) *
         luminance_factor(axis, frequency_cpd, luminance_cd_m2);
}

double VisionModel::sensitivity(Axis axis, double frequency_cpd, double luminance_cd_m2) const {
  const bool is_a = axis == Axis::kA;
  const double ratio = square(frequency_cpd / (is_a ? a_inhibition_cpd : colour_inhibition_cpd));
  return low_pass_sensitivity(axis, frequency_cpd, luminance_cd_m2) * ((is_a ? a_uniform_share : 0) + ratio) /
         (1 + ratio);
}

VisionModel VisionModel::without_colour_terms() const {
  VisionModel plain = *this;
  plain.cr1_masking = plain.cr2_masking = plain.cr1_facilitation = 0;
  return plain;
}

const std::vector<ModelTerm>& model_terms() {
  static const Json standard = parse_json(embedded_vision_parameters().at("standard.json"), "standard.json");
  const auto term = [](const char* name, const char* unit, const char* help) {
    return Parameter::number(name, standard.at(name), unit, help);
  };
  static const std::vector<ModelTerm> terms{
      {term("gain", "", "Multiplies every visibility, for observers who are more or less sensitive throughout.")
           .above(0, 100),
       &VisionModel::gain},
      {term("a_sensitivity", "1/contrast", "The scale of luminance sensitivity.").above(0, 100000),
       &VisionModel::a_sensitivity},
      {term("a_cutoff_cpd", "cy/deg", "Where its high-frequency fall has reached 1/e.").above(0, 1000),
       &VisionModel::a_cutoff_cpd},
      {term("a_inhibition_cpd", "cy/deg", "Where its low-frequency fall is half done.").above(0, 100),
       &VisionModel::a_inhibition_cpd},
      {term("a_uniform_share", "", "What that fall leaves at 0 cy/deg.").above(0, 1), &VisionModel::a_uniform_share},
      {term("a_dim_cd_m2", "cd/m²", "The luminance below which it falls, at 4 cy/deg.").above(0, 100000),
       &VisionModel::a_dim_cd_m2},
      {term("a_dim_exponent", "", "That luminance rises as this power of the frequency.").above(0, 5),
       &VisionModel::a_dim_exponent},
      {term("a_bright_cd_m2", "cd/m²", "The luminance above which it falls, at 0.9 cy/deg.").above(0, 1e+07),
       &VisionModel::a_bright_cd_m2},
      {term("a_luminance_exponent", "", "The steepness of those two falls.").above(0, 2),
       &VisionModel::a_luminance_exponent},
      {term("cr1_sensitivity", "1/contrast", "The scale of red-green sensitivity.").above(0, 100000),
       &VisionModel::cr1_sensitivity},
      {term("cr1_cutoff_cpd", "cy/deg", "Where its high-frequency fall has reached 1/e.").above(0, 1000),
       &VisionModel::cr1_cutoff_cpd},
      {term("cr2_sensitivity", "1/contrast", "The scale of blue-yellow sensitivity.").above(0, 100000),
       &VisionModel::cr2_sensitivity},
      {term("cr2_cutoff_cpd", "cy/deg", "Where its high-frequency fall has reached 1/e.").above(0, 1000),
       &VisionModel::cr2_cutoff_cpd},
      {term("colour_inhibition_cpd", "cy/deg", "As a_inhibition_cpd, for Cr1 and Cr2. Nothing is left at 0 cy/deg.")
           .above(0, 100),
       &VisionModel::colour_inhibition_cpd},
      {term("colour_dim_cd_m2", "cd/m²", "As a_dim_cd_m2, for Cr1 and Cr2.").above(0, 100000),
       &VisionModel::colour_dim_cd_m2},
      {term("colour_dim_exponent", "", "As a_dim_exponent, for Cr1 and Cr2.").above(0, 5),
       &VisionModel::colour_dim_exponent},
      {term("colour_bright_cd_m2", "cd/m²", "As a_bright_cd_m2, for Cr1 and Cr2.").above(0, 1e+07),
       &VisionModel::colour_bright_cd_m2},
      {term("colour_luminance_exponent", "", "As a_luminance_exponent, for Cr1 and Cr2.").above(0, 2),
       &VisionModel::colour_luminance_exponent},
      {term("cutoff_exponent", "", "The steepness of the high-frequency fall, on all axes.").above(0, 4),
       &VisionModel::cutoff_exponent},
      {term("pooling_exponent", "", "Of the Minkowski sum over the places and bands of A, and over the axes.")
           .within(1, 5),
       &VisionModel::pooling_exponent},
      {term("colour_pooling_exponent", "", "Of that over the places and bands of Cr1 or Cr2.").within(1, 5),
       &VisionModel::colour_pooling_exponent},
      {term("window_deg", "deg", "The sigma of the window that A and Cr1 are summed over, in ring II.")
           .within(0.01, 30),
       &VisionModel::window_deg},
      {term("cr2_window_deg", "deg", "The same for Cr2.").within(0.01, 30), &VisionModel::cr2_window_deg},
      {term("window_ratio", "", "Each ring's window over that of the ring below.").within(0.05, 2),
       &VisionModel::window_ratio},
      {term("masking_exponent", "", "The log-log slope of thresholds in noise. On a pedestal it is twice this, less 1.")
           .within(0.5, 1),
       &VisionModel::masking_exponent},
      {term("noise_masking", "", "The weight of a band's own energy, for a masker that is unrelated to the target.")
           .within(0, 10000),
       &VisionModel::noise_masking},
      {term("pedestal_masking", "", "The same for one that is in phase with the target.").within(0, 10000),
       &VisionModel::pedestal_masking},
      {term("pedestal_facilitation", "", "The weight of such a pedestal in the band's excitation, which makes the dip.")
           .within(0, 100),
       &VisionModel::pedestal_facilitation},
      {term("cross_band_masking", "", "The weight of the energy at other orientations and in the adjacent rings.")
           .within(0, 10000),
       &VisionModel::cross_band_masking},
      {term("cross_band_facilitation", "", "The most that other orientations add to a band's gain.").within(0, 10),
       &VisionModel::cross_band_facilitation},
      {term("cr1_masking", "", "The weight of Cr1's energy in masking luminance.").within(0, 100),
       &VisionModel::cr1_masking, true},
      {term("cr2_masking", "", "The same for Cr2.").within(0, 100), &VisionModel::cr2_masking, true},
      {term("colour_in_band", "", "The extra weight of colour that is in the target's own band.").within(0, 100),
       &VisionModel::colour_in_band, true},
      {term("colour_ring_ratio", "", "Colour's weight in each ring of luminance, over that in the ring below.")
           .above(0, 10),
       &VisionModel::colour_ring_ratio, true},
      {term("colour_ceiling", "", "The factor that masking by the strongest colour tends to.").above(1, 100),
       &VisionModel::colour_ceiling, true},
      {term("cr1_facilitation", "", "The most that a Cr1 pattern adds to the gain of luminance.").within(0, 10),
       &VisionModel::cr1_facilitation, true},
  };
  return terms;
}

}  // namespace limen
