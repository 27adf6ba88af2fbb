#pragma once

#include "calibration/photometers/photometer.h"

// Each driver follows its instrument's manual and has been tried against an emulator only.
namespace limen {

/// Any instrument that ArgyllCMS drives, through its spotread program.
std::unique_ptr<Photometer> open_spotread(const PhotometerOptions& options);
/// Minolta LS-100 and CS-100A.
std::unique_ptr<Photometer> open_minolta(const PhotometerOptions& options);
/// Photo Research PR-655 and PR-670.
std::unique_ptr<Photometer> open_photo_research(const PhotometerOptions& options);
/// Values typed at the terminal.
std::unique_ptr<Photometer> open_manual(const PhotometerOptions& options);

}  // namespace limen
