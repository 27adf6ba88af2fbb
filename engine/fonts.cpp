#include "engine/fonts.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "core/encoding.h"
#include "core/error.h"
#include "core/numbers.h"
#include "core/system/files.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "engine/bidirectional.h"

namespace limen {
namespace {

using Font = std::unique_ptr<TTF_Font, void (*)(TTF_Font*)>;
using Surface = std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)>;

struct FontFile {
  std::string path;
  int face = 0;
};

/// The installed font that fontconfig thinks best for these letters. It may still lack some.
FontFile match_font(const std::u32string& letters) {
  const std::unique_ptr<FcCharSet, void (*)(FcCharSet*)> wanted(FcCharSetCreate(), FcCharSetDestroy);
  for (const char32_t letter : letters) FcCharSetAddChar(wanted.get(), letter);
  using Pattern = std::unique_ptr<FcPattern, void (*)(FcPattern*)>;
  const Pattern pattern(FcNameParse(reinterpret_cast<const FcChar8*>("DejaVu Sans,sans-serif:scalable=true")),
                        FcPatternDestroy);
  FcPatternAddCharSet(pattern.get(), FC_CHARSET, wanted.get());
  FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result{};
  const Pattern match(FcFontMatch(nullptr, pattern.get(), &result), FcPatternDestroy);
  FcChar8* path = nullptr;
  if (!match || FcPatternGetString(match.get(), FC_FILE, 0, &path) != FcResultMatch)
    fail("no font is installed. Install fonts-dejavu-core.");
  FontFile file{reinterpret_cast<const char*>(path)};
  FcPatternGetInteger(match.get(), FC_INDEX, 0, &file.face);
  return file;
}

bool covers(TTF_Font* font, const std::u32string& letters) {
  return std::all_of(letters.begin(), letters.end(),
                     [&](char32_t letter) { return TTF_GlyphIsProvided32(font, letter) != 0; });
}

/// The letters that need a glyph.
std::u32string drawn_letters(std::u32string letters) {
  std::erase_if(letters, is_direction_control);
  return letters;
}

/// Readies the font for a run, and gives the run's text. In a right-to-left run the shaper also mirrors the brackets.
std::string prepare(TTF_Font* font, const TextRun& run) {
  TTF_SetFontScriptName(font, run.script);
  TTF_SetFontDirection(font, run.right_to_left ? TTF_DIRECTION_RTL : TTF_DIRECTION_LTR);
  return to_utf8(run.letters);
}

int width_of(TTF_Font* font, const std::vector<TextRun>& line) {
  int sum_px = 0;
  for (const TextRun& run : line) {
    int width_px = 0;
    TTF_SizeUTF8(font, prepare(font, run).c_str(), &width_px, nullptr);
    sum_px += width_px;
  }
  return sum_px;
}

/// The end of the longest line from `begin` that fits. It holds at least one letter, if any is left.
std::size_t fitting_end(TTF_Font* font, const Paragraph& paragraph, std::size_t begin, int wrap_px) {
  constexpr std::size_t kMostLetters = 1000;
  const auto fits = [&](std::size_t end) { return width_of(font, paragraph.line(begin, end)) <= wrap_px; };
  std::size_t most = std::min(paragraph.letters().size(), begin + kMostLetters);
  if (fits(most)) return most;
  std::size_t least = begin + 1;
  while (least < most) {
    const std::size_t middle = (least + most + 1) / 2;
    if (fits(middle)) {
      least = middle;
    } else {
      most = middle - 1;
    }
  }
  return least;
}

/// Breaks in reading order: at spaces, and inside a word only when it has to, as in scripts that have none.
std::vector<std::vector<TextRun>> wrap(TTF_Font* font, const Paragraph& paragraph, int wrap_px) {
  const std::u32string_view letters = paragraph.letters();
  std::vector<std::vector<TextRun>> lines;
  std::size_t begin = 0;
  do {
    std::size_t end = wrap_px > 0 ? fitting_end(font, paragraph, begin, wrap_px) : letters.size();
    if (const std::size_t space = letters.substr(begin).rfind(U' ', end - begin);
        end < letters.size() && space != std::u32string_view::npos && space > 0)
      end = begin + space;
    lines.push_back(paragraph.line(begin, end));
    begin = letters.find_first_not_of(U' ', end);
  } while (begin < letters.size());
  return lines;
}

struct DrawnLine {
  /// From left to right.
  std::vector<Surface> runs;
  Size size;
};

DrawnLine draw_line(TTF_Font* font, const std::vector<TextRun>& runs) {
  DrawnLine line{};
  for (const TextRun& run : runs) {
    Surface drawn(TTF_RenderUTF8_Blended(font, prepare(font, run).c_str(), {255, 255, 255, 255}), SDL_FreeSurface);
    if (!drawn) continue;
    line.size = {line.size.width + drawn->w, std::max(line.size.height, drawn->h)};
    line.runs.push_back(std::move(drawn));
  }
  return line;
}

void add_cover(const SDL_Surface& run, int left, int top, Raster<std::uint8_t>& cover) {
  for (int y = 0; y < std::min(run.h, cover.height() - top); ++y) {
    const auto* argb =
        reinterpret_cast<const std::uint32_t*>(static_cast<const char*>(run.pixels) + std::ptrdiff_t{y} * run.pitch);
    std::uint8_t* row = cover.row(top + y) + left;
    for (int x = 0; x < run.w; ++x) row[x] = std::max(row[x], static_cast<std::uint8_t>(argb[x] >> 24));
  }
}

}  // namespace

