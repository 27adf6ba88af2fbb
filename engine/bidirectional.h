#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace limen {

/// Letters of one direction and one script, in reading order, which can be shaped together.
struct TextRun {
  std::u32string letters;
  /// An ISO 15924 tag.
  const char* script;
  bool right_to_left;
};

/// A paragraph under the Unicode bidirectional algorithm (UAX #9). Its first letter that has a direction sets its own.
class Paragraph {
 public:
  explicit Paragraph(std::u32string letters);

  const std::u32string& letters() const { return letters_; }
  /// The runs of the line that holds the letters from `begin` to before `end`, from left to right.
  std::vector<TextRun> line(std::size_t begin, std::size_t end) const;

 private:
  std::u32string letters_;
  std::vector<std::uint32_t> types_;
  std::vector<signed char> levels_;
  std::uint32_t direction_;
};

/// True for the marks, embeddings, overrides and isolates, which steer the direction and are not drawn.
bool is_direction_control(char32_t letter);

}  // namespace limen
