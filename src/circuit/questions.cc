#include "circuit/questions.h"

#include <algorithm>

#include "circuit/arithmetic.h"

namespace dofsp {

Circuit circuit_for(const Criteria& criteria, const std::vector<std::size_t>& answered) {
  Builder builder;
  std::vector<Wire> accepts, required;
  std::vector<Number> votes, ratings;
  for (const std::size_t party : answered) {
    const auto plane = [&](unsigned index) {
      return builder.input({static_cast<std::uint32_t>(party), index});
    };
    const Wire accept = accepts.emplace_back(plane(0));
    votes.push_back({accept});
    if (std::ranges::binary_search(criteria.required, party)) required.push_back(accept);
    Number rating;
    for (unsigned index = 1; index < criteria.planes(); ++index) rating.push_back(plane(index));
    rating = capped(rating, criteria.top_rating());
    ratings.push_back(criteria.quorum > 0 ? only_if(accept, rating) : rating);
  }

  const Number count = sum_of(votes, answered.size());
  const std::size_t needed = criteria.needed(answered.size());
  const bool most = criteria.prefer == Preference::kMost;
  const Wire enough = needed <= required.size() || (most && needed == 1) ? Wire(true)
                      : needed == 1                                      ? any_of(accepts)
                                                                         : at_least(count, needed);
  const Wire eligible = needed == answered.size() ? all_of(accepts) : all_of(required) & enough;
  const Number key = most              ? count
                     : criteria.sums() ? sum_of(ratings, answered.size() * criteria.top_rating())
                                       : Number();

  std::vector<Wire> outputs = {eligible};
  for (const Wire bit : key)
    outputs.push_back(criteria.prefer == Preference::kLowestTotal ? ~bit : bit);
  return builder.finish(outputs);
}

const Circuit& one_gate() {
  static const Circuit circuit = circuit_for({}, {0, 1});
  return circuit;
}

}  // namespace dofsp
