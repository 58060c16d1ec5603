#pragma once

#include "text/text.h"

namespace dofsp {

/// Throws `InputError` for a TOML file that would overflow the parser's stack, or keep it busy.
void check_toml_limits(const Text& text);

}  // namespace dofsp
