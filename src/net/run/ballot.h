#pragma once

#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "net/transport/frames.h"

/// A ballot is one party's submission as a single message, which anyone may carry. docs/wire.md
/// gives its bytes.
namespace dofsp::net {

/// Its bytes are the caller's, and must outlive it.
struct Ballot {
  struct Part {
    std::string_view recipient;
    std::string_view digest;
    std::string_view sealed{};
  };

  std::string_view job;
  std::string_view catalog;
  std::string_view party;
  std::uint64_t time = 0;  ///< In milliseconds since 1970.
  std::string_view claim;  ///< Of the browser that made it, if one did.
  std::string_view result_key;
  std::string_view result_key_signature;
  /// One for each holder. A browser adds a copy of its answer, sealed to itself.
  std::vector<Part> parts;
  std::string_view signature;

  /// Throws `ProtocolError`.
  static Ballot parse(std::string_view bytes);
  [[nodiscard]] Bytes bytes() const;
  /// What its party signs: all but the sealed parts, which their digests stand for.
  [[nodiscard]] Digest digest() const;
};

/// Of every term of a job.
Digest job_digest(const JobSpec& job);
std::uint64_t now_in_milliseconds();
std::uint64_t most_ballot_bytes(const Plan& plan);

/// Splits this party's input, and seals a part to each holder.
Bytes make_ballot(const Membership& membership, const BitVector& input, std::uint64_t time,
                  Stream& coins);
/// Checks all that anyone with the job can, and returns the ballot's label. One that is not `whole`
/// needs only the leader's part. Throws `ProtocolError`, with the cause and the mend.
wire::Submission check_ballot(const Membership& membership, const Ballot& ballot,
                              bool whole = true);
/// This holder's part of a ballot that was checked. Throws `ProtocolError`.
Bytes open_part(const Membership& membership, const Ballot& ballot);

/// Of the submissions that count, which come in their parties' order.
Digest digest_of_labels(std::span<const wire::Submission> labels);

/// A browser's beats a key's, and then later times win. Ids settle a tie, so that all nodes agree.
inline bool is_newer(const wire::Submission& label, const wire::Submission& other) {
  return std::tuple(!label.claim().empty(), label.time(), label.id()) >
         std::tuple(!other.claim().empty(), other.time(), other.id());
}

}  // namespace dofsp::net