struct Fonts::Parts {
  FontFile usual;
  std::map<std::tuple<std::string, int, int>, Font> open_fonts;

  TTF_Font* open(const FontFile& file, int size_px) {
    auto found = open_fonts.find({file.path, file.face, size_px});
    if (found == open_fonts.end()) {
      Font font(TTF_OpenFontIndex(file.path.c_str(), size_px, file.face), TTF_CloseFont);
      if (!font) fail("{}: this font cannot be opened: {}.", file.path, TTF_GetError());
      TTF_SetFontHinting(font.get(), TTF_HINTING_LIGHT_SUBPIXEL);
      found = open_fonts.emplace(std::tuple(file.path, file.face, size_px), std::move(font)).first;
    }
    return found->second.get();
  }

  TTF_Font* font_for(const std::u32string& line, int size_px) {
    TTF_Font* font = open(usual, size_px);
    return covers(font, line) ? font : open(match_font(line), size_px);
  }
};

Fonts::Fonts() : parts_(std::make_unique<Parts>()) {
  const std::string installed = folder_of(executable_path()) + "/../share/limen/fonts/DejaVuSans.ttf";
  parts_->usual = path_exists(installed) ? FontFile{installed} : match_font(U"a");
  if (TTF_Init() != 0) fail("text cannot be drawn: {}.", TTF_GetError());
}

Fonts::~Fonts() {
  parts_.reset();
  TTF_Quit();
}

bool Fonts::can_draw(const std::string& text) {
  const std::vector<std::string> lines = split(printable(text), '\n');
  return std::all_of(lines.begin(), lines.end(), [&](const std::string& line) {
    const std::u32string letters = drawn_letters(code_points(line));
    return covers(parts_->font_for(letters, 20), letters);
  });
}

Raster<std::uint8_t> Fonts::draw(const std::string& text, int size_px, int wrap_px, double alignment) {
  std::vector<DrawnLine> lines;
  Size size{1, 1};
  const int pitch_px = nearest_int(1.4 * size_px);
  for (const std::string& part : split(printable(text), '\n')) {
    const Paragraph paragraph(code_points(part));
    TTF_Font* font = parts_->font_for(drawn_letters(paragraph.letters()), size_px);
    for (const std::vector<TextRun>& runs : wrap(font, paragraph, wrap_px)) {
      const DrawnLine& line = lines.emplace_back(draw_line(font, runs));
      if (!line.runs.empty())
        size = {std::max(size.width, line.size.width), (count_of(lines) - 1) * pitch_px + line.size.height};
    }
  }
  Raster<std::uint8_t> cover(size);
  for (int i = 0; i < count_of(lines); ++i) {
    int left = static_cast<int>(alignment * (size.width - lines[i].size.width));
    for (const Surface& run : lines[i].runs) {
      add_cover(*run, left, i * pitch_px, cover);
      left += run->w;
    }
  }
  return cover;
}

}  // namespace limen
