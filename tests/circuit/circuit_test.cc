#include <bit>
#include <numeric>

#include "algebra/bit_kernels.h"
#include "circuit/arithmetic.h"
#include "circuit/evaluation.h"
#include "circuit/questions.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

// Runs a function of one number in clear, on every value of so many bits at once.
std::vector<std::uint64_t> table_of(unsigned bits,
                                    const std::function<Number(const Number&)>& function) {
  Builder builder;
  Number number;
  for (std::uint32_t bit = 0; bit < bits; ++bit) number.push_back(builder.input({0, bit}));
  const Circuit circuit = builder.finish(function(number));
  std::vector<std::uint64_t> values(1 << bits);
  std::vector<Bytes> inputs;
  for (const Circuit::Input input : circuit.inputs) {
    Bytes& wire = inputs.emplace_back(filled(values.size(), false));
    for (std::size_t value = 0; value < values.size(); ++value)
      raw(wire)[value / 8] |= (value >> input.plane & 1) << value % 8;
  }
  Evaluation evaluation(circuit, inputs);
  while (!evaluation.done()) {
    std::vector<Bytes> factors = evaluation.take_factors(), products;
    for (std::size_t i = 0; i < factors.size(); i += 2) {
      and_bytes(raw(factors[i]), raw(factors[i]), raw(factors[i + 1]), factors[i].size());
      products.push_back(factors[i]);
    }
    evaluation.finish_layer(products);
  }
  for (std::size_t output = 0; output < circuit.outputs.size(); ++output) {
    const Bytes wire = evaluation.take_output(output, filled(values.size(), true));
    for (std::size_t value = 0; value < values.size(); ++value)
      values[value] |= std::uint64_t{bit_at(raw(wire), value)} << output;
  }
  return values;
}

TEST(Circuits, CompareAndCapEveryNumber) {
  for (std::uint64_t bound = 0; bound <= 33; ++bound) {
    const auto reached = table_of(5, [&](const Number& x) { return Number{at_least(x, bound)}; });
    const auto least = table_of(5, [&](const Number& x) { return capped(x, bound); });
    for (std::uint64_t x = 0; x < 32; ++x) {
      ASSERT_EQ(reached[x], x >= bound) << x << " " << bound;
      ASSERT_EQ(least[x], std::min(x, bound)) << x << " " << bound;
    }
  }
}

TEST(Circuits, AddNumbersOfAnyWidths) {
  const auto sums = table_of(10, [](const Number& x) {
    return sum_of(
        {{x[0]}, {x[1], x[2], x[3]}, {~x[4], x[5]}, {x[6], x[7], x[8]}, {x[9]}, {Wire(true)}}, 20);
  });
  for (std::uint64_t x = 0; x < sums.size(); ++x)
    ASSERT_EQ(sums[x], (x & 1) + (x >> 1 & 7) + ((x >> 4 & 3) ^ 1) + (x >> 6 & 7) + (x >> 9) + 1);
}

TEST(Circuits, CountingTakesAboutAGateAParty) {
  for (const std::size_t parties : {2, 3, 16, 100, 1024}) {
    std::vector<std::size_t> all(parties);
    std::iota(all.begin(), all.end(), 0);
    const Circuit plain = circuit_for({}, all);
    EXPECT_EQ(plain.products, parties - 1);
    EXPECT_EQ(plain.depth(), std::bit_width(parties - 1));
    EXPECT_EQ(circuit_for({.prefer = Preference::kMost}, all).products,
              parties - std::popcount(parties));
    EXPECT_LT(circuit_for({.quorum = parties / 2}, all).products,
              parties + std::bit_width(parties));
  }
}

}  // namespace
}  // namespace dofsp::test
