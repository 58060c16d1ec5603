#pragma once

#include "net/run/sealed_result.h"
#include "protocol/equals/follow.h"

/// Under `trio`, a submitter takes no node's word for a result. Each of the three seals its two
/// shares of the openings, and the submitter puts them together.
namespace dofsp::net {

/// Its size tells a helper nothing that the run has not.
Bytes make_statement(const Membership& membership, const Plan& plan, const Conclusion& conclusion,
                     const wire::Welcome& counted);
/// Throws `ProtocolError` if the three are not there, and `Rejected` unless they agree on a result.
PastResult read_statements(const Membership& membership, const Bytes& statements);

}  // namespace dofsp::net
