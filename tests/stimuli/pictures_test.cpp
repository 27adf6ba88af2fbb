#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// Runs Python with Pillow, in a folder, with `a` a picture of 24x16 whose pixel (x, y) is (10x, 15y, 200).
void with_pillow(const Folder& folder, const std::string& code) {
  run_tool({kPython, "-c",
            "import os, struct, sys, zlib, numpy as np\nfrom PIL import Image\nos.chdir(sys.argv[1])\n"
            "def chunk(name, data): return struct.pack('>I', len(data)) + name + data + struct.pack('>I', "
            "zlib.crc32(name + data))\n"
            "def add_chunk(path, name, data): b = open(path, 'rb').read(); open(path, 'wb').write(b[:33] + chunk(name, "
            "data) + b[33:])\n"
            "y, x = np.mgrid[:16, :24]\na = Image.fromarray(np.dstack([10 * x, 15 * y, 200 + 0 * x]).astype('u1'))\n" +
                code,
            folder.path()});
}

struct Opened {
  Planes rgb;
  std::string notes;
};

Opened open_picture(const std::string& path, const MediaHints& hints = {}) {
  const std::unique_ptr<Clip> clip = open_media_file(path, hints);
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
              "  for kind in ('png', 'jpg', 'tif', 'webp'): a.transpose(stored).save(f'{tag}.{kind}', exif=e, "
              "lossless=True, **({'quality': "
              "98} if kind == 'jpg' else {}))");
  for (int tag = 2; tag <= 8; ++tag) {
    for (const char* kind : {"png", "jpg", "tif", "webp"})
      expect_upright_colours(folder / fmt::format("{}.{}", tag, kind), 4);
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

std::string picture_refusal(const std::string& path, const MediaHints& hints = {}) {
  return refusal([&] { open_media_file(path, hints); });
}

TEST(Pictures, TiffsOfEveryKindThatFfmpegMisreadComeOutRight) {
  const Folder folder;
  with_pillow(
      folder,
      "a.save('a.png'); a.save('a.tif'); a.convert('CMYK').save('cmyk.tif'); a.convert('YCbCr').save('ycbcr.tif')");
  const auto converted = [&](const std::string& options) {
    run_tool(words(fmt::format("convert {} -type TrueColor {}:{}", folder / "a.png", options, folder / "b.tif")));
    return folder / "b.tif";
  };
  for (const char* options : {"-define tiff:tile-geometry=16x16 TIFF", "-interlace Plane TIFF", "-compress LZW TIFF64",
                              "-depth 32 -define quantum:format=floating-point -compress Zip TIFF"})
    expect_upright_colours(converted(options), 0.01);
  expect_upright_colours(converted("-depth 16 -define quantum:format=floating-point -compress Zip TIFF"), 0.2);
  run_tool({"tiffcp", "-c", "jpeg:100", "-r", "16", folder / "a.tif", folder / "jpeg.tif"});
  expect_upright_colours(folder / "jpeg.tif", 3);
  expect_upright_colours(folder / "ycbcr.tif", 3);
  expect_upright_colours(folder / "cmyk.tif", 0.01);
  EXPECT_THAT(open_picture(folder / "cmyk.tif").notes, HasSubstr("without a profile"));
  EXPECT_THAT(picture_refusal(converted("-depth 16 -define quantum:format=signed TIFF")), HasSubstr("signed samples"));
}

TEST(Pictures, ATiffIsNeverClippedPatchedOrCutShortInSilence) {
  const Folder folder;
  with_pillow(
      folder,
      "Image.fromarray((x * 10).astype('f4')).save('bright.tif'); a.save('two.tif', save_all=True, append_images=[a])\n"
      "n = Image.effect_noise((300, 300), 60); n.save('plain.tif'); n.convert('RGB').save('three.tif'); "
      "n.save('jpeg.tif', compression='jpeg')");
  EXPECT_THAT(picture_refusal(folder / "bright.tif"), HasSubstr("floating-point sample of 10"));
  run_tool({"tiffcp", "-r", "100", "-p", "separate", folder / "three.tif", folder / "strips.tif"});
  run_tool({"tiffset", "-s", "278", "150", folder / "strips.tif"});  // More rows to a strip than each holds.
  EXPECT_THAT(picture_refusal(folder / "strips.tif"), HasSubstr("damaged"));
  EXPECT_THAT(open_picture(folder / "two.tif").notes, HasSubstr("more than one picture"));
  EXPECT_THAT(picture_refusal(folder.put("cut.tif", contents(folder / "plain.tif").substr(0, 50'000))),
              HasSubstr("truncated"));
  EXPECT_THAT(picture_refusal(folder.put("ended.tif", contents(folder / "jpeg.tif").replace(5000, 2, "\xFF\xD9"))),
              HasSubstr("damaged"));
}

TEST(Pictures, APictureOverTheLimitIsRefusedForThatAlone) {
  const Folder folder;
  with_pillow(folder,
              "b = Image.new('1', (9000, 9000)); b.save('b.tif', compression='group4'); b.save('b.pbm'); "
              "b.convert('L').save('b.jpg')");
  for (const char* name : {"b.tif", "b.pbm", "b.jpg"})
    EXPECT_THAT(picture_refusal(folder / name), AllOf(HasSubstr("9000x9000 is too large"), Not(HasSubstr("damaged"))));
}

TEST(Pictures, APngsGammaIsHonouredUnlessItStandsForSrgb) {
  const Folder folder;
  with_pillow(folder,
              "for name, gamma in (('linear', 100000), ('mac', 55556), ('srgb', 45455)):\n"
              "  a.save(name + '.png'); add_chunk(name + '.png', b'gAMA', struct.pack('>I', gamma))");
  const auto light = [&](const std::string& name) {
    return linear_from_srgb(open_picture(folder / name).rgb[0].at(10, 0));
  };
  EXPECT_NEAR(light("linear.png"), 100 / 255.0, 1e-4);
  EXPECT_NEAR(light("mac.png"), std::pow(100 / 255.0, 1.8), 1e-4);
  EXPECT_THAT(open_picture(folder / "mac.png").notes, HasSubstr("its own gamma of 1.8"));
  expect_upright_colours(folder / "srgb.png", 0.001);
  const Opened ignored = open_picture(folder / "linear.png", {.honours_png_gamma = false});
  EXPECT_NEAR(255 * ignored.rgb[0].at(10, 0), 100, 0.001);
  EXPECT_THAT(ignored.notes, HasSubstr("not applied"));
}

TEST(Pictures, ATransparentGreyOfFourBitsShowsTheBackground) {
  const Folder folder;
  with_pillow(
      folder,
      "open('g.png', 'wb').write(b'\\x89PNG\\r\\n\\x1a\\n' + chunk(b'IHDR', struct.pack('>IIBBBBB', 2, 1, 4, 0, 0, 0, "
      "0))"
      " + chunk(b'tRNS', bytes([0, 15])) + chunk(b'IDAT', zlib.compress(bytes([0, 0xF3]))) + chunk(b'IEND', b''))");
  const Opened grey = open_picture(folder / "g.png");
  EXPECT_NEAR(255 * grey.rgb[0].at(0, 0), 128, 0.001);
  EXPECT_NEAR(255 * grey.rgb[0].at(1, 0), 51, 0.001);
}

TEST(Pictures, AnIndexPastThePalettesEndIsRefused) {
  const Folder folder;
  with_pillow(folder,
              "open('p.png', 'wb').write(b'\\x89PNG\\r\\n\\x1a\\n' + chunk(b'IHDR', struct.pack('>IIBBBBB', 2, 1, 8, "
              "3, 0, 0, 0))"
              " + chunk(b'PLTE', bytes(6)) + chunk(b'IDAT', zlib.compress(bytes([0, 1, 2]))) + chunk(b'IEND', b''))");
  EXPECT_THAT(picture_refusal(folder / "p.png"), HasSubstr("colour 3 of a palette of 2"));
}

TEST(Pictures, AnimatedAndHdrPicturesAreRefusedByName) {
  const Folder folder;
  with_pillow(folder,
              "for name in ('moving.png', 'moving.webp'): a.save(name, save_all=True, append_images=[a.rotate(180)])\n"
              "a.save('pq.png'); add_chunk('pq.png', b'cICP', bytes([9, 16, 0, 1]))");
  for (const char* name : {"moving.png", "moving.webp"})
    EXPECT_THAT(picture_refusal(folder / name), HasSubstr("animated"));
  EXPECT_THAT(picture_refusal(folder / "pq.png"), HasSubstr("HDR"));
}

/// Saves `a` in each format with a profile that has Adobe RGB's primaries, as adapted to D50, and its gamma of 563/256.
constexpr const char* kWithAdobeProfile = R"(
fixed = lambda *values: b''.join(struct.pack('>i', round(65536 * v)) for v in values)
tags = {b'wtpt': (.9642, 1, .8249), b'rXYZ': (.60974, .31111, .01947), b'gXYZ': (.20528, .62567, .06087), b'bXYZ': (.14919, .06322, .74457)}
tags = {name: b'XYZ ' + bytes(4) + fixed(*xyz) for name, xyz in tags.items()}
tags.update({name: b'curv' + struct.pack('>IIHH', 0, 1, 563, 0) for name in (b'rTRC', b'gTRC', b'bTRC')})
table, body = struct.pack('>I', len(tags)), b''
for name, data in tags.items():
  table += name + struct.pack('>II', 132 + 12 * len(tags) + len(body), len(data)); body += data
head = struct.pack('>III', 128 + len(table + body), 0, 0x02100000) + b'mntrRGB XYZ ' + bytes(12) + b'acsp' + bytes(28) + fixed(.9642, 1, .8249)
for kind in ('png', 'tif', 'jpg'): a.save('adobe.' + kind, icc_profile=head.ljust(128, bytes(1)) + table + body, **({'quality': 100, 'subsampling': 0} if kind == 'jpg' else {}))
a.save('broken.tif', icc_profile=b'not a profile'); a.save('plain.png'))";

TEST(Pictures, AnIccProfileIsHonouredOnRequestAndTheNoteNamesTheSetting) {
  const Folder folder;
  with_pillow(folder, kWithAdobeProfile);
  const auto adobe = [](double code) { return std::pow(code / 255, 563 / 256.0); };
  // The published matrix from Adobe RGB to sRGB, for the pixel (180, 120, 200).
  const Vector3 light(1.39836 * adobe(180) - 0.39836 * adobe(120), adobe(120),
                      1.04293 * adobe(200) - 0.04293 * adobe(120));
  for (const std::string name : {"adobe.png", "adobe.tif", "adobe.jpg"}) {
    EXPECT_THAT(open_picture(folder / name).notes, HasSubstr(R"("icc": "convert")"));
    const Opened converted = open_picture(folder / name, {.converts_icc = true});
    for (int c = 0; c < 3; ++c)
      EXPECT_NEAR(255 * converted.rgb[c].at(18, 8), 255 * srgb_from_linear(light[c]), name == "adobe.jpg" ? 2 : 0.1)
          << name;
    EXPECT_THAT(converted.notes, HasSubstr("outside sRGB, and are clipped"));
  }
  EXPECT_THAT(picture_refusal(folder / "broken.tif", {.converts_icc = true}), HasSubstr("ICC profile is damaged"));

  const auto warnings = [&](const std::string& icc) {
    return plan_for(
               R"({"procedure": {"type": "dsis"}, "stimulus": {"type": "media", "reference": "adobe.png", "test": "plain.png", "icc": ")" +
                   icc + "\"}}",
               nominal_profile(), folder / "p.json")
        .context()
        .warnings();
  };
  EXPECT_THAT(warnings("ignore"), testing::IsEmpty());
  EXPECT_THAT(warnings("convert"), ElementsAre(HasSubstr("ICC profile (converted against none)")));
}

TEST(Pictures, BrokenAndHugeFilesAreRefused) {
  const Folder folder;
  with_pillow(folder,
              "import struct, zlib\nn = Image.effect_noise((300, 300), 60); n.save('n.png'); n.save('n.jpg')\nb = "
              "open('n.png', 'rb').read()\n"
              "h = b'IHDR' + struct.pack('>II', 15000, 15000) + b[24:29]\nopen('huge.png', 'wb').write(b[:12] + h + "
              "struct.pack('>I', zlib.crc32(h)) + b[33:])");
  for (const std::string name : {"n.png", "n.jpg"})
    EXPECT_THAT(picture_refusal(folder.put("cut-" + name, contents(folder / name).substr(0, 9000))),
                HasSubstr("truncated"));
  EXPECT_THAT(picture_refusal(folder / "huge.png"), HasSubstr("too large"));
  EXPECT_THAT(picture_refusal(folder.put("text.png", "hello")), HasSubstr("not a picture"));
}

}  // namespace
}  // namespace limen::test
