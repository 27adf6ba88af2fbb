#include "analysis/thresholds/curves.h"

#include "analysis/thresholds/form_curves.h"
#include "core/text.h"
#include "procedures/joint/threshold_priors.h"

namespace limen {
namespace {

NormalMixture given(NormalMixture mixture, const std::vector<Site>& sites) {
  for (int i = 0; i < count_of(sites); ++i) mixture.absorb(i, sites[i]);
  return mixture;
}

class SmoothCurves final : public Curves {
 public:
  SmoothCurves(CurveLayout own, ThresholdScale::Span span)
      : Curves(std::move(own)), span_(span), prior_(smooth_thresholds(layout(), layout().points(), span)) {}

  std::vector<Normal> cavities(const std::vector<Site>& sites) const override {
    const NormalMixture mixture = given(prior_, sites);
    std::vector<Normal> all(sites.size());
    for (int i = 0; i < count_of(sites); ++i) all[i] = mixture.cavity(i, sites[i]);
    return all;
  }

  MultiNormal posterior(const std::vector<Site>& sites) const override { return given(prior_, sites).moments(); }

  DrawnCurves drawn(const std::vector<Site>& sites, const std::vector<CurvePoint>& points) const override {
    // A few at a time, since the work grows with the square of their number.
    constexpr std::size_t kBatch = 24;
    DrawnCurves found;
    for (std::size_t first = 0; first < points.size(); first += kBatch) {
      std::vector<CurvePoint> all = layout().points();
      all.insert(all.end(), points.begin() + first, points.begin() + std::min(first + kBatch, points.size()));
      const MultiNormal moments = given(smooth_thresholds(layout(), all, span_), sites).moments();
      for (int i = count_of(sites); i < moments.size(); ++i) found.positions.push_back(moments.marginal(i));
    }
    return found;
  }

  bool is_needed() const override { return false; }

  std::string description() const override {
    return fmt::format("a Gaussian process over {}, whose height, length and scatter were estimated",
                       join(layout().keys(), " and "));
  }

 private:
  ThresholdScale::Span span_;
  NormalMixture prior_;
};

}  // namespace

std::unique_ptr<Curves> curves_of(const Design& design, const LevelRange& range) {
  const Json& keys = design.procedure["smooth_over"];
  if (keys.is_null()) return nullptr;
  std::vector<Json> conditions;
  conditions.reserve(design.conditions.size());
  for (int i = 0; i < count_of(design.conditions); ++i)
    conditions.push_back(condition_keys(design.conditions[i].stimulus, design.task_of(i), design.tracked));
  const Place place{"", 0, "the journal's procedure"};
  CurveLayout layout(conditions, keys.texts(), place.child("smooth_over"));
  if (design.procedure["form"].is_text()) return form_curves(std::move(layout), design.procedure, range, place);
  return std::make_unique<SmoothCurves>(std::move(layout), ThresholdScale(range.limits()).span_of(range.limits()));
}

}  // namespace limen
