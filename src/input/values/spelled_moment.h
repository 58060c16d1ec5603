#pragma once

#include "input/values/moment.h"

namespace dofsp {

/// Reads what `Moment::parse_iso` does not: 20270301T0900Z, 2027-W09-1, 1/3/2027, Mon 1 March 2027
/// at 9 am, and the like.
std::optional<Moment> parse_spelled(std::string_view text, DateOrder order);

}  // namespace dofsp
