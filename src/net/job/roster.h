#pragma once

#include <vector>

#include "dofsp/job.h"
#include "net/job/job_spec.h"

namespace dofsp::net {

/// The nodes of a new job.
struct Roster {
  std::vector<MemberSpec> members;
  std::vector<Identity> identities;  ///< Of the nodes, or none if they made their own.
  std::vector<Identity> invited;
};

struct GivenNode {
  Certificate key;
  std::string address;
};

/// Makes each person a key, and a place as a submitter. Throws `InputError`.
void add_invited(const std::vector<std::string>& people, Roster& roster);

/// With no nodes given, it makes their keys, for loopback. Throws `InputError`.
Roster make_roster(const JobOptions& options, const std::vector<GivenNode>& nodes);

}  // namespace dofsp::net
