#pragma once

#include <cstddef>
#include <cstdint>

/// Bounds on input, far above real use. Each is tested before memory is taken for the input.
namespace limen::limits {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20;
inline constexpr std::size_t kJsonFileBytes = 8 * kMebibyte;
inline constexpr std::size_t kTableFileBytes = 512 * kMebibyte;
inline constexpr std::size_t kReadingsFileBytes = 64 * kMebibyte;
inline constexpr std::size_t kMetricLogBytes = 256 * kMebibyte;
inline constexpr std::size_t kJournalFileBytes = 1024 * kMebibyte;
inline constexpr std::size_t kJournalLineBytes = 64 * kMebibyte;
inline constexpr std::size_t kJsonDepth = 32;
inline constexpr std::size_t kTableColumns = 100'000;
/// A workbook's file, its XML when unpacked, and the text of its sheet, each.
inline constexpr std::size_t kWorkbookBytes = 64 * kMebibyte;
inline constexpr std::size_t kWorkbookParts = 10'000;
/// Filled rows times columns.
inline constexpr std::size_t kWorkbookCells = 4'000'000;
inline constexpr std::size_t kXmlDepth = 64;
/// A still's file, and each strip or tile of a TIFF when it is decoded.
inline constexpr std::size_t kPictureFileBytes = 1024 * kMebibyte;
inline constexpr std::int64_t kPicturePixels = 64'000'000;
inline constexpr int kPictureSide = 16'384;
inline constexpr std::size_t kConditions = 10'000;
inline constexpr int kTrials = 2'000'000;
inline constexpr int kTrackTrials = 100'000;
/// Levels times parameter combinations of a QUEST+ grid.
inline constexpr double kQuestCells = 20e6;
/// The conditions of a joint procedure, whose work grows with their square, and the points of a form's grid.
inline constexpr int kJointConditions = 200;
inline constexpr double kFormPoints = 200'000;
/// The stimuli on one scale of paired comparisons, and those of one source among which pairs are chosen actively. The
/// work grows with the cube of each.
inline constexpr int kScaledStimuli = 1'000;
inline constexpr int kActiveConditions = 400;
/// The conditions of one source that SAMVIQ can put on the screen, and the grades of a scale.
inline constexpr int kVersions = 20;
inline constexpr int kGrades = 21;
/// Seeds are JSON numbers, which other programs read as doubles.
inline constexpr std::uint64_t kSeed = (std::uint64_t{1} << 53) - 1;

}  // namespace limen::limits
