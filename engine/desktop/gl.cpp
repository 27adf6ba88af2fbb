#include "engine/desktop/gl.h"

#include <array>

#include "core/embedded.h"
#include "core/error.h"

namespace limen {

const EmbeddedFiles& embedded_shaders();

namespace {

void attach(GLuint program, GLenum stage, const std::string& body) {
  const std::string source = "#version 330 core\n" + body;
  const char* text = source.c_str();
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = 0;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  std::array<char, 2000> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  glAttachShader(program, shader);
  glDeleteShader(shader);
  if (compiled == 0) fail("the graphics driver rejects a shader: {}", log.data());
}

void require_room_for(Size size) {
  if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
    fail("the graphics driver cannot hold a picture of {}x{} (OpenGL error {:#x}).", size.width, size.height, error);
  }
}

}  // namespace

Texture::Texture() {
  glGenTextures(1, &name_);
  bind(0);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Texture::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_2D, name_);
}

void Texture::upload(Size size, GLint format, GLenum channels, GLenum type, const void* pixels, int row_length) {
  bind(0);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, row_length);
  if (size == size_ && format == format_)
    return glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, channels, type, pixels);
  glTexImage2D(GL_TEXTURE_2D, 0, format, size.width, size.height, 0, channels, type, pixels);
  require_room_for(size);
  size_ = size;
  format_ = format;
}

TextureArray::TextureArray() {
  glGenTextures(1, &name_);
  bind(0);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 0);
}

void TextureArray::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_2D_ARRAY, name_);
}

void TextureArray::reserve(Size size, int layers, GLint format) {
  bind(0);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, format, size.width, size.height, layers, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
               nullptr);
  require_room_for(size);
  size_ = size;
}

void TextureArray::upload(int layer, GLenum channels, const std::uint32_t* pixels) {
  bind(0);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
  glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, layer, size_.width, size_.height, 1, channels, GL_UNSIGNED_INT, pixels);
}

TextureBuffer::TextureBuffer() {
  glGenTextures(1, &name_);
  glGenBuffers(1, &buffer_);
}

TextureBuffer::~TextureBuffer() {
  glDeleteTextures(1, &name_);
  glDeleteBuffers(1, &buffer_);
}

void TextureBuffer::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_BUFFER, name_);
}

void TextureBuffer::upload(std::span<const float> pairs) {
  glBindBuffer(GL_TEXTURE_BUFFER, buffer_);
  glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(pairs.size_bytes()), pairs.data(), GL_STATIC_DRAW);
  bind(0);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RG32F, buffer_);
}

Framebuffer::Framebuffer(Size size, int bits) {
  // The byte order of a window's own buffer, so that copying from here to there converts nothing.
  colour_.upload(size, bits > 8 ? GL_RGB10_A2 : GL_RGBA, GL_BGRA,
                 bits > 8 ? GL_UNSIGNED_INT_2_10_10_10_REV : GL_UNSIGNED_BYTE, nullptr);
  glGenFramebuffers(1, &name_);
  glBindFramebuffer(GL_FRAMEBUFFER, name_);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, colour_.name(), 0);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    fail("the graphics driver gives no {}-bit framebuffer.", bits);
}

RectList::RectList(int most) {
  corners_.reserve(6 * static_cast<std::size_t>(most));
  glGenBuffers(1, &buffer_);
}

RectList::~RectList() { glDeleteBuffers(1, &buffer_); }

void RectList::draw(std::span<const Rect> rects, Size viewport) {
  const auto corner = [&](int x, int y) {
    return std::array{static_cast<float>(2.0 * x / viewport.width - 1),
                      static_cast<float>(1 - 2.0 * y / viewport.height)};
  };
  corners_.clear();
  for (const Rect& rect : rects) {
    const auto [left, top] = corner(rect.x, rect.y);
    const auto [right, bottom] = corner(rect.right(), rect.bottom());
    corners_.insert(corners_.end(),
                    {{left, top}, {right, top}, {left, bottom}, {left, bottom}, {right, top}, {right, bottom}});
  }
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(std::span(corners_).size_bytes()), corners_.data(),
               GL_STREAM_DRAW);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners_.size()));
  glDisableVertexAttribArray(0);
}

Program::Program(std::string_view fragment_file, std::string_view defines) : name_(glCreateProgram()) {
  const EmbeddedFiles& files = embedded_shaders();
  attach(name_, GL_VERTEX_SHADER, std::string(files.at("viewport.vert")));
  attach(name_, GL_FRAGMENT_SHADER, fmt::format("{}\n{}{}", defines, files.at("common.glsl"), files.at(fragment_file)));
  glLinkProgram(name_);
  GLint linked = 0;
  glGetProgramiv(name_, GL_LINK_STATUS, &linked);
  if (linked == 0) fail("the graphics driver cannot link the shader {}.", fragment_file);
}

void Program::set(const char* uniform, Vector3 value) const {
  glUniform3f(find(uniform), static_cast<float>(value[0]), static_cast<float>(value[1]), static_cast<float>(value[2]));
}

void Program::set(const char* uniform, const Matrix3& value) const {
  std::array<float, 9> rows{};
  for (int i = 0; i < 9; ++i) rows[i] = static_cast<float>(value.rows[i / 3][i % 3]);
  glUniformMatrix3fv(find(uniform), 1, GL_TRUE, rows.data());
}

void Program::aim_at(Rect area, int target_height) const {
  glViewport(area.x, target_height - area.bottom(), area.width, area.height);
  set("top_left", area.x, target_height - area.y);
}

void Program::draw(Rect area, int target_height) const {
  aim_at(area, target_height);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void Program::draw(Rect area, int target_height, std::span<const Rect> parts, RectList& list) const {
  aim_at(area, target_height);
  set("is_listed", 1);
  list.draw(parts, area.size());
  set("is_listed", 0);
}

}  // namespace limen
