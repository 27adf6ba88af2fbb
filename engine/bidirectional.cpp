#include "engine/bidirectional.h"

#include <fribidi.h>

#include <array>
#include <map>
#include <new>
#include <numeric>
#include <string_view>

#include "core/numbers.h"

namespace limen {
namespace {

/// The scripts whose letters must be shaped, by their first and last code points.
struct Script {
  char32_t first;
  char32_t last;
  const char* tag;
};

constexpr std::array<Script, 18> kShapedScripts{{
    {0x590, 0x5FF, "Hebr"},
    {0x600, 0x6FF, "Arab"},
    {0x700, 0x74F, "Syrc"},
    {0x750, 0x77F, "Arab"},
    {0x780, 0x7BF, "Thaa"},
    {0x7C0, 0x7FF, "Nkoo"},
    {0x8A0, 0x8FF, "Arab"},
    {0x900, 0x97F, "Deva"},
    {0x980, 0x9FF, "Beng"},
    {0xA00, 0xA7F, "Guru"},
    {0xA80, 0xAFF, "Gujr"},
    {0xB80, 0xBFF, "Taml"},
    {0xC00, 0xC7F, "Telu"},
    {0xC80, 0xCFF, "Knda"},
    {0xD00, 0xD7F, "Mlym"},
    {0xE00, 0xE7F, "Thai"},
    {0x1000, 0x109F, "Mymr"},
    {0x1780, 0x17FF, "Khmr"},
}};

/// Any other letter goes with the script before it.
const char* script_of(char32_t letter, const char* before) {
  for (const Script& script : kShapedScripts) {
    if (letter >= script.first && letter <= script.last) return script.tag;
  }
  return before;
}

}  // namespace

bool is_direction_control(char32_t letter) {
  return letter == 0x61C || letter == 0x200E || letter == 0x200F || (letter >= 0x202A && letter <= 0x202E) ||
         (letter >= 0x2066 && letter <= 0x2069);
}

Paragraph::Paragraph(std::u32string letters)
    : letters_(std::move(letters)), types_(letters_.size()), levels_(letters_.size()), direction_(FRIBIDI_PAR_ON) {
  if (letters_.empty()) return;
  const std::vector<FriBidiChar> points(letters_.begin(), letters_.end());
  const int count = count_of(points);
  std::vector<FriBidiBracketType> brackets(count);
  fribidi_get_bidi_types(points.data(), count, types_.data());
  fribidi_get_bracket_types(points.data(), count, types_.data(), brackets.data());
  if (fribidi_get_par_embedding_levels_ex(types_.data(), brackets.data(), count, &direction_, levels_.data()) == 0)
    throw std::bad_alloc();
}

std::vector<TextRun> Paragraph::line(std::size_t begin, std::size_t end) const {
  const int count = static_cast<int>(end - begin);
  if (count == 0) return {};
  std::vector<FriBidiLevel> levels(levels_.data() + begin, levels_.data() + end);
  std::vector<FriBidiStrIndex> letter_at(count);
  std::iota(letter_at.begin(), letter_at.end(), 0);
  if (fribidi_reorder_line(0, &types_[begin], count, 0, direction_, levels.data(), nullptr, letter_at.data()) == 0)
    throw std::bad_alloc();
  std::vector<int> place_of(count);
  for (int place = 0; place < count; ++place) place_of[letter_at[place]] = place;

  std::map<int, TextRun> by_place;
  TextRun* run = nullptr;
  for (int i = 0; i < count; ++i) {
    const char32_t letter = letters_[begin + i];
    const bool same_level = run != nullptr && levels[i] == levels[i - 1];
    const char* script = script_of(letter, same_level ? run->script : "Latn");
    if (!same_level || std::string_view(script) != run->script)
      run = &(by_place[place_of[i]] = {U"", script, levels[i] % 2 == 1});
    if (!is_direction_control(letter)) run->letters += letter;
  }
  std::vector<TextRun> runs;
  for (auto& [place, placed] : by_place) {
    if (!placed.letters.empty()) runs.push_back(std::move(placed));
  }
  return runs;
}

}  // namespace limen
