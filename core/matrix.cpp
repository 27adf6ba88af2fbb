#include "core/matrix.h"

#include <cmath>

namespace limen {
namespace {

Vector3 cross(Vector3 a, Vector3 b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace

double Matrix3::determinant() const { return dot(rows[0], cross(rows[1], rows[2])); }

bool Matrix3::invertible() const {
  double largest = 1;  // Hadamard's bound on the determinant.
  for (int j = 0; j < 3; ++j) largest *= std::sqrt(dot(column(j), column(j)));
  return std::abs(determinant()) > 1e-6 * largest;
}

Matrix3 Matrix3::inverse() const {
  const double k = 1 / determinant();
  return from_columns(k * cross(rows[1], rows[2]), k * cross(rows[2], rows[0]), k * cross(rows[0], rows[1]));
}

}  // namespace limen
