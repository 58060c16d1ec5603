#pragma once

#include <optional>
#include <vector>

#include "algebra/prefix_hash.h"
#include "protocol/core/node.h"
#include "protocol/core/plan.h"
#include "protocol/ending/standing.h"

namespace dofsp {

/// Holds one XOR share of how the items stand, a window at a time, and answers the leader's tests
/// and openings. It refuses whatever the run's question and operation do not call for.
class Opener {
 public:
  Opener(const Plan& plan, Coins& coins);

  /// Where to write the share of the next chunk, before `commit`. Its key's bits are the outputs
  /// from 1 on.
  std::uint8_t* room_for(Range chunk, std::size_t output = 0);
  void commit(Range chunk, Outbox& out);

  /// Whether the key's next bit is to be ANDed into the best items.
  [[nodiscard]] bool tries_key() const { return bits_left_ > 0 && filled_ == plan_.items(); }
  /// Shares of those two, and then of their product. After the last chunk, it answers a test.
  [[nodiscard]] std::vector<Bytes> trial_factors(Range chunk) const;
  void commit_trial(Range chunk, const Bytes& product, Outbox& out);

  /// Takes a request of the leader's, which may overtake the chunks that it is about.
  void request(Message message, Outbox& out);

  /// As `Node::opened`. An intersection is opened whatever it holds, so it does not count.
  [[nodiscard]] std::vector<Opening> opened() const {
    return plan_.operation() == Operation::kIntersect ? std::vector<Opening>() : opened_;
  }

 private:
  [[nodiscard]] Range ranks() const { return plan_.levels->ranks(windows_[window_]); }
  [[nodiscard]] bool is_over() const { return opened_.size() == plan_.most_groups(); }
  void hear_verdict(const Message& verdict);
  void answer_if_ready(Outbox& out);
  void test(Range levels, Outbox& out);
  void answer(Range levels, const std::uint8_t* share, const std::vector<std::uint64_t>& cuts,
              Outbox& out);
  void shuffle(Outbox& out);
  void open(Range opened, Outbox& out);
  void open_group(Range opened, Outbox& out);
  void send_share(const std::uint8_t* share, std::uint64_t first_bit, Range label, Outbox& out,
                  Stream* masks = nullptr) const;

  const Plan& plan_;
  Coins& coins_;
  std::vector<Range> windows_;
  Standing standing_;
  std::optional<PrefixHash> hash_;
  Block position_key_;
  std::size_t window_ = 0;
  std::uint64_t filled_ = 0;       // the rank up to which the share has come
  std::uint64_t first_level_ = 0;  // after the groups that are found
  unsigned bits_left_;             // of the key, in the search for this group
  std::uint64_t tried_ = 0;        // the rank up to which the trial has come
  std::uint64_t preferred_ = 0;
  std::optional<Message> waiting_;
  std::vector<std::uint64_t> edges_;  // of the parts last tested in this window
  bool shuffled_ = false;
  std::vector<Opening> opened_;
};

/// The common randomness of the two openers.
std::vector<Secret> opener_secrets(const Plan& plan);

}  // namespace dofsp
