#include "protocol/ending/opener.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"

namespace dofsp {
namespace {

// Fisher-Yates. The draws come in batches, so that their cache misses overlap.
void shuffle_bits(std::uint8_t* bits, std::uint64_t size, Stream& coins) {
  std::vector<std::uint32_t> picks;
  for (std::uint64_t left = size; left > 1;) {
    picks.resize(std::min<std::uint64_t>(256, left - 1));
    for (std::size_t i = 0; i < picks.size(); ++i) picks[i] = static_cast<std::uint32_t>(left - i);
    coins.choose(picks);
    for (const std::uint32_t pick : picks) __builtin_prefetch(bits + pick / 8, 1);
    for (const std::uint32_t pick : picks) {
      --left;
      const unsigned differ = bit_at(bits, pick) != bit_at(bits, left);
      bits[pick / 8] ^= static_cast<std::uint8_t>(differ << (pick % 8));
      bits[left / 8] ^= static_cast<std::uint8_t>(differ << (left % 8));
    }
  }
}

}  // namespace

Opener::Opener(const Plan& plan, Coins& coins)
    : plan_(plan), coins_(coins), windows_(windows_of(plan)) {
  std::uint64_t longest = 0;
  for (const Range window : windows_)
    longest = std::max(longest, plan.levels->ranks(window).size());
  share_ = LargeBuffer<std::uint8_t>(bytes_for(longest));
  if (plan.operation() == Operation::kSolve) {
    Stream& keys = coins.stream(Purpose::kHashKey);
    hash_.emplace(keys.block(plan.tuning.test_bits), longest);
    position_key_ = keys.block(plan.tuning.test_bits);
  }
}

std::uint8_t* Opener::room_for(Range chunk) {
  expect(!opened_ && chunk.begin == filled_, "a message came out of order");
  if (chunk.begin == ranks().end) {
    // The hash runs on across windows, so no test can see past the first common item.
    hash_->next_window(share_.data(), ranks().size());
    ++window_;
    edges_.clear();
  }
  return share_.data() + (chunk.begin - ranks().begin) / 8;
}

void Opener::commit(Range chunk, Outbox& out) {
  filled_ = chunk.end;
  if (hash_) hash_->extend(share_.data(), filled_ - ranks().begin);
  answer_if_ready(out);
}

void Opener::request(Message message, Outbox& out) {
  expect(!opened_, "the run has had its one opening");
  expect(!waiting_, "a message came out of order: a request is still unanswered");
  expect(message.body.empty() && message.range.begin < message.range.end &&
             message.range.end <=
                 (message.kind == Kind::kTest ? plan_.levels->count() : plan_.items()),
         "a request is malformed");
  const Operation operation = plan_.operation();
  const bool counts = operation == Operation::kCount || operation == Operation::kThreshold;
  expect((message.kind == Kind::kTest && operation == Operation::kSolve) ||
             (message.kind == Kind::kShuffle && counts && !shuffled_) ||
             (message.kind == Kind::kOpen && operation != Operation::kCount),
         "the run's operation does not allow that request");
  waiting_ = std::move(message);
  answer_if_ready(out);
}

void Opener::answer_if_ready(Outbox& out) {
  if (!waiting_ || filled_ < ranks().end) return;
  const Kind kind = waiting_->kind;
  const Range range = waiting_->range;
  if (kind == Kind::kTest && range.end > windows_[window_].end) return;
  waiting_.reset();
  if (kind == Kind::kTest) {
    test(range, out);
  } else if (kind == Kind::kShuffle) {
    shuffle(out);
  } else {
    open(range, out);
  }
}

void Opener::test(Range levels, Outbox& out) {
  const bool whole_window = edges_.empty();
  const auto edge = std::ranges::find(edges_, levels.begin);
  expect(whole_window ? levels == windows_[window_]
                      : levels.size() > 1 && edges_.end() - edge > 1 && edge[1] == levels.end,
         "a test came out of order: it does not narrow the last one");
  std::vector<std::uint64_t> cuts = cuts_of(levels, plan_.tuning.fan_out);
  edges_ = cuts;
  edges_.insert(edges_.begin(), levels.begin);
  if (!whole_window) cuts.pop_back();  // The leader knows that answer already.

  const unsigned bits = plan_.tuning.test_bits;
  const auto times = [bits](Block a, Block b) {
    return bits == 128 ? multiply(a, b) : multiply_bitwise(a, b, bits);
  };
  Stream& multipliers = coins_.stream(Purpose::kMultiplier);
  Stream& masks = coins_.stream(Purpose::kTestMask);
  Message answer{Kind::kAnswer, levels};
  for (const std::uint64_t cut : cuts) {
    const std::uint64_t rank = plan_.levels->start(cut);
    // The position term cancels only if the leader asked both openers the same thing.
    const Block hash =
        hash_->prefix(share_.data(), rank - ranks().begin) ^ times(position_key_, {rank, 0});
    const Block value = times(multipliers.nonzero(bits), hash) ^ masks.block(bits);
    answer.body.append(reinterpret_cast<const char*>(&value), bytes_for(bits));
  }
  out.send(kLeader, std::move(answer));
}

void Opener::shuffle(Outbox& out) {
  shuffled_ = true;
  LargeBuffer<std::uint8_t> mixed(share_.size());
  std::copy_n(share_.data(), share_.size(), mixed.data());
  shuffle_bits(mixed.data(), plan_.items(), coins_.stream(Purpose::kShuffle));
  coins_.stream(Purpose::kShuffleMask).mask(mixed.data(), plan_.items());
  send_share(mixed.data(), 0, ranks(), out);
}

void Opener::open(Range opened, Outbox& out) {
  if (plan_.operation() == Operation::kSolve) {
    const std::uint64_t level = plan_.levels->level_of(opened.begin);
    const auto edge = std::ranges::find(edges_, level);
    expect(opened == plan_.levels->ranks(level) && edges_.end() - edge > 1 && edge[1] == level + 1,
           "solve opens only the one level that the search ended on");
  } else {
    expect(opened == ranks() && shuffled_ == (plan_.operation() == Operation::kThreshold),
           "an opening came out of order");
  }
  opened_ = opened;
  // Every rank has a mask bit of its own, but only those that leave need computing.
  const std::uint64_t first_bit = opened.begin - ranks().begin;
  Stream& masks = coins_.stream(Purpose::kOpeningMask);
  masks.skip(ranks().begin / 8 + window_ + first_bit / 8);
  masks.mask(share_.data() + first_bit / 8, first_bit % 8 + opened.size());
  send_share(share_.data(), first_bit, opened, out);
}

void Opener::send_share(const std::uint8_t* share, std::uint64_t first_bit, Range label,
                        Outbox& out) const {
  for (std::uint64_t i = 0; i < ceil_div(label.size(), plan_.tuning.chunk_bits); ++i) {
    Message message{Kind::kShare, chunk_of(label, plan_.tuning.chunk_bits, i)};
    message.body.resize(bytes_for(message.range.size()));
    copy_bits(raw(message.body), share, first_bit + message.range.begin - label.begin,
              message.range.size());
    out.send(kLeader, std::move(message));
  }
}

std::vector<Secret> opener_secrets(const Plan& plan) {
  const std::vector<NodeId> pair = plan.layout.opener_group();
  const std::vector<Range> windows = windows_of(plan);
  const Operation operation = plan.operation();
  std::vector<Secret> secrets;
  if (operation == Operation::kSolve) {
    const std::uint64_t fan_out = plan.tuning.fan_out;
    std::uint64_t tests = 1;  // One spare, for a multiplier that comes out zero.
    for (const Range window : windows) tests += std::min(fan_out, window.size());
    for (std::uint64_t left = plan.levels->count(); left > 1;) {
      left = ceil_div(left, fan_out);
      tests += std::min(fan_out, left);
    }
    secrets = {{{Purpose::kHashKey}, pair, 32},
               {{Purpose::kMultiplier}, pair, 16 * tests},
               {{Purpose::kTestMask}, pair, 16 * tests}};
  } else if (operation != Operation::kIntersect) {
    secrets = {{{Purpose::kShuffle}, pair, choose_budget(plan.items(), plan.items())},
               {{Purpose::kShuffleMask}, pair, bytes_for(plan.items())}};
  }
  if (operation != Operation::kCount) {
    secrets.push_back({{Purpose::kOpeningMask}, pair, bytes_for(plan.items()) + windows.size()});
  }
  return secrets;
}

}  // namespace dofsp
