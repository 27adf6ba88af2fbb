#include "stimuli/layers/npy.h"

#include <charconv>

#include "core/error.h"
#include "core/formats/byte_order.h"
#include "core/limits.h"
#include "core/numbers.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";
/// NumPy's own reader stops at 10,000 bytes; that of a plain array has about 100.
constexpr std::size_t kNpyHeaderBytes = 65'536;
constexpr std::size_t kNpyFileBytes = 8 * limits::kPicturePixels + 2 * kNpyHeaderBytes;

struct Dtype {
  /// NumPy's letter: b, i, u or f.
  char kind = 'f';
  std::size_t bytes = 4;
  bool big_endian = false;

  static Dtype from(std::string_view descr, const Place& place) {
    const std::string_view code = descr.substr(std::min<std::size_t>(1, descr.size()));
    const bool ordered = descr.starts_with('<') || descr.starts_with('>');
    if ((ordered && contains({"i2", "i4", "i8", "u2", "u4", "u8", "f2", "f4", "f8"}, code)) ||
        ((ordered || descr.starts_with('|')) && contains({"b1", "i1", "u1"}, code)))
      return {code[0], static_cast<std::size_t>(code[1] - '0'), descr[0] == '>'};
    if (code.starts_with('O'))
      refuse_at(place, "this is an object array, whose pickled values limen does not load. Save array.astype(float).");
    if (code.starts_with('c')) refuse_at(place, "this array is complex. Save its real part, array.real.");
    if (code.starts_with('U') || code.starts_with('S'))
      refuse_at(place, "this array holds text, not numbers. Save array.astype(float).");
    refuse_at(place, "the dtype \"{}\" is not one that limen reads. Save array.astype(float).", descr);
  }

  double value(std::string_view item) const {
    const std::uint64_t bits = unsigned_from(item, big_endian);
    if (kind == 'b') return bits != 0 ? 1 : 0;
    if (kind == 'u') return static_cast<double>(bits);
    const std::size_t unused = 64 - 8 * bytes;
    if (kind == 'i') return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    return float_from(bits, bytes);
  }
};

struct NpyHeader {
  Dtype dtype;
  bool fortran_order = false;
  std::vector<std::uint64_t> shape;
};

/// Reads the Python dictionary that describes an array.
class NpyHeaderReader {
 public:
  NpyHeaderReader(std::string_view text, const Place& place) : rest_(text), place_(place) {}

  NpyHeader read() {
    NpyHeader header;
    std::vector<std::string> keys;
    expect("{");
    read_items("}", [&] {
      const std::string key(quoted());
      if (contains(keys, key) || !contains({"descr", "fortran_order", "shape"}, key)) refuse_header();
      keys.push_back(key);
      expect(":");
      if (key == "descr") header.dtype = dtype();
      if (key == "fortran_order") header.fortran_order = boolean();
      if (key == "shape") header.shape = shape();
    });
    if (keys.size() != 3) refuse_header();
    return header;
  }

 private:
  [[noreturn]] void refuse_header() const {
    refuse_at(place_, "the header of this .npy file is damaged. Write it again with numpy.save.");
  }

  void skip_spaces() { rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n"))); }

  bool take(std::string_view token) {
    skip_spaces();
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) refuse_header();
  }

  /// Items between commas, with an optional comma after the last.
  template <typename ReadItem>
  void read_items(std::string_view closing, ReadItem read_item) {
    while (!take(closing)) {
      read_item();
      if (!take(",")) return expect(closing);
    }
  }

  std::string_view quoted() {
    const bool single = take("'");
    if (!single) expect("\"");
    const std::size_t end = rest_.find(single ? '\'' : '"');
    if (end == std::string_view::npos) refuse_header();
    const std::string_view text = rest_.substr(0, end);
    if (end > 32 || std::any_of(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; })) refuse_header();
    rest_.remove_prefix(end + 1);
    return text;
  }

  Dtype dtype() {
    if (take("[")) refuse_at(place_, "this is a structured array. Save the one field that holds the values.");
    return Dtype::from(quoted(), place_);
  }

  bool boolean() {
    if (take("True")) return true;
    expect("False");
    return false;
  }

  std::vector<std::uint64_t> shape() {
    std::vector<std::uint64_t> lengths;
    expect("(");
    read_items(")", [&] {
      skip_spaces();
      const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), lengths.emplace_back());
      if (error != std::errc()) refuse_header();
      rest_.remove_prefix(end - rest_.data());
      take("L");  // Python 2's long integers.
    });
    return lengths;
  }

  std::string_view rest_;
  const Place& place_;
};

