#pragma once

#include <span>
#include <vector>

#include "analysis/audit/subspace.h"

namespace dofsp::analysis {

/// A view that is uniform on a coset: what the additive coins make of it, with all else fixed.
struct Coset {
  std::string shape;  ///< The part of the view that they cannot change.
  const Subspace* directions = nullptr;
  Vector offset;
};

/// The distribution of a view for one input: equally likely cosets.
using Mixture = std::vector<Coset>;

/// I(view; input) in bits, for equally likely inputs. Throws `InputError` if it is too much work.
double mutual_information(std::span<const Mixture* const> inputs);

}  // namespace dofsp::analysis
