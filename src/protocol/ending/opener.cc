#include "protocol/ending/opener.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/search.h"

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
    : plan_(plan),
      coins_(coins),
      windows_(windows_of(plan)),
      standing_(plan),
      bits_left_(plan.key_bits()) {
  if (plan.operation() == Operation::kSolve) {
    Stream& keys = coins.stream(Purpose::kHashKey);
    hash_.emplace(keys.block(plan.tuning.test_bits), standing_.longest());
    position_key_ = keys.block(plan.tuning.test_bits);
  }
}

std::uint8_t* Opener::room_for(Range chunk, std::size_t output) {
  expect(!is_over() && chunk.begin == filled_, "a message came out of order");
  if (chunk.begin == ranks().end) {
    // The hash runs on across windows, so no test can see past the first common item.
    hash_->next_window(standing_.best(), ranks().size());
    first_level_ = windows_[++window_].begin;
    edges_.clear();
  }
  return standing_.output(output) + (chunk.begin - ranks().begin) / 8;
}

void Opener::commit(Range chunk, Outbox& out) {
  filled_ = chunk.end;
  if (hash_ && bits_left_ == 0) hash_->extend(standing_.best(), filled_ - ranks().begin);
  answer_if_ready(out);
}

std::vector<Bytes> Opener::trial_factors(Range chunk) const {
  return {wire_at(standing_.best(), chunk), wire_at(standing_.key(bits_left_ - 1), chunk)};
}

void Opener::commit_trial(Range chunk, const Bytes& product, Outbox& out) {
  if (chunk.begin == 0) hash_->restart();
  copy_bits(standing_.trial() + chunk.begin / 8, raw(product), 0, chunk.size());
  hash_->extend(standing_.trial(), tried_ = chunk.end);
  if (tried_ == plan_.items())
    answer(windows_.front(), standing_.trial(), {plan_.levels->count()}, out);
}

void Opener::hear_verdict(const Message& verdict) {
  expect(tries_key() && tried_ == plan_.items() && verdict.step <= 1,
         "a message came out of order");
  expect_message(verdict, Kind::kVerdict, {bits_left_ - 1, bits_left_}, 0);
  if (verdict.step == 1) standing_.keep_trial();
  preferred_ = 2 * preferred_ + verdict.step;
  tried_ = 0;
  if (--bits_left_ > 0) return;
  hash_->restart();
  hash_->extend(standing_.best(), plan_.items());
}

void Opener::request(Message message, Outbox& out) {
  expect(!is_over(), plan_.most_groups() == 1 ? "the run has had its one opening"
                                              : "the run has had all its openings");
  if (message.kind == Kind::kVerdict) return hear_verdict(message);
  expect(bits_left_ == 0, "a message came out of order: the key is not settled");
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
  expect(whole_window ? levels == Range{first_level_, windows_[window_].end}
                      : levels.size() > 1 && edges_.end() - edge > 1 && edge[1] == levels.end,
         "a test came out of order: it does not narrow the last one");
  std::vector<std::uint64_t> cuts = cuts_of(levels, plan_.tuning.fan_out);
  edges_ = cuts;
  edges_.insert(edges_.begin(), levels.begin);
  if (!whole_window) cuts.pop_back();  // The leader knows that answer already.
  answer(levels, standing_.best(), cuts, out);
}

void Opener::answer(Range levels, const std::uint8_t* share, const std::vector<std::uint64_t>& cuts,
                    Outbox& out) {
  const unsigned bits = plan_.tuning.test_bits;
  const auto times = [bits](Block a, Block b) {
    return bits == 128 ? multiply(a, b) : multiply_bitwise(a, b, bits);
  };
  Stream& multipliers = coins_.stream(Purpose::kMultiplier);
  Stream& masks = coins_.stream(Purpose::kTestMask);
  Message answers{Kind::kAnswer, levels};
  const std::uint64_t first = ranks().begin;
  const std::vector<std::uint64_t> ends = ends_of(plan_, cuts, first);
  const std::vector<Block> prefixes = hash_->prefixes(share, ends);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    // The position term cancels only if the leader asked and told both openers the same.
    const Block hash = prefixes[i] ^ times(position_key_, {first + ends[i], preferred_});
    const Block value = times(multipliers.nonzero(bits), hash) ^ masks.block(bits);
    answers.body.append(reinterpret_cast<const char*>(&value), bytes_for(bits));
  }
  out.send(kLeader, std::move(answers));
}

void Opener::shuffle(Outbox& out) {
  shuffled_ = true;
  LargeBuffer<std::uint8_t> mixed(bytes_for(plan_.items()));
  std::copy_n(standing_.best(), mixed.size(), mixed.data());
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
  opened_.push_back({opened, key_from(plan_, preferred_)});
  if (plan_.finds_groups()) return open_group(opened, out);
  // Every rank has a mask bit of its own, but only those that leave need computing.
  const std::uint64_t first_bit = opened.begin - ranks().begin;
  Stream& masks = coins_.stream(Purpose::kOpeningMask);
  masks.skip(ranks().begin / 8 + window_ + first_bit / 8);
  masks.mask(standing_.output(0) + first_bit / 8, first_bit % 8 + opened.size());
  send_share(standing_.best(), first_bit, opened, out);
}

// A level may open again under another key, so each opening draws new masks.
void Opener::open_group(Range opened, Outbox& out) {
  send_share(standing_.best(), opened.begin - ranks().begin, opened, out,
             &coins_.stream(Purpose::kOpeningMask));
  edges_.clear();
  if (plan_.key_bits() == 0) {
    first_level_ = plan_.levels->level_of(opened.begin) + 1;
    return hash_->start_at(standing_.best(), opened.end - ranks().begin);
  }
  standing_.remove_best(opened);
  preferred_ = 0;
  if (!is_over()) bits_left_ = plan_.key_bits();
}

void Opener::send_share(const std::uint8_t* share, std::uint64_t first_bit, Range label,
                        Outbox& out, Stream* masks) const {
  for (std::uint64_t i = 0; i < ceil_div(label.size(), plan_.tuning.chunk_bits); ++i) {
    const Range bits = chunk_of({first_bit, first_bit + label.size()}, plan_.tuning.chunk_bits, i);
    Message message{Kind::kShare, chunk_of(label, plan_.tuning.chunk_bits, i), 0, 0,
                    wire_at(share, bits)};
    if (masks != nullptr) masks->mask(raw(message.body), bits.size());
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
      tests += plan.most_groups() * std::min(fan_out, left);
    }
    tests += plan.most_groups() * plan.key_bits() +
             (plan.most_groups() - 1) * std::min(fan_out, plan.levels->count());
    secrets = {{{Purpose::kHashKey}, pair, 32},
               {{Purpose::kMultiplier}, pair, 16 * tests},
               {{Purpose::kTestMask}, pair, 16 * tests}};
  } else if (operation != Operation::kIntersect) {
    secrets = {{{Purpose::kShuffle}, pair, choose_budget(plan.items(), plan.items())},
               {{Purpose::kShuffleMask}, pair, bytes_for(plan.items())}};
  }
  if (operation != Operation::kCount) {
    secrets.push_back(
        {{Purpose::kOpeningMask},
         pair,
         plan.finds_groups() ? most_group_bytes(plan) : bytes_for(plan.items()) + windows.size()});
  }
  return secrets;
}

}  // namespace dofsp
