#include "problem/limits.h"

#include <fmt/format.h>

#include "dofsp/error.h"

namespace dofsp {

void check_item_count(std::uint64_t items) {
  if (items == 0) throw InputError("the catalog has no items; give it at least one");
  if (items > kMaxItems) {
    throw InputError(fmt::format("the catalog has {} items and the limit is {}; split it by score",
                                 items, kMaxItems));
  }
}

void check_party_count(std::size_t parties) {
  if (parties < 2) {
    throw InputError(
        fmt::format("a job needs at least 2 parties and this one has {}; give one "
                    "set for each party",
                    parties));
  }
  if (parties > kMaxParties) {
    throw InputError(fmt::format("the job has {} parties and the limit is {}; merge some parties",
                                 parties, kMaxParties));
  }
}

}  // namespace dofsp
