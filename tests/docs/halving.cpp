#include "tests/docs/worked_examples.h"

namespace limen {
namespace {

class Halving final : public Track {
 public:
  Halving(LevelRange range, int trials) : range_(range), hard_(range.bottom()), easy_(range.top()), left_(trials) {}

  std::optional<double> next_level() const override { return left_ > 0 ? std::optional(middle()) : std::nullopt; }
  void record(bool correct) override {
    (correct ? easy_ : hard_) = (hard_ + easy_) / 2;
    --left_;
  }
  Estimate estimate() const override { return {.level = middle(), .ending = "trials", .converged = true}; }

 private:
  double middle() const { return range_.level((hard_ + easy_) / 2); }

  LevelRange range_;
  double hard_;
  double easy_;
  int left_;
};

TrackRecipe prepare_halving(const Settings& settings, const TrackContext& context) {
  const LevelRange range = LevelRange::from(settings, context.higher_is_easier);
  const int trials = settings.integer("trials");
  return {range, trials, true, {}, [=](Random) { return std::make_unique<Halving>(range, trials); }};
}

}  // namespace

ProcedureKind halving_kind() {
  const Parameters own{Parameter::integer("trials", 10, "", "How often the range is halved.").within(1, 50)};
  return {{"halving", "Halves the range after each answer.", LevelRange::parameters() + own}, prepare_halving};
}

}  // namespace limen
