#include "problem/outcome.h"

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

bool Outcome::answers(const Request& request, const Levels& levels) const {
  const bool listed = common.size() > 0;
  if (status == Status::kInfeasible)
    return !listed && count == 0 &&
           (request.operation == Operation::kSolve || request.operation == Operation::kIntersect);
  if (request.stops_at(count)) return !listed && status == counted(request, count).status;
  if (request.operation != Operation::kSolve)
    return status == Status::kFound && ranks() == Range{0, levels.items()};
  return status == Status::kOptimal && ranks() == levels.ranks(levels.level_of(first_rank));
}

bool Outcome::lies_in(const BitVector& set) const {
  if (common.size() == 0) return count == 0 || count <= set.count();
  BitVector own(common.size());
  copy_bits(own.bytes(), set.bytes(), first_rank, own.size());
  and_bytes(own.bytes(), own.bytes(), common.bytes(), own.byte_size());
  return own == common;
}

}  // namespace dofsp