/// Takes the header's text off the front of `bytes`, which leaves the values.
std::string_view take_header(std::string_view& bytes, const Place& place) {
  if (bytes.starts_with("PK")) refuse_at(place, "this is a .npz archive. Save the one array with numpy.save.");
  if (!bytes.starts_with(kNpyMagic)) refuse_at(place, "this is not a .npy file. Write it with numpy.save.");
  const auto take = [&](std::size_t count) {
    if (bytes.size() < count) refuse_at(place, "this .npy file ends inside its header. Copy or write it again.");
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  take(kNpyMagic.size());
  const std::uint64_t major = unsigned_from(take(1), false);
  const std::uint64_t minor = unsigned_from(take(1), false);
  if (major < 1 || major > 3 || minor != 0)
    refuse_at(place, "this is version {}.{} of the .npy format, and limen reads 1.0, 2.0 and 3.0.", major, minor);
  const std::uint64_t length = unsigned_from(take(major == 1 ? 2 : 4), false);
  if (length > kNpyHeaderBytes)
    refuse_at(place, "a header of {} bytes passes the limit of {}.", length, kNpyHeaderBytes);
  return take(length);
}

Size size_from(const std::vector<std::uint64_t>& shape, const Place& place) {
  if (shape.size() != 2) {
    refuse_at(place, "this array has {}, and it must have two: rows and columns.{}", counted(shape.size(), "dimension"),
              shape.size() == 3 ? " Save one channel, such as array[:, :, 0]." : "");
  }
  const std::uint64_t rows = shape[0];
  const std::uint64_t columns = shape[1];
  if (rows == 0 || columns == 0) refuse_at(place, "this array is empty: its shape is ({}, {}).", rows, columns);
  if (std::max(rows, columns) > limits::kPictureSide || rows * columns > limits::kPicturePixels) {
    refuse_at(place, "an array of shape ({}, {}) passes the limits of {} values a side and {} in all.", rows, columns,
              limits::kPictureSide, limits::kPicturePixels);
  }
  return {static_cast<int>(columns), static_cast<int>(rows)};
}

void require_value_bytes(const NpyHeader& header, Size size, std::size_t bytes, const Place& place) {
  const std::size_t needed = size.area() * header.dtype.bytes;
  if (bytes == needed) return;
  refuse_at(place, "its shape, ({}, {}), needs {} bytes of values, and it has {}. {}", size.height, size.width, needed,
            bytes, bytes < needed ? "It was cut short: copy or write it again." : "Save one array to a file.");
}

}  // namespace

Image parse_npy(std::string_view bytes, const std::string& file) {
  const Place place{file};
  const NpyHeader header = NpyHeaderReader(take_header(bytes, place), place).read();
  const Size size = size_from(header.shape, place);
  require_value_bytes(header, size, bytes.size(), place);
  return make_image(size, [&](std::size_t column, std::size_t row) {
    const std::size_t index = header.fortran_order ? column * size.height + row : row * size.width + column;
    const double value = header.dtype.value(bytes.substr(index * header.dtype.bytes, header.dtype.bytes));
    if (!(std::abs(value) <= std::numeric_limits<float>::max())) {
      refuse_at(place, "the value at [{}, {}] is {}, which cannot be a contrast. Use 0 where nothing should be shown.",
                row, column, std::isnan(value) ? "NaN" : fmt::format("{}", value));
    }
    return value;
  });
}

Image read_npy(const std::string& path) {
  // The header is judged first, so that a large file is not read only to be refused.
  const Place place{path};
  const std::string start = read_start_of_file(path, 2 * kNpyHeaderBytes);
  std::string_view rest = start;
  const NpyHeader header = NpyHeaderReader(take_header(rest, place), place).read();
  require_value_bytes(header, size_from(header.shape, place), require_file(path) - (start.size() - rest.size()), place);
  return parse_npy(read_file(path, kNpyFileBytes), path);
}

}  // namespace limen
