#pragma once

#include <functional>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

namespace dofsp {

/// The part of a run that is a scheme's own. None need wait for what it sets off.
struct Passes {
  /// Leaves the openers with shares of these ranks.
  std::function<void(Range ranks)> window;
  /// Takes in what the openers send during a pass, ahead of their answers.
  std::function<void()> settle = [] {};
  /// Has them AND the key's next bit into the best items.
  std::function<void()> key_bit{};
};

/// The leader's side of the search and of every ending, where two openers answer it.
Outcome lead_ending(const Plan& plan, Peers& peers, const Passes& passes);

}  // namespace dofsp
