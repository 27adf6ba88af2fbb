#pragma once

#include "stimuli/media/frames/clip.h"
#include "stimuli/media/ssim.h"

namespace limen {

struct Psnr {
  /// Y', Cb and Cr: 10 log10((2^bits - 1)² / MSE), from the mean squared error over all frames, with the reference's
  /// bits. Infinite when equal.
  Vector3 db;
  /// Of the reference.
  int frames = 0;
  /// The two were not Y'CbCr of one subsampling and range, so both were converted to the reference's matrix at 4:4:4.
  bool converted = false;
};

enum class FramePairing {
  kByTime,     ///< Each frame of the reference meets the frame of the test that is up at its middle.
  kOneForOne,  ///< Times are of no account.
};

/// Compares up to `most_frames` frames of two clips of one size. `ssim` is given the same pairs of frames.
Psnr measure_psnr(Clip& reference, Clip& test, int most_frames, FramePairing pairing = FramePairing::kByTime,
                  Ssim* ssim = nullptr);

}  // namespace limen
