#pragma once

#include <optional>
#include <vector>

#include "algebra/large_buffer.h"
#include "algebra/prefix_hash.h"
#include "protocol/core/node.h"
#include "protocol/core/plan.h"

namespace dofsp {

/// Holds one XOR share of the intersection, a window at a time, and answers the leader's tests
/// and its one opening. It refuses whatever the run's operation does not call for.
class Opener {
 public:
  Opener(const Plan& plan, Coins& coins);

  /// Where to write the share of the next chunk, before `commit`.
  std::uint8_t* room_for(Range chunk);
  void commit(Range chunk, Outbox& out);
  /// Takes a request of the leader's, which may overtake the chunks that it is about.
  void request(Message message, Outbox& out);
  /// As `Node::opened`. An intersection is opened whatever it holds, so it does not count.
  [[nodiscard]] std::optional<Range> opened() const {
    return plan_.operation() == Operation::kIntersect ? std::nullopt : opened_;
  }

 private:
  [[nodiscard]] Range ranks() const { return plan_.levels->ranks(windows_[window_]); }
  void answer_if_ready(Outbox& out);
  void test(Range levels, Outbox& out);
  void shuffle(Outbox& out);
  void open(Range opened, Outbox& out);
  void send_share(const std::uint8_t* share, std::uint64_t first_bit, Range label,
                  Outbox& out) const;

  const Plan& plan_;
  Coins& coins_;
  std::vector<Range> windows_;
  LargeBuffer<std::uint8_t> share_;
  std::optional<PrefixHash> hash_;
  Block position_key_;
  std::size_t window_ = 0;
  std::uint64_t filled_ = 0;  // the rank up to which the share has come
  std::optional<Message> waiting_;
  std::vector<std::uint64_t> edges_;  // of the parts last tested in this window
  bool shuffled_ = false;
  std::optional<Range> opened_;
};

/// The common randomness of the two openers.
std::vector<Secret> opener_secrets(const Plan& plan);

}  // namespace dofsp
