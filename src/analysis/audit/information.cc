#include "analysis/audit/information.h"

#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

#include "dofsp/error.h"

namespace dofsp::analysis {
namespace {

constexpr double kMostPoints = 2e7;

using Distribution = std::unordered_map<std::string, double>;

// Directions that every coset of a shape has say nothing of the input, and are divided out.
// What is left of each coset is small enough to list.
class Quotient {
 public:
  explicit Quotient(const std::set<const Subspace*>& spaces) : shared_(**spaces.begin()) {
    for (const Subspace* space : spaces) {
      if (spaces.size() > 1) shared_ = shared_.intersect(*space);
    }
    for (const Subspace* space : spaces) {
      std::vector<Vector> rest;
      for (const Vector& row : space->basis()) rest.push_back(shared_.reduce(row));
      rest_[space] = Subspace(shared_.prime(), rest).basis();
    }
  }

  [[nodiscard]] double points(const Coset& coset) const {
    return std::pow(shared_.prime(), rest_.at(coset.directions).size());
  }

  void add(const Coset& coset, double probability, Distribution& distribution) const {
    const std::vector<Vector>& rest = rest_.at(coset.directions);
    std::vector<unsigned> digits(rest.size());
    const double each = probability / points(coset);
    for (Vector point = shared_.reduce(coset.offset);;) {
      distribution[coset.shape + point] += each;
      std::size_t digit = 0;
      for (; digit < rest.size(); digits[digit++] = 0) {
        add_multiple(point, rest[digit], 1, shared_.prime());
        if (++digits[digit] < shared_.prime()) break;
      }
      if (digit == rest.size()) return;
    }
  }

 private:
  Subspace shared_;
  std::map<const Subspace*, std::vector<Vector>> rest_;
};

double entropy(const Distribution& distribution) {
  long double bits = 0;
  for (const auto& [point, probability] : distribution)
    bits -= probability * std::log2(probability);
  return static_cast<double>(bits);
}

}  // namespace

double mutual_information(std::span<const Mixture* const> inputs) {
  std::map<std::string, std::set<const Subspace*>> spaces;
  for (const Mixture* mixture : inputs) {
    for (const Coset& coset : *mixture) spaces[coset.shape].insert(coset.directions);
  }
  std::map<std::string, Quotient> quotients;
  for (const auto& [shape, of_shape] : spaces) quotients.emplace(shape, of_shape);
  double points = 0;
  for (const Mixture* mixture : inputs) {
    for (const Coset& coset : *mixture) points += quotients.at(coset.shape).points(coset);
  }
  if (points > kMostPoints)
    throw InputError("this view is too large to enumerate; use fewer items, parties or observers");

  const double share = 1.0 / static_cast<double>(inputs.size());
  Distribution overall;
  double given_input = 0;
  for (const Mixture* mixture : inputs) {
    Distribution own;
    for (const Coset& coset : *mixture)
      quotients.at(coset.shape).add(coset, 1.0 / static_cast<double>(mixture->size()), own);
    given_input += share * entropy(own);
    for (const auto& [point, probability] : own) overall[point] += share * probability;
  }
  return entropy(overall) - given_input;
}

}  // namespace dofsp::analysis
