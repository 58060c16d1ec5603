#pragma once

#include <string>
#include <vector>

#include "analysis/audit/views.h"

namespace dofsp::analysis {

/// A tiny job, whose sets are uniform.
struct AuditJob {
  Layout layout;
  Levels levels;
  Request request{};
  bool as_published = false;
  bool common_only = false;  ///< Only inputs with something in common. Implied by `as_published`.
  Weakening weakening = Weakening::kNone;
  std::vector<Observer> coalitions{};
  Criteria criteria{};
};

struct AuditReport {
  /// I(view; all sets | own sets, result) in bits: each node's, and then each coalition's.
  std::vector<std::pair<std::string, double>> excess_bits;
  std::uint64_t inputs = 0;
  std::uint64_t runs = 0;
  std::vector<std::string> method;  ///< What stands in for plain enumeration.
};

/// "leader", "p2-1" for a replica, and "p2" or "helper1" under `shares`.
std::string node_name(const Layout& layout, NodeId node);

/// Throws `InputError` at once if the job is too large.
AuditReport audit(const AuditJob& job);

}  // namespace dofsp::analysis
