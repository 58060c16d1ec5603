#pragma once

#include <chrono>

#include "net/job/invitation.h"
#include "net/transport/outcomes.h"

/// A party that submits and goes offline misses the announcement. So the leader leaves the result
/// with the holders, encrypted to those parties and signed, in a size that tells a helper nothing.
namespace dofsp::net {

struct PastResult {
  Request request;
  Outcome outcome;
  std::chrono::sys_seconds time =
      std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  std::vector<wire::Submission> counted{};  ///< The party, id and time of each.
  std::vector<std::size_t> absent{};
};

/// The result of a run that counted these submissions.
PastResult result_of(const Plan& plan, Outcome outcome, const wire::Welcome& welcome);

/// A threshold's result takes the place of an intersection's.
inline Operation kept_as(Operation operation) {
  return operation == Operation::kThreshold ? Operation::kIntersect : operation;
}

/// Who was counted and who was absent, and the way back, which throws `ProtocolError`.
wire::Details answers_in(const PastResult& result);
void take_answers(const Membership& membership, const wire::Details& answers, PastResult& result);

Bytes encode_result(const PastResult& result);
/// Throws `ProtocolError`.
PastResult decode_result(const Bytes& plain, const Membership& membership);

/// A result means nothing under another question. This tells them apart, and is empty for the plain
/// one.
Bytes question_mark(const JobSpec& job);

/// A submitter's signed key for results, which goes with its submission.
wire::Offer result_key(const Membership& membership);

/// Throws `ProtocolError` unless the party signed this key, and a result can be sealed to it.
void check_result_key(const Membership& membership, const Signer& signer, const wire::Offer& offer);

/// Encrypts to the submitters, whose keys are in a holder's `welcome`, and signs.
Bytes seal(const Membership& membership, const wire::Welcome& welcome, Bytes plain);
/// Throws `ProtocolError` unless `signer` sealed it for this party, job and catalog.
Bytes unseal(const Membership& membership, NodeId signer, const Bytes& sealed);

Bytes seal_result(const Membership& membership, const wire::Welcome& welcome,
                  const PastResult& result);
/// Throws `PeerError` unless the leader sealed it for this party, job and catalog.
PastResult open_result(const Membership& membership, const Bytes& sealed);

std::uint64_t most_sealed_bytes(const Membership& membership);

}  // namespace dofsp::net
