#include "stimuli/media/frames/colour_tags.h"

#include <fmt/format.h>

#include <array>

namespace limen {
namespace {

constexpr std::array kColourTags{&ColourTags::matrix, &ColourTags::range,        &ColourTags::grey_range,
                                 &ColourTags::siting, &ColourTags::usual_siting, &ColourTags::primaries};

}  // namespace

void ColourTags::fill_from(const ColourTags& other, const std::string& name) {
  for (const auto tag : kColourTags) {
    if (!(this->*tag).is_stated()) this->*tag = {(other.*tag).value, name};
  }
  if (other.largest.area() > largest.area()) largest = other.largest;
}

std::string ColourTags::key() const {
  std::string key = fmt::format("{}x{}", largest.width, largest.height);
  for (const auto tag : kColourTags) key += "," + (this->*tag).value;
  return key;
}

}  // namespace limen
