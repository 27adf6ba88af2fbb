#pragma once

#include "calibration/colour_axes.h"
#include "core/parameter.h"

namespace limen {

/// The parameters of the visibility model. model_terms() says what each means, and docs/visibility.md has the
/// equations.
struct VisionModel {
  double gain;
  double a_sensitivity;
  double a_cutoff_cpd;
  double a_inhibition_cpd;
  double a_uniform_share;
  double a_dim_cd_m2;
  double a_dim_exponent;
  double a_bright_cd_m2;
  double a_luminance_exponent;
  double cr1_sensitivity;
  double cr1_cutoff_cpd;
  double cr2_sensitivity;
  double cr2_cutoff_cpd;
  double colour_inhibition_cpd;
  double colour_dim_cd_m2;
  double colour_dim_exponent;
  double colour_bright_cd_m2;
  double colour_luminance_exponent;
  double cutoff_exponent;
  double pooling_exponent;
  double colour_pooling_exponent;
  double window_deg;
  double cr2_window_deg;
  double window_ratio;
  double masking_exponent;
  double noise_masking;
  double pedestal_masking;
  double pedestal_facilitation;
  double cross_band_masking;
  double cross_band_facilitation;
  double cr1_masking;
  double cr2_masking;
  double colour_in_band;
  double colour_ring_ratio;
  double colour_ceiling;
  double cr1_facilitation;

  /// The contrast sensitivity function, without the oblique effect.
  double sensitivity(Axis axis, double frequency_cpd, double luminance_cd_m2) const;
  /// The contrast sensitivity function without its fall at low frequencies, and without the oblique effect.
  double low_pass_sensitivity(Axis axis, double frequency_cpd, double luminance_cd_m2) const;
  /// The part of both that depends on the luminance.
  double luminance_factor(Axis axis, double frequency_cpd, double luminance_cd_m2) const;

  double pooling_exponent_of(int axis) const { return axis == 0 ? pooling_exponent : colour_pooling_exponent; }
  bool has_colour_terms() const { return cr1_masking > 0 || cr2_masking > 0 || cr1_facilitation > 0; }
  VisionModel without_colour_terms() const;
};

struct ModelTerm {
  /// Its default is the standard model's value.
  Parameter declared;
  double VisionModel::*member;
  /// It is one of those by which colour acts on luminance, which no public data could fit.
  bool is_colour_term = false;
};

const std::vector<ModelTerm>& model_terms();

}  // namespace limen
