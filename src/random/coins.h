#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <memory>

#include "random/stream.h"

namespace dofsp {

/// What a stream is for. Keys and pad files depend on these values: never renumber them.
enum class Purpose : std::uint8_t {
  // A node's own coins.
  kSplit = 1,    // the random share of a set: the paper's h
  kTripleA = 2,  // shares of the Beaver triples (a, b, a & b)
  kTripleB = 3,
  kTripleC = 4,
  kOwn = 5,  // all that one of the equals draws
  // Common randomness.
  kLaneMask = 16,     // S_i, among one party's replicas
  kSeal = 17,         // hides a relayed hop from the leader
  kHashKey = 18,      // between the openers, as are the next four
  kTestMask = 19,     // s
  kOpeningMask = 20,  //
  kShuffle = 21,      //
  kShuffleMask = 22,  //
  kMultiplier = 23,   // c
  kCorrelation = 24,  // what makes the star's t_i, between neighbouring parties
  kSetCheck = 25,     // lets siblings compare their sets
};

constexpr bool is_common(Purpose purpose) { return purpose >= Purpose::kLaneMask; }

struct StreamId {
  Purpose purpose{};
  std::uint32_t index = 0;

  auto operator<=>(const StreamId&) const = default;
};

/// All the randomness of one node in one run. A node can open only the streams that it may know.
class Coins {
 public:
  virtual ~Coins() = default;

  /// Always the same object for one id, so that no coin is drawn twice.
  Stream& stream(Purpose purpose, std::size_t index = 0) {
    const StreamId id{purpose, static_cast<std::uint32_t>(index)};
    std::unique_ptr<Stream>& slot = streams_[id];
    if (!slot) slot = open(id);
    return *slot;
  }

 private:
  virtual std::unique_ptr<Stream> open(StreamId id) = 0;

  std::map<StreamId, std::unique_ptr<Stream>> streams_;
};

}  // namespace dofsp
