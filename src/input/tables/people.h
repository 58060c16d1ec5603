#pragma once

#include <string>
#include <vector>

#include "text/text.h"

namespace dofsp {

/// The names in a list with one a line, or in a table's column "name". Throws `InputError`.
std::vector<std::string> people_in(const Text& text);

}  // namespace dofsp
