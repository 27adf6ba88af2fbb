#include <map>

#include "core/formats/byte_order.h"
#include "core/random.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "tests/support/programs.h"

// ImageMagick writes one picture in many layouts, and its own reading of each file is the expected value. It misreads
// some of its own TIFFs (min-is-white, 24 bits, JPEG with alpha), so a slow twin settles any disagreement.

namespace limen::test {
namespace {

/// No multiple of a byte, a tile or a JPEG block.
constexpr Size kOddSize{37, 21};

constexpr double kOneCode = 1.001;

/// Smooth colours with noise, and an alpha that runs from clear to opaque.
std::string source_picture(const Folder& folder, Random& random) {
  std::string bytes = fmt::format("P7\nWIDTH {}\nHEIGHT {}\nDEPTH 4\nMAXVAL 65535\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
                                  kOddSize.width, kOddSize.height);
  for (int y = 0; y < kOddSize.height; ++y) {
    for (int x = 0; x < kOddSize.width; ++x) {
      const double noise = 0.1 * random.uniform();
      for (const double value : {x / 41.0 + noise, y / 23.0 + noise, 1 - (x + y) / 63.0 - noise, (x - 4) / 20.0}) {
        const int code = nearest_int(65'535 * std::clamp(value, 0.0, 1.0));
        bytes += {static_cast<char>(code >> 8), static_cast<char>(code & 255)};
      }
    }
  }
  return folder.put("source.pam", bytes);
}

bool convert(const std::string& arguments) { return Process(words("convert -quiet " + arguments)).wait().status == 0; }

/// In 8-bit codes, against 16-bit RGBA laid over mid grey in linear light.
double largest_error(const Planes& rgb, std::string_view rgba) {
  if (rgba.size() != 8 * rgb[0].size().area()) return kInfinity;
  const auto sample = [&](std::size_t i) {
    return static_cast<double>(unsigned_from(rgba.substr(2 * i, 2), true)) / 65'535;
  };
  double largest = 0;
  for (std::size_t i = 0; i < rgb[0].size().area(); ++i) {
    for (int c = 0; c < 3; ++c) {
      const double light =
          std::lerp(linear_from_srgb(128.0 / 255), linear_from_srgb(sample(4 * i + c)), sample(4 * i + 3));
      largest = std::max(largest, 255 * std::abs(srgb_from_linear(light) - rgb[c].samples()[i]));
    }
  }
  return largest;
}

/// How many files were read, and how many were refused for each feature.
class LayoutTally {
 public:
  explicit LayoutTally(Random& random) : source_(source_picture(folder_, random)) {}

  /// `format` is ImageMagick's name for the kind of file. Some combinations it will not write, or read back.
  void try_layout(const std::string& options, const std::string& format, int orientation = 1) {
    SCOPED_TRACE(fmt::format("{} {} {}", options, format, orientation));
    const std::string path = folder_ / "picture";
    if (!convert(fmt::format("{} {} {}:{}", source_, options, format, path))) return;
    // It would turn some files twice, so it reads them before they get their orientation.
    const std::string read_back = rgba_of(path, orientation);
    if (read_back.empty()) return;
    if (orientation != 1) run_tool({"tiffset", "-s", "274", std::to_string(orientation), path});
    Planes rgb;
    const std::string refused = refusal([&] { rgb = rgb_planes(open_media_file(path, {})->first_frame()); });
    if (refused != "no refusal") {
      ++counts[feature_named_in(refused)];
      return;
    }
    double error = largest_error(rgb, read_back);
    if (error > kOneCode) {
      run_tool({kPython, source_path("tests/support/tiff_twin.py"), path, folder_ / "twin"});
      error = largest_error(rgb, rgba_of(fmt::format("-size {}x{} -depth 16 -endian MSB rgba:{}", kOddSize.width,
                                                     kOddSize.height, folder_ / "twin"),
                                         orientation));
      ++counts["read as the twin does, and not as ImageMagick"];
    }
    EXPECT_LE(error, kOneCode);
    ++counts["read"];
  }

  std::map<std::string, int> counts;

 private:
  /// Empty if ImageMagick fails.
  std::string rgba_of(const std::string& input, int orientation) const {
    static const Strings names =
        words("TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom");
    const bool done = convert(fmt::format("{} -orient {} -auto-orient -colorspace sRGB -depth 16 -endian MSB rgba:{}",
                                          input, names[orientation - 1], folder_ / "rgba"));
    return done ? contents(folder_ / "rgba") : "";
  }

  static std::string feature_named_in(const std::string& refused) {
    if (contains(refused, "floating-point sample of")) return "floating point outside 0 to 1";
    const std::size_t start = refused.find("this TIFF has ");
    if (start != std::string::npos) return refused.substr(start + 14, refused.find(", which limen") - start - 14);
    ADD_FAILURE() << refused;
    return "no name";
  }

  Folder folder_;
  std::string source_;
};

TEST(PictureLayouts, EveryTiffIsReadWithinOneCodeOrRefusedByName) {
  const Strings colours{"-alpha off -type Bilevel",     "-alpha off -type Grayscale",  "-type GrayscaleAlpha",
                        "-alpha off -type Palette",     "-type PaletteAlpha",          "-alpha off -type TrueColor",
                        "-type TrueColorAlpha",         "-alpha off -colorspace CMYK", "-colorspace CMYK",
                        "-alpha off -colorspace YCbCr", "-alpha off -colorspace Lab"};
  const std::vector<std::pair<int, std::string>> samples{
      {1, "unsigned"},        {2, "unsigned"},        {4, "unsigned"},       {8, "unsigned"},  {8, "unsigned"},
      {8, "unsigned"},        {10, "unsigned"},       {12, "unsigned"},      {14, "unsigned"}, {16, "unsigned"},
      {24, "unsigned"},       {32, "unsigned"},       {64, "unsigned"},      {16, "signed"},   {16, "floating-point"},
      {24, "floating-point"}, {32, "floating-point"}, {64, "floating-point"}};
  const std::vector<Strings> storage{
      {"-compress None", "-compress LZW", "-compress Zip", "-compress Zip -define tiff:predictor=1", "-compress RLE",
       "-compress JPEG", "-compress Fax", "-compress Group4", "-compress LZMA", "-compress Zstd", "-compress WebP"},
      {"", "-define tiff:rows-per-strip=1", "-define tiff:rows-per-strip=16", "-define tiff:tile-geometry=16x16",
       "-define tiff:tile-geometry=64x32"},
      {"-interlace None", "-interlace Plane"},
      {"-define tiff:endian=lsb", "-define tiff:endian=msb"},
      {"", "-define tiff:fill-order=lsb"},
      {"-define tiff:alpha=unassociated", "-define tiff:alpha=associated", "-define tiff:alpha=unspecified"},
      {"", "", "-define quantum:polarity=min-is-white"}};
  Random random(12, "TIFF layouts");
  LayoutTally tally(random);
  for (int draw = 0; draw < 600; ++draw) {
    const auto& [bits, number_format] = samples[random.below(samples.size())];
    Strings chosen{colours[random.below(colours.size())],
                   fmt::format("-depth {} -define quantum:format={}", bits, number_format)};
    for (const Strings& choices : storage) chosen.push_back(choices[random.below(choices.size())]);
    const std::string format = random.chance(0.5) ? "TIFF" : "TIFF64";
    tally.try_layout(join(chosen, " "), format, 1 + random.below(8));
  }
  for (const auto& [outcome, count] : tally.counts) fmt::print("{}: {}\n", outcome, count);
  EXPECT_GT(tally.counts["read"], 250);
  EXPECT_GT(tally.counts["signed samples"], 0);
  EXPECT_GT(tally.counts["CIELAB colours"], 0);
}

TEST(PictureLayouts, EveryPngIsReadWithinOneCode) {
  Random random(12, "PNG layouts");
  LayoutTally tally(random);
  for (const std::string interlace : {"-interlace None ", "-interlace PNG "}) {
    for (const char* format : {"PNG8", "PNG24", "PNG32", "PNG48", "PNG64"}) tally.try_layout(interlace, format);
    for (const int bits : {1, 2, 4, 8, 16}) {
      const std::string few = fmt::format("+dither -colors {} ", 1 << std::min(bits, 8));
      const std::string grey = fmt::format("-colorspace Gray -depth {} ", bits);
      for (const auto& [colour_type, preparation] :
           std::vector<std::pair<int, std::string>>{{0, "-alpha off " + grey},
                                                    {0, "-alpha off " + grey + "-transparent black"},
                                                    {2, "-alpha off"},
                                                    {2, "-alpha off -posterize 2 -transparent blue"},
                                                    {3, "-alpha off " + few},
                                                    {3, few},
                                                    {4, grey},
                                                    {6, ""}}) {
        tally.try_layout(fmt::format("{}{} -define png:color-type={} -define png:bit-depth={}", interlace, preparation,
                                     colour_type, bits),
                         "PNG");
      }
    }
  }
  EXPECT_THAT(tally.counts, ElementsAre(testing::Pair("read", testing::Ge(50))));
}

}  // namespace
}  // namespace limen::test
