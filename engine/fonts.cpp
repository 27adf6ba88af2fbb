#include "engine/fonts.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "core/encoding.h"
#include "core/error.h"
#include "core/files.h"
#include "core/numbers.h"
#include "core/platform.h"
#include "core/text.h"

namespace limen {
namespace {

using Font = std::unique_ptr<TTF_Font, void (*)(TTF_Font*)>;

struct FontFile {
  std::string path;
  int face = 0;
};

/// The scripts whose letters must be shaped, by their first and last code points.
struct Script {
  char32_t first;
  char32_t last;
  const char* tag;
  bool right_to_left;
};

constexpr std::array<Script, 13> kShapedScripts{{
    {0x590, 0x5FF, "Hebr", true},
    {0x600, 0x6FF, "Arab", true},
    {0x900, 0x97F, "Deva", false},
    {0x980, 0x9FF, "Beng", false},
    {0xA00, 0xA7F, "Guru", false},
    {0xA80, 0xAFF, "Gujr", false},
    {0xB80, 0xBFF, "Taml", false},
    {0xC00, 0xC7F, "Telu", false},
    {0xC80, 0xCFF, "Knda", false},
    {0xD00, 0xD7F, "Mlym", false},
    {0xE00, 0xE7F, "Thai", false},
    {0x1000, 0x109F, "Mymr", false},
    {0x1780, 0x17FF, "Khmr", false},
}};

Script script_of(const std::u32string& line) {
  for (const char32_t letter : line) {
    for (const Script& script : kShapedScripts) {
      if (letter >= script.first && letter <= script.last) return script;
    }
  }
  return {0, 0, "Latn", false};
}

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

/// Breaks at spaces, and inside a word only when it has to, as in scripts that have none.
std::vector<std::string> wrap(TTF_Font* font, std::u32string rest, int wrap_px) {
  std::vector<std::string> lines;
  do {
    int fitting = count_of(rest);
    if (wrap_px > 0) TTF_MeasureUTF8(font, to_utf8(rest.substr(0, 1000)).c_str(), wrap_px, nullptr, &fitting);
    std::size_t end = std::max(fitting, 1);
    if (const std::size_t space = rest.rfind(U' ', end);
        end < rest.size() && space != std::u32string::npos && space > 0)
      end = space;
    lines.push_back(to_utf8(rest.substr(0, end)));
    rest.erase(0, rest.find_first_not_of(U' ', end));
  } while (!rest.empty());
  return lines;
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
    if (!covers(font, line)) font = open(match_font(line), size_px);
    const Script script = script_of(line);
    TTF_SetFontScriptName(font, script.tag);
    TTF_SetFontDirection(font, script.right_to_left ? TTF_DIRECTION_RTL : TTF_DIRECTION_LTR);
    return font;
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
    return covers(parts_->font_for(code_points(line), 20), code_points(line));
  });
}

Raster<std::uint8_t> Fonts::draw(const std::string& text, int size_px, int wrap_px, double alignment) {
  std::vector<std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)>> lines;
  Size size{1, 1};
  const int pitch_px = nearest_int(1.4 * size_px);
  for (const std::string& paragraph : split(printable(text), '\n')) {
    const std::u32string letters = code_points(paragraph);
    TTF_Font* font = parts_->font_for(letters, size_px);
    for (const std::string& line : wrap(font, letters, wrap_px)) {
      lines.emplace_back(TTF_RenderUTF8_Blended(font, line.c_str(), {255, 255, 255, 255}), SDL_FreeSurface);
      if (lines.back())
        size = {std::max(size.width, lines.back()->w), (count_of(lines) - 1) * pitch_px + lines.back()->h};
    }
  }
  Raster<std::uint8_t> cover(size);
  for (int i = 0; i < count_of(lines); ++i) {
    const SDL_Surface* line = lines[i].get();
    for (int y = 0; line != nullptr && y < std::min(line->h, size.height - i * pitch_px); ++y) {
      const auto* argb = reinterpret_cast<const std::uint32_t*>(static_cast<const char*>(line->pixels) +
                                                                std::ptrdiff_t{y} * line->pitch);
      std::uint8_t* row = cover.row(i * pitch_px + y) + static_cast<int>(alignment * (size.width - line->w));
      for (int x = 0; x < line->w; ++x) row[x] = std::max(row[x], static_cast<std::uint8_t>(argb[x] >> 24));
    }
  }
  return cover;
}

}  // namespace limen
