#pragma once

#include <vector>

#include "net/transport/frames.h"

/// Results on the wire, and what a node can check about one that it is told.
namespace dofsp::net {

using WireOpenings = google::protobuf::RepeatedPtrField<wire::Ranks>;

WireOpenings to_wire(const std::vector<Opening>& openings);
std::vector<Opening> from_wire(const WireOpenings& openings);

/// An outcome's bits, and then any details, where older programs do not look.
Bytes pack_outcome(const Outcome& outcome, wire::Details details = {});
/// Throws `ProtocolError` unless the outcome is possible for this catalog.
Outcome unpack_outcome(const wire::Announce& heading, std::string_view bytes, const Levels& levels,
                       wire::Details& details);
std::uint64_t most_outcome_bytes(const Plan& plan);

void send_outcome(const Outcome& outcome, const Send& send);
Outcome receive_outcome(const Frame& first, const Plan& plan, const Next& next);

/// Throws `Rejected` unless an outcome answers the plan, and is about what the leader `opened`.
void check_announcement(const Outcome& outcome, const Plan& plan,
                        const std::vector<Opening>& opened);

}  // namespace dofsp::net
