#include "vision/spectrum.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>

namespace limen {
namespace {

/// Rows are moved between the two passes this many at a time, so that each cache line is fetched once.
constexpr int kRowBlock = 16;

/// Lines of samples that all have FFTW's alignment, so that one plan serves every line.
template <typename Sample>
class AlignedLines {
 public:
  // The odd number of cache lines keeps the lines from sharing cache sets.
  AlignedLines(int lines, int length)
      : stride_(((length * sizeof(Sample) + 63) / 64 | 1) * 64 / sizeof(Sample)),
        data_(static_cast<Sample*>(fftwf_malloc(lines * stride_ * sizeof(Sample))), fftwf_free) {
    if (!data_) throw std::bad_alloc();
  }
  Sample* operator[](int line) const { return data_.get() + line * stride_; }

 private:
  std::size_t stride_;
  std::unique_ptr<Sample, void (*)(void*)> data_;
};

fftwf_complex* raw(Complex* samples) { return reinterpret_cast<fftwf_complex*>(samples); }

/// FFTW's planner is not thread-safe.
std::mutex planner_mutex;

struct PlanDeleter {
  void operator()(fftwf_plan plan) const {
    const std::scoped_lock lock(planner_mutex);
    fftwf_destroy_plan(plan);
  }
};
using Plan = std::unique_ptr<fftwf_plan_s, PlanDeleter>;

/// FFTW's own plans for two dimensions are up to five times slower, unless they are chosen by timing.
ComplexImage transformed_and_transposed(ComplexImage input, const Plan& along_rows, const Plan& along_columns) {
  const auto [width, height] = input.size();
  const AlignedLines<Complex> lines(kRowBlock, std::max(width, height));
  for (int y = 0; y < height; ++y) {
    Complex* row = input.row(y);
    if (std::all_of(row, row + width, [](Complex term) { return term == Complex(); })) continue;
    std::copy_n(row, width, lines[0]);
    fftwf_execute_dft(along_rows.get(), raw(lines[0]), raw(row));
  }
  ComplexImage output = ComplexImage::unfilled({height, width});
  for (int left = 0; left < width; left += kRowBlock) {
    const int count = std::min(kRowBlock, width - left);
    for (int y = 0; y < height; ++y) {
      const Complex* row = input.row(y) + left;
      // The rows are too far apart for the processor to foresee.
      const Complex* ahead = input.row(std::min(y + 8, height - 1)) + left;
      __builtin_prefetch(ahead);
      __builtin_prefetch(ahead + count / 2);
      for (int i = 0; i < count; ++i) lines[i][y] = row[i];
    }
    for (int i = 0; i < count; ++i) fftwf_execute_dft(along_columns.get(), raw(lines[i]), raw(output.row(left + i)));
  }
  return output;
}

int mirrored(int position, int length) {
  const int phase = ((position % (2 * length)) + 2 * length) % (2 * length);
  return phase < length ? phase : 2 * length - 1 - phase;
}

}  // namespace

FrequencyFilter::FrequencyFilter(Size size, double highest_fx, const std::function<double(double, double)>& gain) {
  const int columns = static_cast<int>(std::min(0.5, highest_fx) * size.width) + 1;
  gains_ = make_image({size.height, columns}, [&](int ky, int kx) {
    const int rows_down = 2 * ky <= size.height ? ky : ky - size.height;
    // The scale undoes the unnormalised transforms.
    return gain(static_cast<double>(kx) / size.width, -static_cast<double>(rows_down) / size.height) /
           static_cast<double>(size.area());
  });
}

struct PictureSpectrum::Parts {
  Size size;
  int columns;
  /// A line for each horizontal frequency.
  AlignedLines<Complex> spectrum;
  Plan column_backward;
  Plan row_backward;

