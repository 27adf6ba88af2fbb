#include "tables/layouts/vote_layout.h"

#include <algorithm>

#include "tables/layouts/vote_matrix.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// VQEG's tables name a stimulus by its source and its processing.
void name_by_source_and_hrc(VoteLayout& layout) {
  if (!layout.stimulus.empty() || !layout.hrc) return;
  if (layout.source) layout.stimulus.push_back(*layout.source);
  layout.stimulus.push_back(*layout.hrc);
}

void complete_long(const Table& table, ColumnRoles& roles, VoteLayout& layout) {
  name_by_source_and_hrc(layout);
  if (layout.observer.empty()) roles.refuse_without("observer");
  if (layout.scores.empty()) roles.refuse_without("score");
  if (layout.stimulus.empty()) roles.refuse_without("stimulus");
  layout.dummy = roles.find("dummy");
  if (const Column question = table.find_column({"rating_type"});
      question && distinct_values(table, *question, 2) > 1) {
    const std::vector<std::size_t> unsettled = roles.left_over();
    if (std::count(unsettled.begin(), unsettled.end(), *question) > 0 && !roles.is_filtered(*question)) {
      refuse_at(table.header_place(),
                "\"rating_type\" has several values, which are answers to different questions. Choose one with --where "
                "rating_type=VALUE, or add --by rating_type.");
    }
  }
  std::vector<int> keys;
  for (const std::size_t column : roles.left_over()) {
    if (table.heading(column).empty() || is_trial_detail(table.heading(column))) continue;
    if (keys.empty()) keys = row_keys(table, layout.stimulus);
    if (distinct_values(table, column, 2) < 2 || !follows_keys(table, column, keys)) continue;
    layout.descriptions.push_back(column);
    roles.assign(column, "about the stimulus");
  }
}

}  // namespace

const std::vector<ColumnRole>& vote_roles() {
  static const std::vector<ColumnRole> roles{
      {"observer",
       {"observer", "subject", "participant", "rater", "viewer"},
       {{"observerid", "subjectid", "participantid", "raterid",     "viewerid",    "user",      "userid", "username",
         "worker",     "workerid",  "assessor",      "listener",    "evaluator",   "annotator", "subj",   "subjid",
         "obs",        "subjectno", "subjectnumber", "subjectname", "participant", "judge"}}},
      {"stimulus",
       {"stimulus", "condition", "pvs", "video", "clip", "name"},
       {{"videoname", "filename",  "file", "pvsname", "stimulusname", "stimuliname", "stimulifile", "clipname",
         "image",     "imagename", "img",  "picture", "videofile",    "imagefile",   "stim",        "stimuli",
         "item",      "sequence",  "path", "videos",  "disvideo",     "testvideo"},
        {"pvsid", "stimulusid", "stimid", "clipid", "videoid", "imageid", "itemid", "assetid", "conditionid",
         "fileid"}}},
      {"score",
       {"score", "vote", "rating"},
       {{"acrscore", "grade", "opinionscore", "rawscore", "qualityscore", "acr", "os", "rating", "score"},
        {"response"}}},
      {"source",
       {"source"},
       {{"src", "scene", "content", "srcname", "sourcename", "contentname"},
        {"srcid", "srcnum", "sourceid", "contentid"}}},
      {"reference", {"reference"}, {{"isreference", "isref", "hiddenreference"}}},
      {"hrc", {}, {{"hrc", "hrcid", "hrcnum", "hrcname"}}},
      {"dummy", {"dummy"}, {}},
      {"votes", {}, {}}};
  return roles;
}

VoteLayout find_vote_layout(const Table& table, ColumnRoles& roles, const std::string& layout, TableAccount& account) {
  VoteLayout found{.stimulus = roles.find_all("stimulus"),
                   .source = roles.find("source"),
                   .reference = roles.find("reference"),
                   .hrc = roles.find("hrc")};
  const bool has_matrix = layout == "wide" || layout == "transposed" || !roles.given("votes").empty();
  if (layout != "wide") found.observer = roles.find_all("observer");
  if (const Column score = has_matrix ? Column() : roles.find("score")) found.scores = {*score};
  const bool names_stimuli = !found.stimulus.empty() || found.hrc;
  if (!has_matrix && (layout == "long" || !found.scores.empty() || (!found.observer.empty() && names_stimuli))) {
    complete_long(table, roles, found);
    return found;
  }
  for (const char* role : {"score", "dummy", layout == "wide" ? "observer" : "score"}) {
    if (!roles.given(role).empty())
      refuse("--columns: \"{}\" is only for a long table, with a row for each vote.", role);
  }
  if (layout == "transposed" || !found.observer.empty()) {
    // Here the headings are the names of stimuli, which may be any words.
    for (const std::size_t column : found.stimulus) roles.release(column);
    for (const Column column : {found.source, found.reference, found.hrc}) {
      if (column) roles.release(*column);
    }
    found = {.rows = VoteLayout::Rows::kObservers, .observer = found.observer};
  } else {
    found.rows = VoteLayout::Rows::kStimuli;
    name_by_source_and_hrc(found);
  }
  sort_matrix_columns(table, roles, !layout.empty(), found, account);
  return found;
}

}  // namespace limen
