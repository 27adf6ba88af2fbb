#include "analysis/pairs/scale_of_table.h"

#include "analysis/pairs/pair_report.h"
#include "core/name_checks.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tables/layouts/pair_table.h"
#include "tables/row_groups.h"

namespace limen {

Report pairs_report(const std::string& path, const TableOptions& reading, const ScalingOptions& scaling,
                    const std::string& reference, const QualityOptions& quality) {
  TableAccount account;
  std::vector<ComparisonGroup> groups = read_comparisons(Table::read(path, pair_headings(), reading), reading, account);
  Report report{"Scale of " + file_name_of(path), std::move(account.warnings), std::move(account.notes)};
  for (auto& [tags, comparisons] : groups) {
    const std::string prefix = tags.size() == 0 ? "" : describe_tags(tags) + ": ";
    std::vector<std::string> warnings = doubtful_names(comparisons.observers.names(), "observer");
    NameIndex scenes;
    NameIndex stimuli;
    for (ComparedScene& scene : comparisons.scenes) {
      scenes.add(scene.name);
      for (const std::string& name : scene.stimuli.names()) stimuli.add(name);
      scene.reference = scene.stimuli.find(reference);
      if (!reference.empty() && scene.reference < 0)
        refuse("--reference: the scene \"{}\" has no \"{}\".{}", scene.name, reference,
               suggestion(reference, scene.stimuli.names()));
    }
    for (std::string& doubt : doubtful_names(scenes.names(), "scene")) warnings.push_back(std::move(doubt));
    for (std::string& doubt : doubtful_names(stimuli.names(), "stimulus")) warnings.push_back(std::move(doubt));
    const ScaledScenes scaled(comparisons, scaling);
    if (!scaled.faults.empty()) refuse_at({path}, "{}{}", prefix, scaled.faults.front());
    report.add_group(pair_sections(scaled, quality, warnings), tags, describe_tags(tags));
    for (const std::string& warning : warnings) report.warnings.push_back(prefix + warning);
    report.notes.push_back(prefix + std::string(trim(scaling_sentences(scaled))));
  }
  return report;
}

}  // namespace limen