  explicit Parts(Size picture) : size(picture), columns(size.width / 2 + 1), spectrum(columns, size.height) {
    const AlignedLines<float> real(1, size.width);
    const AlignedLines<Complex> line(1, std::max(columns, size.height));
    const std::scoped_lock lock(planner_mutex);
    column_backward.reset(fftwf_plan_dft_1d(size.height, raw(line[0]), raw(spectrum[0]), FFTW_BACKWARD, FFTW_ESTIMATE));
    row_backward.reset(fftwf_plan_dft_c2r_1d(size.width, raw(line[0]), real[0], FFTW_ESTIMATE));
  }
};

PictureSpectrum::PictureSpectrum(Size size) : parts_(std::make_unique<Parts>(size)) {
  for (int kx = 0; kx < parts_->columns; ++kx) std::fill_n(column(kx), size.height, Complex());
}

PictureSpectrum::PictureSpectrum(const Image& picture) : parts_(std::make_unique<Parts>(picture.size())) {
  const Size size = picture.size();
  const int columns = parts_->columns;
  const AlignedLines<Complex>& spectrum = parts_->spectrum;
  const AlignedLines<float> real(1, size.width);
  const AlignedLines<Complex> rows(kRowBlock, columns);
  const AlignedLines<Complex> column(1, size.height);
  Plan row_forward;
  Plan column_forward;
  {
    const std::scoped_lock lock(planner_mutex);
    row_forward.reset(fftwf_plan_dft_r2c_1d(size.width, real[0], raw(rows[0]), FFTW_ESTIMATE));
    column_forward.reset(fftwf_plan_dft_1d(size.height, raw(column[0]), raw(spectrum[0]), FFTW_FORWARD, FFTW_ESTIMATE));
  }
  for (int top = 0; top < size.height; top += kRowBlock) {
    const int count = std::min(kRowBlock, size.height - top);
    for (int i = 0; i < count; ++i) {
      std::copy_n(picture.row(top + i), size.width, real[0]);
      fftwf_execute_dft_r2c(row_forward.get(), real[0], raw(rows[i]));
    }
    for (int kx = 0; kx < columns; ++kx) {
      for (int i = 0; i < count; ++i) spectrum[kx][top + i] = rows[i][kx];
    }
  }
  for (int kx = 0; kx < columns; ++kx) {
    std::copy_n(spectrum[kx], size.height, column[0]);
    fftwf_execute_dft(column_forward.get(), raw(column[0]), raw(spectrum[kx]));
  }
}

PictureSpectrum::~PictureSpectrum() = default;

const Complex* PictureSpectrum::column(int kx) const { return parts_->spectrum[kx]; }
Complex* PictureSpectrum::column(int kx) { return parts_->spectrum[kx]; }

Image PictureSpectrum::filtered(const FrequencyFilter& filter) const {
  Image result(parts_->size);
  filter_into(filter, result);
  return result;
}

void PictureSpectrum::filter_into(const FrequencyFilter& filter, Image& result) const {
  const Size size = parts_->size;
  const int passed = filter.gains().height();
  const AlignedLines<Complex> halfway(passed, size.height);
  const AlignedLines<Complex> column(1, size.height);
  for (int kx = 0; kx < passed; ++kx) {
    const auto* in = reinterpret_cast<const float*>(parts_->spectrum[kx]);
    auto* out = reinterpret_cast<float*>(column[0]);
    const float* gains = filter.gains().row(kx);
    for (std::ptrdiff_t ky = 0; ky < size.height; ++ky) {
      out[2 * ky] = in[2 * ky] * gains[ky];
      out[2 * ky + 1] = in[2 * ky + 1] * gains[ky];
    }
    fftwf_execute_dft(parts_->column_backward.get(), raw(column[0]), raw(halfway[kx]));
  }
  const AlignedLines<Complex> rows(kRowBlock, parts_->columns);
  const AlignedLines<float> real(1, size.width);
  for (int top = 0; top < size.height; top += kRowBlock) {
    const int count = std::min(kRowBlock, size.height - top);
    for (int kx = 0; kx < passed; ++kx) {
      for (int i = 0; i < count; ++i) rows[i][kx] = halfway[kx][top + i];
    }
    for (int i = 0; i < count; ++i) {
      std::fill(rows[i] + passed, rows[i] + parts_->columns, Complex());
      fftwf_execute_dft_c2r(parts_->row_backward.get(), raw(rows[i]), real[0]);
      std::copy_n(real[0], size.width, result.row(top + i));
    }
  }
}

struct ComplexTransform::Plans {
  Plan row_forward;
  Plan column_forward;
  Plan row_backward;
  Plan column_backward;
};

ComplexTransform::ComplexTransform(Size size) {
  const AlignedLines<Complex> lines(2, std::max(size.width, size.height));
  const auto plan = [&](int length, int sign) {
    const std::scoped_lock lock(planner_mutex);
    return Plan(fftwf_plan_dft_1d(length, raw(lines[0]), raw(lines[1]), sign, FFTW_ESTIMATE));
  };
  plans_ = std::make_shared<const Plans>(Plans{plan(size.width, FFTW_FORWARD), plan(size.height, FFTW_FORWARD),
                                               plan(size.width, FFTW_BACKWARD), plan(size.height, FFTW_BACKWARD)});
}

ComplexImage ComplexTransform::forward(ComplexImage picture) const {
  return transformed_and_transposed(std::move(picture), plans_->row_forward, plans_->column_forward);
}

ComplexImage ComplexTransform::backward(ComplexImage spectrum) const {
  return transformed_and_transposed(std::move(spectrum), plans_->column_backward, plans_->row_backward);
}

int fast_fft_length(int length) {
  for (length += length % 2;; length += 2) {
    int rest = length;
    for (const int prime : {2, 3, 5}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

Image mirrored_canvas(const Image& picture, Size size) {
  const int left = picture.width() / 2 - size.width / 2;
  const int top = picture.height() / 2 - size.height / 2;
  return make_image(size, [&](int x, int y) {
    return picture.at(mirrored(left + x, picture.width()), mirrored(top + y, picture.height()));
  });
}

}  // namespace limen
