#include "protocol/ending/search.h"

#include <algorithm>

#include "protocol/ending/schedule.h"

namespace dofsp {
namespace {

// The first part of `levels` with an item. Only where none is `known` can there be none.
std::optional<Range> narrow(const Plan& plan, Steps& steps, Range levels, bool known) {
  const std::vector<std::uint64_t> cuts = cuts_of(levels, plan.tuning.fan_out);
  const std::vector<bool> found =
      steps.test(levels, std::span(cuts).first(cuts.size() - (known ? 1 : 0)));
  expect(std::is_sorted(found.begin(), found.end()),
         "the answers to the tests contradict each other");
  const auto first = static_cast<std::size_t>(std::count(found.begin(), found.end(), false));
  if (first == cuts.size()) return std::nullopt;
  return Range{first == 0 ? levels.begin : cuts[first - 1], cuts[first]};
}

// The best group among the eligible items of these levels.
std::optional<Opening> find_group(const Plan& plan, Steps& steps, Range levels) {
  std::uint64_t preferred = 0;
  for (unsigned bit = plan.key_bits(); bit-- > 0;)
    preferred = 2 * preferred + (steps.prefer(bit) ? 1 : 0);
  if (plan.criteria.prefer == Preference::kMost && preferred == 0) return std::nullopt;
  std::optional<Range> best = narrow(plan, steps, levels, false);
  // A cheat can make a test say that there are items. Nothing but an opening bears that out.
  expect(best || preferred == 0, "a test found items with a key, and no level has them");
  if (!best) return std::nullopt;
  while (best->size() > 1) best = narrow(plan, steps, *best, true);
  return Opening{plan.levels->ranks(*best), key_from(plan, preferred)};
}

Outcome find_best(const Plan& plan, Steps& steps) {
  Outcome outcome;
  for (Range levels : windows_of(plan)) {
    steps.evaluate(plan.levels->ranks(levels));
    while (levels.size() > 0) {
      const std::optional<Opening> group = find_group(plan, steps, levels);
      if (!group) break;
      std::optional<BitVector> items = steps.open(group->ranks);
      expect(!items || items->count() > 0, "an opening contradicts the answers to the tests");
      outcome.add_group(*group, items ? std::move(*items) : BitVector(group->ranks.size()));
      if (outcome.runners_up.size() + 1 == plan.most_groups() || steps.is_enough(outcome))
        return outcome;
      // With a key, the next group may be at any level.
      if (plan.key_bits() == 0) levels.begin = plan.levels->level_of(group->ranks.begin) + 1;
    }
  }
  return outcome;
}

}  // namespace

Outcome search(const Plan& plan, Steps& steps) {
  if (plan.operation() == Operation::kSolve) return find_best(plan, steps);
  const Range all{0, plan.items()};
  steps.evaluate(all);
  std::optional<Steps::Count> count;
  if (plan.operation() != Operation::kIntersect) {
    count = steps.count();
    if (plan.operation() == Operation::kCount || !count->reaches_threshold)
      return Outcome::counted(plan.request, count->items);
  }
  std::optional<BitVector> items = steps.open(all);
  if (!items) return {Status::kFound, 0, 0, BitVector(plan.items())};
  expect(!count || count->items == items->count(), kMiscounted);
  return Outcome::from_intersection(plan.request, *plan.levels, std::move(*items));
}

std::uint64_t key_from(const Plan& plan, std::uint64_t preferred) {
  const std::uint64_t all = (std::uint64_t{1} << plan.key_bits()) - 1;
  return plan.criteria.prefer == Preference::kLowestTotal ? all - preferred : preferred;
}

}  // namespace dofsp
