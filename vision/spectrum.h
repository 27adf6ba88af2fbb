#pragma once

#include <complex>
#include <functional>
#include <memory>

#include "core/image.h"

namespace limen {

using Complex = std::complex<float>;
using ComplexImage = Raster<Complex>;

/// std::norm() takes a square root first.
inline float power_of(Complex z) { return z.real() * z.real() + z.imag() * z.imag(); }

/// The gain of a zero-phase filter at each frequency of one picture size. Only the columns of the spectrum that it
/// passes are stored, and only they are transformed back, which is most of the speed.
class FrequencyFilter {
 public:
  /// `gain(fx, fy)` takes cycles a pixel, with y upward, and is zero beyond `highest_fx`.
  FrequencyFilter(Size size, double highest_fx, const std::function<double(double, double)>& gain);

  /// Row k holds the gains for horizontal frequency k.
  const Image& gains() const { return gains_; }
  std::size_t bytes() const { return gains_.bytes(); }

 private:
  Image gains_;
};

/// The Fourier transform of one channel. The picture is treated as periodic. Plans are chosen without timing, so the
/// results have the same bits on every run.
class PictureSpectrum {
 public:
  explicit PictureSpectrum(const Image& picture);
  /// Makes the spectrum of a picture of zeros.
  explicit PictureSpectrum(Size size);
  ~PictureSpectrum();

  /// The terms of one horizontal frequency, from 0 to half the width. They are sums over the pixels, not means.
  const Complex* column(int kx) const;
  Complex* column(int kx);

  Image filtered(const FrequencyFilter& filter) const;
  /// Filters the picture into an image that already exists.
  void filter_into(const FrequencyFilter& filter, Image& result) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Fourier transforms of complex pictures of one size, whose sides are even, without scaling. A spectrum has a row for
/// each horizontal frequency. Threads may share it.
class ComplexTransform {
 public:
  explicit ComplexTransform(Size size);

  ComplexImage forward(ComplexImage picture) const;
  ComplexImage backward(ComplexImage spectrum) const;

 private:
  struct Plans;
  std::shared_ptr<const Plans> plans_;
};

/// The least length from `length` up that is even and has no prime factor above 5.
int fast_fft_length(int length);

/// `size` pixels around the picture's centre, with the picture mirrored where it ends. Mirroring puts no step at the
/// edges, so that a filter's wrap-around stays far from the middle.
Image mirrored_canvas(const Image& picture, Size size);

}  // namespace limen
