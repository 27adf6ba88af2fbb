#include "calibration/photometers/photometer.h"

#include "tests/support/programs.h"

namespace limen::test {
namespace {

TEST(Photometers, EachSerialDriverReadsItsEmulatorThroughFaults) {
  for (const std::string model : {"ls100", "cs100a", "pr655", "pr670"}) {
    SCOPED_TRACE(model);
    const SerialEmulator emulator({model, "--faults", "silence,range,error"});
    const auto meter = open_photometer({.instrument = model, .port = emulator.port(), .timeout_s = 1, .tries = 6});
    const Vector3 xyz = meter->read_xyz();
    EXPECT_NEAR(xyz[1], 20, 1e-3);
    EXPECT_TRUE(model == "ls100" ? !present(xyz[2]) : std::abs(xyz[2] - 21) < 0.01) << xyz[2];
    EXPECT_EQ(meter->read_spectrum().power.size(), model == "pr655" ? 101 : (model == "pr670" ? 201 : 0));
  }
}

TEST(Photometers, AMeterLeftInRemoteModeConnects) {
  const SerialEmulator emulator({"pr670", "--remote"});
  EXPECT_EQ(open_photometer({.instrument = "pr670", .port = emulator.port(), .timeout_s = 2})->read_xyz(),
            Vector3(19, 20, 21));
}

TEST(Photometers, ASilentMinoltaIsToldOfItsFKey) {
  const SerialEmulator emulator({"ls100", "--faults", "silence"});
  const auto meter = open_photometer({.instrument = "ls100", .port = emulator.port(), .timeout_s = 0.5, .tries = 1});
  EXPECT_THAT([&] { meter->read_xyz(); }, testing::ThrowsMessage<std::runtime_error>(HasSubstr("F key")));
}

TEST(Photometers, SpotreadIsRetriedAndGivesSpectra) {
  const Folder folder;
  const auto meter = open_photometer(
      {.instrument = "spotread", .program = spotread_emulator(folder, "--faults error"), .arguments = {"-s"}});
  EXPECT_EQ(meter->read_xyz(), Vector3(19, 20, 21));
  EXPECT_EQ(meter->read_spectrum().wavelengths_nm.at(35), 730);
}

TEST(Photometers, AFaultThatStaysIsExplained) {
  const SerialEmulator emulator({"cs100a", "--faults", "range,range"});
  const auto meter = open_photometer({.instrument = "cs100a", .port = emulator.port(), .tries = 2});
  EXPECT_THAT([&] { meter->read_xyz(); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("gave up after 2 tries: range warning OK12")));
  EXPECT_THAT(refusal([] { open_photometer({.instrument = "ls100", .port = "/dev/null"}); }),
              HasSubstr("not a serial port"));
  EXPECT_THAT(refusal([] { open_photometer({.instrument = "spotread", .program = "no-such-program"}); }),
              HasSubstr("Is it installed?"));
}

}  // namespace
}  // namespace limen::test
