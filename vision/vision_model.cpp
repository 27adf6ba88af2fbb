#include "vision/vision_model.h"

#include "core/embedded.h"
#include "core/formats/json_io.h"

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
      {term("gain", "",
            "A factor that multiplies every visibility, for observers whose overall sensitivity is higher or lower.")
           .above(0, 100),
       &VisionModel::gain},
      {term("a_sensitivity", "1/contrast", "The scale factor of the luminance contrast sensitivity function (CSF).")
           .above(0, 100000),
       &VisionModel::a_sensitivity},
      {term("a_cutoff_cpd", "cy/deg",
            "The spatial frequency at which the high-frequency fall-off of the luminance CSF reaches 1/e.")
           .above(0, 1000),
       &VisionModel::a_cutoff_cpd},
      {term("a_inhibition_cpd", "cy/deg",
            "The spatial frequency at which the low-frequency attenuation of the luminance CSF is half complete.")
           .above(0, 100),
       &VisionModel::a_inhibition_cpd},
      {term("a_uniform_share", "",
            "The proportion of luminance sensitivity that remains at 0 cy/deg after the low-frequency attenuation.")
           .above(0, 1),
       &VisionModel::a_uniform_share},
      {term("a_dim_cd_m2", "cd/m²", "The mean luminance below which luminance contrast sensitivity falls, at 4 cy/deg.")
           .above(0, 100000),
       &VisionModel::a_dim_cd_m2},
      {term("a_dim_exponent", "", "The power of spatial frequency with which the luminance a_dim_cd_m2 increases.")
           .above(0, 5),
       &VisionModel::a_dim_exponent},
      {term("a_bright_cd_m2", "cd/m²",
            "The mean luminance above which luminance contrast sensitivity falls, at 0.9 cy/deg.")
           .above(0, 1e+07),
       &VisionModel::a_bright_cd_m2},
      {term(
           "a_luminance_exponent", "",
           "The exponent that sets how steeply luminance contrast sensitivity falls at low and at high mean luminance.")
           .above(0, 2),
       &VisionModel::a_luminance_exponent},
      {term("cr1_sensitivity", "1/contrast", "The scale factor of the red-green (Cr1) CSF.").above(0, 100000),
       &VisionModel::cr1_sensitivity},
      {term("cr1_cutoff_cpd", "cy/deg",
            "The spatial frequency at which the high-frequency fall-off of the red-green CSF reaches 1/e.")
           .above(0, 1000),
       &VisionModel::cr1_cutoff_cpd},
      {term("cr2_sensitivity", "1/contrast", "The scale factor of the blue-yellow (Cr2) CSF.").above(0, 100000),
       &VisionModel::cr2_sensitivity},
      {term("cr2_cutoff_cpd", "cy/deg",
            "The spatial frequency at which the high-frequency fall-off of the blue-yellow CSF reaches 1/e.")
           .above(0, 1000),
       &VisionModel::cr2_cutoff_cpd},
      {term("colour_inhibition_cpd", "cy/deg",
            "The spatial frequency at which the low-frequency attenuation of the Cr1 and Cr2 CSFs is half complete. No "
            "sensitivity remains at 0 cy/deg.")
           .above(0, 100),
       &VisionModel::colour_inhibition_cpd},
      {term("colour_dim_cd_m2", "cd/m²",
            "The mean luminance below which Cr1 and Cr2 contrast sensitivity falls, at 4 cy/deg.")
           .above(0, 100000),
       &VisionModel::colour_dim_cd_m2},
      {term("colour_dim_exponent", "",
            "The power of spatial frequency with which the luminance colour_dim_cd_m2 increases.")
           .above(0, 5),
       &VisionModel::colour_dim_exponent},
      {term("colour_bright_cd_m2", "cd/m²",
            "The mean luminance above which Cr1 and Cr2 contrast sensitivity falls, at 0.9 cy/deg.")
           .above(0, 1e+07),
       &VisionModel::colour_bright_cd_m2},
      {term("colour_luminance_exponent", "",
            "The exponent that sets how steeply Cr1 and Cr2 contrast sensitivity falls at low and at high mean "
            "luminance.")
           .above(0, 2),
       &VisionModel::colour_luminance_exponent},
      {term("cutoff_exponent", "",
            "The exponent that sets the steepness of the CSF's high-frequency fall-off, on all three colour axes.")
           .above(0, 4),
       &VisionModel::cutoff_exponent},
      {term("pooling_exponent", "",
            "The Minkowski exponent for pooling over positions and bands on the luminance axis (A), and for pooling "
            "over the three axes.")
           .within(1, 5),
       &VisionModel::pooling_exponent},
      {term("colour_pooling_exponent", "",
            "The Minkowski exponent for pooling over positions and bands within Cr1 or Cr2.")
           .within(1, 5),
       &VisionModel::colour_pooling_exponent},
      {term("window_deg", "deg",
            "The standard deviation of the Gaussian window for spatial summation on the A and Cr1 axes, in ring II.")
           .within(0.01, 30),
       &VisionModel::window_deg},
      {term("cr2_window_deg", "deg",
            "The standard deviation of the Gaussian window for spatial summation on the Cr2 axis, in ring II.")
           .within(0.01, 30),
       &VisionModel::cr2_window_deg},
      {term("window_ratio", "",
            "The size of each ring's summation window divided by that of the next lower-frequency ring.")
           .within(0.05, 2),
       &VisionModel::window_ratio},
      {term("masking_exponent", "",
            "The log-log slope of threshold against the contrast of a noise masker. On a pedestal, the slope is twice "
            "this value minus 1.")
           .within(0.5, 1),
       &VisionModel::masking_exponent},
      {term("noise_masking", "",
            "The weight of the masking energy within the target's band, for a masker that is uncorrelated with the "
            "target.")
           .within(0, 10000),
       &VisionModel::noise_masking},
      {term("pedestal_masking", "",
            "The weight of the masking energy within the target's band, for a masker that is in phase with the target "
            "(a pedestal).")
           .within(0, 10000),
       &VisionModel::pedestal_masking},
      {term("pedestal_facilitation", "",
            "The weight of a pedestal in the band's excitation, which produces the dip of the dipper function.")
           .within(0, 100),
       &VisionModel::pedestal_facilitation},
      {term("cross_band_masking", "",
            "The weight of the masking energy at other orientations and in the adjacent spatial-frequency rings.")
           .within(0, 10000),
       &VisionModel::cross_band_masking},
      {term("cross_band_facilitation", "",
            "The maximum increase in a band's gain that is caused by other orientations.")
           .within(0, 10),
       &VisionModel::cross_band_facilitation},
      {term("cr1_masking", "", "The weight of red-green (Cr1) energy in the masking of luminance.").within(0, 100),
       &VisionModel::cr1_masking, true},
      {term("cr2_masking", "", "The weight of blue-yellow (Cr2) energy in the masking of luminance.").within(0, 100),
       &VisionModel::cr2_masking, true},
      {term("colour_in_band", "",
            "The additional weight of chromatic energy that is in the same band as the luminance target.")
           .within(0, 100),
       &VisionModel::colour_in_band, true},
      {term("colour_ring_ratio", "",
            "The weight of chromatic masking in each luminance ring divided by its weight in the next lower-frequency "
            "ring.")
           .above(0, 10),
       &VisionModel::colour_ring_ratio, true},
      {term("colour_ceiling", "", "The maximum factor by which a chromatic masker can raise a luminance threshold.")
           .above(1, 100),
       &VisionModel::colour_ceiling, true},
      {term("cr1_facilitation", "",
            "The maximum increase in luminance gain that is caused by a red-green (Cr1) pattern.")
           .within(0, 10),
       &VisionModel::cr1_facilitation, true},
  };
  return terms;
}

}  // namespace limen
