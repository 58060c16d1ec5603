#include "protocol/proof/tables.h"

#include "random/sources.h"

namespace dofsp::proof {
namespace {

// For each point, the product of x's distances from all the others.
std::vector<Block> other_distances(std::size_t points, Block x) {
  std::vector<Block> products(points);
  Block running{1, 0};
  for (std::size_t point = 0; point < points; ++point)
    running = multiply(products[point] = running, x ^ Block{point, 0});
  running = {1, 0};
  for (std::size_t point = points; point-- > 0;) {
    products[point] = multiply(products[point], running);
    running = multiply(running, x ^ Block{point, 0});
  }
  return products;
}

std::vector<Block> denominators(std::size_t points) {
  std::vector<Block> all;
  while (all.size() < points)
    all.push_back(inverse(other_distances(points, {all.size(), 0})[all.size()]));
  return all;
}

}  // namespace

std::vector<Block> lagrange(std::size_t points, Block x) {
  static const std::vector<Block> of_stripes = denominators(kStripes),
                                  of_points = denominators(kPoints);
  std::vector<Block> basis = other_distances(points, x);
  multiply_each(basis.data(), (points == kStripes ? of_stripes : of_points).data(), points);
  return basis;
}

std::vector<Block> weights_from(Shape shape, const Challenges& challenges) {
  return values_in<Block>(KeyStream(to_key(bytes_in(challenges))).bits(128 * shape.stripe_blocks));
}

void fill_sums(const Block* terms, ByteSums& sums) {
  sums[0] = {};
  for (std::size_t bit = 0; bit < 8; ++bit) {
    for (std::size_t below = 0; below < std::size_t{1} << bit; ++below)
      sums[below + (std::size_t{1} << bit)] = sums[below] ^ terms[bit];
  }
}

}  // namespace dofsp::proof
