#pragma once

#include "input/values/moment.h"

namespace dofsp {

/// A moment, or a range from one to another.
struct Span {
  /// What the hyphen is in a text that can be read both ways, such as 09:00-10:00.
  enum class Hyphen { kZone, kRange, kLikelier };

  Moment start;
  std::optional<Moment> end{};

  static std::optional<Span> parse(std::string_view text, DateOrder order,
                                   Hyphen hyphen = Hyphen::kLikelier);
};

/// What speaks for either reading of such a hyphen, weakest first.
enum class HyphenSign {
  kNone,         ///< It has no such hyphen.
  kRisingTimes,  ///< 09:00-10:00
  kIsoOffset,    ///< 2027-03-01T09:00-10:00, or 22:00-06:00
  kNoOffset      ///< 09:00-17:00, since no zone is that far behind
};
HyphenSign hyphen_sign(std::string_view text);

}  // namespace dofsp
