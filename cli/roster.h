#pragma once

#include <string>
#include <vector>

#include "dofsp/options.h"
#include "net/job/job_spec.h"

namespace dofsp::cli {

/// The nodes of a new job.
struct Roster {
  std::vector<net::MemberSpec> members;
  std::vector<net::Identity> identities;  ///< One for each member, or none if they made their own.
};

struct RosterRequest {
  Options scheme;
  std::vector<std::string> parties;
  std::vector<std::string> helpers;
  /// FILE.pub or FILE.pub=HOST:PORT for every node. With none, keys are made, for loopback.
  std::vector<std::string> nodes;
  std::uint64_t base_port = 0;
};

Roster make_roster(const RosterRequest& request);

}  // namespace dofsp::cli
