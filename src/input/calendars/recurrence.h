#pragma once

#include <functional>

#include "input/calendars/events.h"
#include "problem/limits.h"

namespace dofsp {

/// Expands a calendar's rules, within one limit for them all.
class Recurrences {
 public:
  explicit Recurrences(const Text& text) : text_(text) {}

  /// Visits each start that a rule gives an event, on the event's own clock, up to `last_wall`.
  /// Throws `InputError`.
  void expand(const Event& event, const std::string& rule_text, std::int64_t last_wall,
              const std::function<void(std::int64_t wall)>& visit);

 private:
  void spend(std::uint64_t steps, const Event& event);

  const Text& text_;
  std::uint64_t left_ = kMaxRecurrences;
};

}  // namespace dofsp
