#include "net/transport/outcomes.h"

#include "algebra/bit_kernels.h"
#include "net/transport/failures.h"
#include "protocol/ending/schedule.h"

namespace dofsp::net {
namespace {

constexpr const char* kMisfit = "a message is malformed: the result does not fit the catalog";

std::string_view bytes_of(const BitVector& bits) {
  return {reinterpret_cast<const char*>(bits.bytes()), bits.byte_size()};
}

BitVector bits_at(std::uint64_t first_rank, std::uint64_t size, std::string_view bytes,
                  const Levels& levels) {
  expect(first_rank < levels.items() && size <= levels.items() - first_rank &&
             size <= 8 * bytes.size(),
         kMisfit);
  BitVector bits(size);
  copy_bits(bits.bytes(), reinterpret_cast<const std::uint8_t*>(bytes.data()), 0, size);
  return bits;
}

}  // namespace

WireOpenings to_wire(const std::vector<Opening>& openings) {
  WireOpenings all;
  for (const Opening& opening : openings) {
    wire::Ranks& ranks = *all.Add();
    ranks.set_begin(opening.ranks.begin);
    ranks.set_end(opening.ranks.end);
    ranks.set_key(opening.key);
  }
  return all;
}

std::vector<Opening> from_wire(const WireOpenings& openings) {
  std::vector<Opening> all;
  for (const wire::Ranks& ranks : openings)
    all.push_back({{ranks.begin(), ranks.end()}, ranks.key()});
  return all;
}

Bytes pack_outcome(const Outcome& outcome, wire::Details details) {
  details.set_key(outcome.key);
  const WireOpenings places = to_wire(outcome.openings());
  for (const Outcome::RunnerUp& each : outcome.runners_up) {
    wire::Details::Group& group = *details.add_runners_up();
    *group.mutable_ranks() = places[details.runners_up_size()];
    group.set_items(Bytes(bytes_of(each.common)));
  }
  Bytes bytes(bytes_of(outcome.common));
  const std::uint64_t size = details.ByteSizeLong();
  if (size > 0)
    details.AppendToString(&bytes.append(reinterpret_cast<const char*>(&size), sizeof size));
  return bytes;
}

Outcome unpack_outcome(const wire::Announce& heading, std::string_view bytes, const Levels& levels,
                       wire::Details& details) {
  expect(heading.status() <= static_cast<std::uint32_t>(Status::kBelowThreshold), kMisfit);
  Outcome outcome{static_cast<Status>(heading.status()), heading.count(), heading.first_rank(),
                  bits_at(heading.first_rank(), heading.bits(), bytes, levels)};
  bytes.remove_prefix(outcome.common.byte_size());
  std::uint64_t size = 0;
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&size), sizeof size));
  expect(size <= bytes.size() && details.ParseFromString(Bytes(bytes.substr(0, size))), kMisfit);
  outcome.key = details.key();
  for (const wire::Details::Group& group : details.runners_up()) {
    const wire::Ranks& ranks = group.ranks();
    outcome.runners_up.push_back(
        {ranks.begin(), bits_at(ranks.begin(), ranks.end() - ranks.begin(), group.items(), levels),
         ranks.key()});
  }
  std::uint64_t listed = 0;
  outcome.for_each_group([&](const Opening&, const BitVector& items) {
    expect(items.next_one(0) < items.size(), kMisfit);
    listed += items.count();
  });
  expect(outcome.common.size() > 0 ? listed == outcome.count
                                   : listed == 0 && outcome.status != Status::kOptimal,
         kMisfit);
  return outcome;
}

std::uint64_t most_outcome_bytes(const Plan& plan) {
  if (plan.operation() == Operation::kCount) return 0;
  if (plan.operation() != Operation::kSolve) return bytes_for(plan.items());
  return most_group_bytes(plan) + 64 * plan.most_groups();
}

void send_outcome(const Outcome& outcome, const Send& send) {
  Frame frame;
  wire::Announce& announce = *frame.mutable_announce();
  announce.set_status(static_cast<std::uint32_t>(outcome.status));
  announce.set_count(outcome.count);
  announce.set_first_rank(outcome.first_rank);
  announce.set_bits(outcome.common.size());
  send(frame);
  send_parcel(pack_outcome(outcome), send);
}

Outcome receive_outcome(const Frame& first, const Plan& plan, const Next& next) {
  expect_frame(first, Frame::kAnnounce);
  wire::Details details;
  const std::uint64_t most =
      std::max<std::uint64_t>(most_outcome_bytes(plan), bytes_for(plan.items()));
  return unpack_outcome(first.announce(), receive_parcel(next(), most, next), *plan.levels,
                        details);
}

void check_announcement(const Outcome& outcome, const Plan& plan,
                        const std::vector<Opening>& opened) {
  if (!outcome.answers(plan.request, *plan.levels, plan.criteria.top))
    throw Rejected("cheating: the leader announced what is no answer to the run's operation");
  // The paper's ring opens its last level unasked, and may find nothing there.
  const bool searched_all = plan.layout.uses_symbols() && !opened.empty() &&
                            opened.back().ranks.end == plan.items() &&
                            outcome.status == Status::kInfeasible;
  const bool sees_all = has_gates(plan.layout.scheme()) && plan.finds_groups();
  if ((!opened.empty() || sees_all) && opened != outcome.openings() && !searched_all) {
    throw Rejected(
        "cheating: the leader opened one part of the catalog and announced another, so it has seen "
        "more than the result");
  }
}

}  // namespace dofsp::net
