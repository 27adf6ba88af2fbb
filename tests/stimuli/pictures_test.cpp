#include "stimuli/media/decoder.h"
#include "stimuli/media/planes.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

/// Runs Python with Pillow, in a folder, with `a` a picture of 24x16 whose pixel (x, y) is (10x, 15y, 200).
void with_pillow(const Folder& folder, const std::string& code) {
  run_tool({kPython, "-c",
            "import os, sys, numpy as np\nfrom PIL import Image\nos.chdir(sys.argv[1])\n"
            "y, x = np.mgrid[:16, :24]\na = Image.fromarray(np.dstack([10 * x, 15 * y, 200 + 0 * x]).astype('u1'))\n" +
                code,
            folder.path()});
}

struct Opened {
  Planes rgb;
  std::string notes;
};

Opened open_picture(const std::string& path) {
  const std::unique_ptr<Clip> clip = open_media_file(path, {});
  EXPECT_TRUE(clip->info().is_still) << path;
  return {rgb_planes(clip->first_frame()), join(clip->info().notes, " ")};
}

void expect_upright_colours(const std::string& path, double tolerance_codes) {
  const Planes rgb = open_picture(path).rgb;
  ASSERT_EQ(rgb[0].size(), (Size{24, 16})) << path;
  for (const auto& [x, y] : {std::pair(3, 2), {20, 5}, {9, 13}}) {
    for (int c = 0; c < 3; ++c)
      EXPECT_NEAR(255 * rgb[c].at(x, y), (std::array{10 * x, 15 * y, 200}[c]), tolerance_codes) << path;
  }
}

TEST(Pictures, ColourComesOutRightFromEveryFormat) {
  const Folder folder;
  with_pillow(folder,
              "a.save('a.png'); a.save('a.tif'); a.save('z.tif', compression='tiff_lzw'); a.save('a.ppm'); "
              "a.convert('RGBA').save('opaque.png')\n"
              "a.save('a.jpg', quality=98); a.quantize(256).save('palette.png')");
  for (const char* name : {"a.png", "a.tif", "z.tif", "a.ppm", "opaque.png"})
    expect_upright_colours(folder / name, 0.01);
  expect_upright_colours(
      ffmpeg("-i " + folder / "a.png" + " -vf format=gbrp,format=gbrp16le -pix_fmt rgb48be", folder / "deep.png"), 1);
  expect_upright_colours(folder / "a.jpg", 4);
  expect_upright_colours(folder / "palette.png", 9);
}

TEST(Pictures, GreyKeepsAllOfItsBits) {
  const Folder folder;
  with_pillow(folder,
              "g = Image.fromarray((1001 * x + y).astype('u2')); g.save('g.png'); g.save('g.tif'); Image.fromarray(x > "
              "4).save('bits.png')");
  folder.put("g.pgm", "P2\n2 1\n1000\n0 250\n");
  for (const char* name : {"g.png", "g.tif"})
    EXPECT_NEAR(65535 * open_picture(folder / name).rgb[1].at(7, 3), 7010, 0.01) << name;
  EXPECT_NEAR(open_picture(folder / "g.pgm").rgb[2].at(1, 0), 0.25, 1e-4);
  EXPECT_EQ(open_picture(folder / "bits.png").rgb[0].at(5, 0), 1);
  EXPECT_EQ(open_picture(folder / "bits.png").rgb[0].at(4, 0), 0);
}

TEST(Pictures, EveryExifOrientationIsTurnedUpright) {
  const Folder folder;
  with_pillow(folder,
              "for tag, stored in {2: 0, 3: 3, 4: 1, 5: 5, 6: 2, 7: 6, 8: 4}.items():\n"
              "  e = Image.Exif(); e[274] = tag\n"
              "  for kind in ('png', 'jpg', 'tif'): a.transpose(stored).save(f'{tag}.{kind}', exif=e, **({'quality': "
              "98} if kind == 'jpg' else {}))");
  for (int tag = 2; tag <= 8; ++tag) {
    for (const char* kind : {"png", "jpg", "tif"}) expect_upright_colours(folder / fmt::format("{}.{}", tag, kind), 4);
  }
}

TEST(Pictures, TransparencyAndAnIgnoredProfileAreMentioned) {
  const Folder folder;
  with_pillow(
      folder,
      "from PIL import ImageCms\nicc = ImageCms.ImageCmsProfile(ImageCms.createProfile('sRGB')).tobytes()\n"
      "a.save('icc.png', icc_profile=icc); a.save('icc.jpg', icc_profile=icc); a.putalpha(0); a.save('clear.png')");
  for (const char* name : {"icc.png", "icc.jpg"})
    EXPECT_THAT(open_picture(folder / name).notes, HasSubstr("ICC profile is ignored")) << name;
  const Opened clear = open_picture(folder / "clear.png");
  EXPECT_THAT(clear.notes, HasSubstr("mid grey"));
  EXPECT_NEAR(255 * clear.rgb[2].at(3, 3), 128, 0.01);
}

TEST(Pictures, BrokenAndHugeFilesAreRefused) {
  const Folder folder;
  with_pillow(folder,
              "import struct, zlib\nn = Image.effect_noise((300, 300), 60); n.save('n.png'); n.save('n.jpg')\nb = "
              "open('n.png', 'rb').read()\n"
              "h = b'IHDR' + struct.pack('>II', 15000, 15000) + b[24:29]\nopen('huge.png', 'wb').write(b[:12] + h + "
              "struct.pack('>I', zlib.crc32(h)) + b[33:])");
  const auto error = [](const std::string& path) { return refusal([&] { open_media_file(path, {}); }); };
  for (const std::string name : {"n.png", "n.jpg"})
    EXPECT_THAT(error(folder.put("cut-" + name, contents(folder / name).substr(0, 9000))), HasSubstr("truncated"));
  EXPECT_THAT(error(folder / "huge.png"), HasSubstr("too large"));
  EXPECT_THAT(error(folder.put("text.png", "hello")), HasSubstr("not a picture"));
}

}  // namespace
}  // namespace limen::test
