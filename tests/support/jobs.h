#pragma once

#include <random>
#include <vector>

#include "local/runner.h"
#include "protocol/scheme.h"

namespace dofsp::test {

using Random = std::mt19937_64;

inline std::uint64_t between(Random& random, std::uint64_t least, std::uint64_t most) {
  return least + random() % (most - least + 1);
}

/// Ranked sets to run a scheme on.
struct Instance {
  Levels levels;
  std::vector<BitVector> sets;

  /// Mixes distinct scores, ties and one giant level with dense, sparse and empty sets.
  static Instance draw(Random& random, std::size_t parties, std::uint64_t items);
  /// Large sets that share the last item alone.
  static Instance worst(std::size_t parties, Levels levels);

  [[nodiscard]] bool is_common(std::uint64_t rank) const;
  /// The answer, worked out an item at a time with no privacy.
  [[nodiscard]] Outcome plain(const Request& request) const;
  [[nodiscard]] Run run(const Plan& plan, std::uint64_t seed = 1,
                        const LocalOptions& options = {}) const;
};

AllCoins coins_from(const Plan& plan, std::uint64_t seed);
Request draw_request(Random& random, const Instance& instance);
/// Small windows and chunks, so that a small job crosses many edges.
Tuning draw_tuning(Random& random);

/// Keeps what a node sends.
struct Recorder : Outbox {
  std::vector<std::pair<NodeId, Message>> sent;
  void send(NodeId to, Message message) override { sent.emplace_back(to, std::move(message)); }
};

}  // namespace dofsp::test
