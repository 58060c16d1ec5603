#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "input/values/decimal.h"

namespace dofsp {

/// A version such as 3.10, v1.2.0-rc1 or TLSv1.3.
struct Version {
  std::string product;  ///< What comes before the numbers, less a "v", in lower case.
  Decimal order;        ///< Sorts as the versions do. 1.2 ties with 1.2.0.

  static std::optional<Version> parse(std::string_view text);
};

}  // namespace dofsp
