#include "circuit/arithmetic.h"

#include <bit>
#include <deque>

namespace dofsp {

Wire all_of(std::vector<Wire> wires) {
  while (wires.size() > 1) {
    std::vector<Wire> next;
    for (std::size_t i = 0; i < wires.size(); i += 2)
      next.push_back(i + 1 < wires.size() ? wires[i] & wires[i + 1] : wires[i]);
    wires = next;
  }
  return wires.empty() ? Wire(true) : wires.front();
}

Wire any_of(std::vector<Wire> wires) {
  for (Wire& wire : wires) wire = ~wire;
  return ~all_of(wires);
}

// Three bits of one weight become their sum and a carry. Taking the oldest first keeps it shallow.
Number sum_of(const std::vector<Number>& terms, std::uint64_t most) {
  Number sum;
  std::deque<Wire> carries;
  for (std::size_t bit = 0; bit < std::bit_width(most); ++bit) {
    std::deque<Wire> column;
    for (const Number& term : terms) {
      if (bit < term.size()) column.push_back(term[bit]);
    }
    column.insert(column.end(), carries.begin(), carries.end());
    carries.clear();
    const auto next = [&column] {
      if (column.empty()) return Wire();
      const Wire first = column.front();
      column.pop_front();
      return first;
    };
    while (column.size() > 1) {
      const Wire a = next(), b = next(), c = next(), differ = a ^ c;
      carries.push_back((differ & (b ^ c)) ^ c);
      column.push_back(differ ^ b);
    }
    sum.push_back(next());
  }
  return sum;
}

Wire at_least(const Number& number, std::uint64_t bound) {
  if (std::bit_width(bound) > number.size()) return Wire(false);
  Wire reached(true);
  for (std::size_t bit = 0; bit < number.size(); ++bit)
    reached = (bound >> bit & 1) != 0 ? number[bit] & reached : ~(~number[bit] & ~reached);
  return reached;
}

Number capped(Number number, std::uint64_t cap) {
  const Wire over = at_least(number, cap + 1);
  for (std::size_t bit = 0; bit < number.size(); ++bit)
    number[bit] = (cap >> bit & 1) != 0 ? number[bit] | over : number[bit] & ~over;
  return number;
}

Number only_if(Wire condition, Number number) {
  for (Wire& bit : number) bit = condition & bit;
  return number;
}

}  // namespace dofsp
