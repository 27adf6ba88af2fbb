#include "core/formats/image_files.h"

#include <png.h>

#include <bit>

#include "core/error.h"
#include "core/system/files.h"

namespace limen {

void write_npy(const std::string& path, const Image& image) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::size_t kHeaderBytes = 118;  // After a 10-byte preamble, the data start at a multiple of 64.
  const std::string shape =
      fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}{}), }}", image.height(), image.width(),
                  image.channels() > 1 ? fmt::format(", {}", image.channels()) : "");
  std::string bytes{'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, kHeaderBytes, 0};
  bytes += fmt::format("{:<{}}\n", shape, kHeaderBytes - 1);
  bytes.append(reinterpret_cast<const char*>(image.samples().data()), image.bytes());
  write_file(path, bytes);
}

std::string encode_png(const CodeImage& codes, int bits) {
  const bool deep = bits > 8;
  const unsigned full = (1U << bits) - 1;
  std::vector<png_byte> pixels;
  pixels.reserve(codes.bytes());
  for (const unsigned code : codes.samples()) {
    const unsigned value = deep ? (code * 65535 + full / 2) / full : code;
    if (deep) pixels.push_back(value >> 8);
    pixels.push_back(value & 0xFF);
  }
  std::vector<png_bytep> rows(codes.height());
  for (std::size_t y = 0; y < rows.size(); ++y) rows[y] = &pixels[y * (pixels.size() / rows.size())];

  // libpng's full interface is used, because its simplified interface would tag the codes with a gamma that they do not
  // have.
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  if (info == nullptr) fail("there is no memory for a PNG.");
  const auto collect = [](png_structp writer, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(writer))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(png, &bytes, collect, [](png_structp) {});
  png_set_compression_level(png, 1);
  png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
  png_set_IHDR(png, info, codes.width(), codes.height(), deep ? 16 : 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_IDENTITY, nullptr);
  png_destroy_write_struct(&png, &info);
  return bytes;
}

void write_png(const std::string& path, const CodeImage& codes, int bits) { write_file(path, encode_png(codes, bits)); }

}  // namespace limen
