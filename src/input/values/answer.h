#pragma once

#include <string_view>

namespace dofsp {

/// What a cell says about an option. A cross is a tick to some, and a refusal to others.
enum class Answer { kBlank, kYes, kMaybe, kNo, kLetterX, kCross, kOther };
Answer read_answer(std::string_view cell);

/// What a column's heading says about its cells.
enum class Heading {
  kPlain,
  kAccepts,    ///< "Available?"
  kRefuses,    ///< "Busy"
  kAttribute,  ///< "is_active"
  kUnclear,    ///< "Notes", or "No stairs", where a yes might be a refusal
};
Heading read_heading(std::string_view heading);

}  // namespace dofsp
