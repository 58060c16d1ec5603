#pragma once

#include <array>
#include <map>
#include <string_view>
#include <vector>

#include "local/runner.h"

namespace dofsp::analysis {

/// Faults put into the randomness, to show what each safeguard is for and that the audit can fail.
enum class Weakening {
  kNone,
  kNoMultiplier,
  kOneMultiplier,
  kNoLaneMask,
  kNoSeal,
  kNoOpeningMask,
  kOneOpeningMask
};
inline constexpr std::array<std::string_view, 7> kWeakeningNames = {
    "none",    "no-multiplier",  "one-multiplier", "no-pad",
    "no-seal", "no-opening-pad", "one-opening-pad"};

/// Every coin of a tiny job, laid out so that the audit can set each one. A coin is added when a
/// node first draws it.
class Tape {
 public:
  struct Coin {
    std::uint32_t values;  ///< How many it can take.
    bool additive;         ///< Whether views should be affine in it.
    std::vector<NodeId> known_to;
    std::uint32_t value = 0;
  };

  Tape(Weakening weakening, bool ideal) : ideal_tests(ideal), weakening_(weakening) {}

  /// Coins for one run, which read the tape from its start. `secrets` must outlive them.
  AllCoins coins_for(const Plan& plan, const std::vector<Secret>& secrets);

  /// Whether the openers' tests draw no coins, and show only their outcomes.
  bool ideal_tests;
  std::vector<Coin> coins;
  bool weakened = false;  ///< Whether the weakening has met a draw.

 private:
  class Reader;
  class NodeCoins;

  Weakening weakening_;
  bool multiplies_shares_ = false;  // Then a view is affine in none of the coins.
  // For each stream, by its first member, the coin at each position.
  std::map<std::pair<NodeId, StreamId>, std::map<std::uint64_t, std::size_t>> tracks_;
};

}  // namespace dofsp::analysis
