#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "algebra/bytes.h"
#include "dofsp/error.h"
#include "problem/levels.h"

namespace dofsp {

using NodeId = std::uint32_t;
inline constexpr NodeId kLeader = 0;

/// These values go on the wire: never renumber them.
enum class Kind : std::uint32_t {
  kSeed = 1,         // the key that a random share is expanded from
  kLane = 2,         // a chunk of a vector on its way round the parties
  kTest = 3,         // asks the openers about a range of levels
  kAnswer = 4,       //
  kOpen = 5,         // asks for the shares of a range of ranks
  kShuffle = 6,      // asks for all the shares, shuffled
  kShare = 7,        // a chunk of an opened share
  kQuery = 8,        // a chunk of a query of the two-party or star scheme
  kRepeat = 9,       // asks the baseline replica to answer its last query for a new probe
  kDeal = 10,        // a chunk of the leader's share and of the Beaver triples
  kMasked = 11,      // masked inputs of one layer of AND gates, between the holders
  kReceipt = 12,     // tells the leader that a dealt chunk is done
  kSubmission = 13,  // a party's share of its whole set
  kVerdict = 14,     // tells the holders whether any item has the key's next bit
  // Among equals.
  kKey = 15,           // a node's part of a key that they choose together
  kBaseTransfer = 16,  // a step of the base OTs
  kSeedTrees = 17,     //
  kColumns = 18,       // an OT receiver's corrections for one batch
  kChallenge = 19,     //
  kCheck = 20,         // what a challenge asked for
  kReply = 21,         // an OT sender's, once the batch is checked
  kOutcomes = 22,      // of equality tests
  kInput = 23,         // a share of a node's own input
  kProduct = 24,       // a share of a layer's products
  kProof = 25,         //
  kDigest = 26,        // vouches for a share that the receiver has from elsewhere
};

struct Message {
  Kind kind{};
  Range range{};
  std::uint64_t step = 0;     ///< The probe or the layer, where the kind has one.
  std::uint64_t symbols = 0;  ///< How many elements of F_q the body packs.
  Bytes body{};
};

/// What a one-process run counts for a message's header and framing.
inline constexpr std::uint64_t kHeaderBytes = 16;

/// A message that the protocol does not allow at this point. It never quotes the message.
class ProtocolError : public PeerError {
 public:
  using PeerError::PeerError;
};

/// A check failed that no honest nodes can fail.
class CaughtCheating : public ProtocolError {
 public:
  CaughtCheating(const char* what, std::vector<NodeId> nodes)
      : ProtocolError(what), suspects(std::move(nodes)) {}

  std::vector<NodeId> suspects;  ///< One of these is at fault.
};

inline void expect(bool allowed, const char* otherwise) {
  if (!allowed) throw ProtocolError(otherwise);
}

inline void catch_unless(bool honest, const char* otherwise,
                         std::initializer_list<NodeId> suspects) {
  if (!honest) throw CaughtCheating(otherwise, suspects);
}

inline void expect_sender(NodeId from, NodeId allowed) {
  expect(from == allowed, "a message came from a node that may not send it");
}

/// Checks that a message is the one due: this kind, this range and a body of this size.
inline void expect_message(const Message& message, Kind kind, Range range, std::size_t bytes) {
  expect(message.kind == kind && message.range == range, "a message came out of order");
  expect(message.body.size() == bytes, "a message is malformed: its body has the wrong size");
}

}  // namespace dofsp
