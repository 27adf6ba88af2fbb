#pragma once

#include "core/image.h"
#include "core/settings.h"

namespace limen {

/// A seeded source of pictures, so that a protocol needs no files. Every picture tiles.
struct GeneratorKind : Kind {
  /// Linear light from 0 to 1, in one channel or three.
  Image (*generate)(const Settings& settings, Size size, int channels);
};

const std::vector<GeneratorKind>& generator_kinds();

/// A generator with its settings checked.
class Generator {
 public:
  Generator(const Json& description, const Place& place);

  const Settings& settings() const { return settings_; }
  /// The size that was asked for, or `usual`.
  Size size(Size usual) const;
  Image generate(Size size, int channels) const { return kind_.generate(settings_, size, channels); }

 private:
  const GeneratorKind& kind_;
  Settings settings_;
};

}  // namespace limen
