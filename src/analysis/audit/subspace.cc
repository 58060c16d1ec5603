#include "analysis/audit/subspace.h"

#include <algorithm>
#include <utility>

#include "algebra/bit_kernels.h"
#include "algebra/bytes.h"

namespace dofsp::analysis {
namespace {

unsigned entry(const Vector& vector, std::size_t index) { return raw(vector)[index]; }

}  // namespace

void add_multiple(Vector& a, const Vector& b, unsigned factor, unsigned prime) {
  if (factor % prime == 0) return;
  if (prime == 2) return xor_bytes(raw(a), raw(a), raw(b), a.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = static_cast<char>((entry(a, i) + factor * entry(b, i)) % prime);
}

Subspace::Subspace(unsigned prime, const std::vector<Vector>& generators) : prime_(prime) {
  for (const Vector& generator : generators) {
    const Vector rest = reduce(generator);
    const std::size_t pivot = rest.find_first_not_of('\0');
    if (pivot == rest.npos) continue;
    unsigned inverse = 1;
    while (inverse * entry(rest, pivot) % prime != 1) ++inverse;
    Vector row(rest.size(), '\0');
    add_multiple(row, rest, inverse, prime);
    for (Vector& other : basis_) add_multiple(other, row, prime - entry(other, pivot), prime);
    const auto place = std::ranges::lower_bound(pivots_, pivot) - pivots_.begin();
    pivots_.insert(pivots_.begin() + place, pivot);
    basis_.insert(basis_.begin() + place, std::move(row));
  }
}

Vector Subspace::reduce(Vector vector) const {
  for (std::size_t row = 0; row < basis_.size(); ++row)
    add_multiple(vector, basis_[row], prime_ - entry(vector, pivots_[row]), prime_);
  return vector;
}

// Zassenhaus: among the rows (u, u) and (w, 0), those that reduce to (0, x) span the answer.
Subspace Subspace::intersect(const Subspace& other) const {
  std::vector<Vector> rows;
  rows.reserve(basis_.size() + other.basis_.size());
  for (const Vector& u : basis_) rows.push_back(u + u);
  for (const Vector& w : other.basis_) rows.push_back(w + Vector(w.size(), '\0'));
  const Subspace both(prime_, rows);
  rows.clear();
  for (std::size_t row = 0; row < both.basis_.size(); ++row) {
    const std::size_t half = both.basis_[row].size() / 2;
    if (both.pivots_[row] >= half) rows.push_back(both.basis_[row].substr(half));
  }
  return {prime_, rows};
}

}  // namespace dofsp::analysis
