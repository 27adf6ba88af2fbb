#pragma once

#include "stimuli/media/clip.h"

namespace limen {

struct Psnr {
  /// Y', Cb and Cr: 10 log10((2^bits - 1)² / MSE), from the mean squared error over all frames. Infinite when equal.
  Vector3 db;
  int frames = 0;
  /// The two were not Y'CbCr of one format, so both were converted to the reference's matrix at 4:4:4.
  bool converted = false;
};

/// Compares up to `most_frames` frames of two clips of one size.
Psnr measure_psnr(Clip& reference, Clip& test, int most_frames);

/// What stops two clips from being compared or shown as a pair: size, length or rate. Empty when nothing does.
std::string mismatch_between(const ClipInfo& reference, const ClipInfo& test);

}  // namespace limen
