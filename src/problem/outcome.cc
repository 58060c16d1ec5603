#include "problem/outcome.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"

namespace dofsp {

Outcome Outcome::optimum(std::uint64_t first_rank, BitVector common) {
  const std::uint64_t count = common.count();
  if (count == 0) return {};
  return {Status::kOptimal, count, first_rank, std::move(common)};
}

Outcome Outcome::counted(const Request& request, std::uint64_t count) {
  return {request.operation == Operation::kCount ? Status::kFound : Status::kBelowThreshold, count};
}

Outcome Outcome::from_intersection(const Request& request, const Levels& levels, BitVector common) {
  const std::uint64_t count = common.count();
  if (request.stops_at(count)) return counted(request, count);
  if (count == 0) return {};
  if (request.operation != Operation::kSolve) return {Status::kFound, count, 0, std::move(common)};
  const Range best = levels.ranks(levels.level_of(common.next_one(0)));
  BitVector level(best.size());
  copy_bits(level.bytes(), common.bytes(), best.begin, best.size());
  return optimum(best.begin, std::move(level));
}

void Outcome::add_group(const Opening& where, BitVector items) {
  count += items.count();
  if (std::exchange(status, Status::kOptimal) == Status::kOptimal) {
    runners_up.push_back({where.ranks.begin, std::move(items), where.key});
    return;
  }
  first_rank = where.ranks.begin;
  common = std::move(items);
  key = where.key;
}

std::vector<Opening> Outcome::openings() const {
  std::vector<Opening> all;
  for_each_group([&](const Opening& where, const BitVector&) { all.push_back(where); });
  return all;
}

bool Outcome::answers(const Request& request, const Levels& levels, std::uint64_t top) const {
  const bool listed = common.size() > 0;
  if (!runners_up.empty() &&
      (status != Status::kOptimal || count - runners_up.back().common.count() >= top))
    return false;
  if (status == Status::kInfeasible)
    return !listed && count == 0 &&
           (request.operation == Operation::kSolve || request.operation == Operation::kIntersect);
  if (request.stops_at(count)) return !listed && status == counted(request, count).status;
  if (request.operation != Operation::kSolve)
    return status == Status::kFound && ranks() == Range{0, levels.items()};
  return status == Status::kOptimal && listed &&
         std::ranges::all_of(openings(), [&](const Opening& each) {
           return each.ranks == levels.ranks(levels.level_of(each.ranks.begin));
         });
}

bool Outcome::lies_in(const BitVector& set) const {
  bool inside = common.size() > 0 || count == 0 || count <= set.count();
  for_each_group([&](const Opening& where, const BitVector& items) {
    BitVector own(items.size());
    copy_bits(own.bytes(), set.bytes(), where.ranks.begin, own.size());
    and_bytes(own.bytes(), own.bytes(), items.bytes(), own.byte_size());
    inside = inside && own == items;
  });
  return inside;
}

}  // namespace dofsp
