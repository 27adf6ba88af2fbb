#pragma once

// Owners for OpenGL's objects. Only the engine's own source files include this.
#include <GL/glew.h>

#include <array>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "core/image.h"
#include "core/matrix.h"

namespace limen {

class Texture {
 public:
  Texture();
  Texture(Texture&& other) noexcept
      : name_(std::exchange(other.name_, 0)), size_(other.size_), format_(other.format_) {}
  Texture& operator=(Texture&&) = delete;
  ~Texture() { glDeleteTextures(1, &name_); }

  /// Storage is made anew only when the size or the format changes. Null `pixels` leaves it unfilled.
  void upload(Size size, GLint format, GLenum channels, GLenum type, const void* pixels, int row_length = 0);
  void bind(int unit) const;
  GLuint name() const { return name_; }
  Size size() const { return size_; }

 private:
  GLuint name_ = 0;
  Size size_;
  GLint format_ = 0;
};

/// Layers of 32-bit unsigned integers, all of one size and format.
class TextureArray {
 public:
  TextureArray();
  TextureArray(const TextureArray&) = delete;
  TextureArray& operator=(const TextureArray&) = delete;
  ~TextureArray() { glDeleteTextures(1, &name_); }

  /// Makes the storage anew, unfilled.
  void reserve(Size size, int layers, GLint format);
  void upload(int layer, GLenum channels, const std::uint32_t* pixels);
  void bind(int unit) const;

 private:
  GLuint name_ = 0;
  Size size_;
};

/// A row of pairs of floats. A software renderer fetches from it for less than from a Texture. OpenGL promises room
/// for 65,536 pairs.
class TextureBuffer {
 public:
  TextureBuffer();
  TextureBuffer(const TextureBuffer&) = delete;
  TextureBuffer& operator=(const TextureBuffer&) = delete;
  ~TextureBuffer();

  void upload(std::span<const float> pairs);
  void bind(int unit) const;

 private:
  GLuint name_ = 0;
  GLuint buffer_ = 0;
};

/// A colour buffer to draw into.
class Framebuffer {
 public:
  Framebuffer(Size size, int bits);
  Framebuffer(const Framebuffer&) = delete;
  Framebuffer& operator=(const Framebuffer&) = delete;
  ~Framebuffer() { glDeleteFramebuffers(1, &name_); }

  GLuint name() const { return name_; }

 private:
  Texture colour_;
  GLuint name_ = 0;
};

/// Rectangles of whole pixels, for a program to shade.
class RectList {
 public:
  /// Makes a list with room for `most` rectangles.
  explicit RectList(int most);
  RectList(const RectList&) = delete;
  RectList& operator=(const RectList&) = delete;
  ~RectList();

  /// `rects` are measured from the top left of a viewport of this size.
  void draw(std::span<const Rect> rects, Size viewport);

 private:
  GLuint buffer_ = 0;
  std::vector<std::array<float, 2>> corners_;
};

/// A fragment shader from engine/shaders, run over the viewport or over parts of it.
class Program {
 public:
  /// `defines` go before the source.
  explicit Program(std::string_view fragment_file, std::string_view defines = "");
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() { glDeleteProgram(name_); }

  void use() const { glUseProgram(name_); }
  // The setters act on the program in use.
  void set(const char* uniform, int value) const { glUniform1i(find(uniform), value); }
  void set(const char* uniform, std::uint32_t value) const { glUniform1ui(find(uniform), value); }
  void set(const char* uniform, double value) const { glUniform1f(find(uniform), static_cast<float>(value)); }
  void set(const char* uniform, double x, double y) const {
    glUniform2f(find(uniform), static_cast<float>(x), static_cast<float>(y));
  }
  void set(const char* uniform, Vector3 value) const;
  void set(const char* uniform, const Matrix3& value) const;
  void set(const char* uniform, std::span<const std::array<float, 2>> values) const {
    glUniform2fv(find(uniform), static_cast<GLsizei>(values.size()), values.front().data());
  }
  void set(const char* uniform, std::span<const std::array<float, 3>> values) const {
    glUniform3fv(find(uniform), static_cast<GLsizei>(values.size()), values.front().data());
  }
  /// Shades `area` of a target that is `target_height` pixels high.
  void draw(Rect area, int target_height) const;
  /// Shades only these parts of it, which are measured from its top left.
  void draw(Rect area, int target_height, std::span<const Rect> parts, RectList& list) const;

 private:
  void aim_at(Rect area, int target_height) const;
  GLint find(const char* uniform) const { return glGetUniformLocation(name_, uniform); }

  GLuint name_;
};

}  // namespace limen
