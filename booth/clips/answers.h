#pragma once

#include "booth/clips/presenter.h"

// The ways in which a person answers about whole pictures and clips. Each has a file.
namespace limen {

/// The clips, and then a grade or marks. A pause during the clips starts them again.
Response vote_on_scale(Presenter& presenter);

/// The clips with the slider, which starts at `value` and leaves its last there. After a pause the clips go on.
Response follow_slider(Presenter& presenter, double& value, Listener& listener);

/// The better of two.
Response choose_from_pair(Presenter& presenter);

/// The side that flickers. Nothing when a pause came first, so that the side is drawn afresh.
std::optional<Response> find_flicker(Presenter& presenter);

/// A mark for each version, which the observer plays at will. The listener hears of every change.
Response mark_versions(Presenter& presenter, Listener& listener);

}  // namespace limen
