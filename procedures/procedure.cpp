#include "procedures/procedure.h"

#include "core/random.h"

namespace limen {

int draw_target(std::uint64_t seed, std::uint64_t showing, int count) {
  return Random(seed, "target", showing).below(count);
}

}  // namespace limen
