#pragma once

#include <array>

namespace limen {

struct Vector3 {
  std::array<double, 3> values{};

  constexpr Vector3() = default;
  constexpr Vector3(double a, double b, double c) : values{a, b, c} {}
  constexpr double& operator[](int i) { return values[i]; }
  constexpr double operator[](int i) const { return values[i]; }
  bool operator==(const Vector3&) const = default;
};

constexpr Vector3 operator+(Vector3 a, Vector3 b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
constexpr Vector3 operator-(Vector3 a, Vector3 b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
constexpr Vector3 operator*(double k, Vector3 a) { return {k * a[0], k * a[1], k * a[2]}; }
constexpr double dot(Vector3 a, Vector3 b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// Matrices are named for what they give and take, `xyz_from_guns`, so that a wrong product reads wrong.
struct Matrix3 {
  std::array<Vector3, 3> rows{};

  constexpr Matrix3() = default;
  constexpr Matrix3(Vector3 a, Vector3 b, Vector3 c) : rows{a, b, c} {}
  static constexpr Matrix3 diagonal(Vector3 d) { return {{d[0], 0, 0}, {0, d[1], 0}, {0, 0, d[2]}}; }
  static constexpr Matrix3 identity() { return diagonal({1, 1, 1}); }
  static constexpr Matrix3 from_columns(Vector3 a, Vector3 b, Vector3 c) {
    return {{a[0], b[0], c[0]}, {a[1], b[1], c[1]}, {a[2], b[2], c[2]}};
  }

  constexpr Vector3 column(int j) const { return {rows[0][j], rows[1][j], rows[2][j]}; }
  constexpr Vector3 operator*(Vector3 v) const { return {dot(rows[0], v), dot(rows[1], v), dot(rows[2], v)}; }
  constexpr Matrix3 operator*(const Matrix3& m) const {
    return from_columns(*this * m.column(0), *this * m.column(1), *this * m.column(2));
  }

  bool operator==(const Matrix3&) const = default;
  double determinant() const;
  /// False when the columns are so nearly dependent that an inverse would be noise.
  bool invertible() const;
  Matrix3 inverse() const;
};

}  // namespace limen
