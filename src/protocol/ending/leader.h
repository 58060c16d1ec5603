#pragma once

#include <functional>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

namespace dofsp {

/// Sets off the work that leaves the openers with shares of these ranks. It need not wait.
using Pass = std::function<void(Range ranks)>;

/// The leader's side of the search and of every ending, whichever scheme makes the shares.
/// `settle` takes in what the openers send during a pass, ahead of their answers.
Outcome lead_ending(const Plan& plan, Peers& peers, const Pass& pass,
                    const std::function<void()>& settle = {});

}  // namespace dofsp
