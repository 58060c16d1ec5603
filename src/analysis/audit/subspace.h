#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

namespace dofsp::analysis {

/// A vector over a small prime field, a byte an entry. A string, so that it can key a hash map.
using Vector = std::string;

/// a += factor * b
void add_multiple(Vector& a, const Vector& b, unsigned factor, unsigned prime);

/// A subspace in reduced row echelon form, which is unique to it.
class Subspace {
 public:
  Subspace(unsigned prime, const std::vector<Vector>& generators);

  [[nodiscard]] unsigned prime() const { return prime_; }
  [[nodiscard]] const std::vector<Vector>& basis() const { return basis_; }
  /// The same vector for every member of a coset, and zero for the subspace itself.
  [[nodiscard]] Vector reduce(Vector vector) const;
  [[nodiscard]] Subspace intersect(const Subspace& other) const;

  bool operator<(const Subspace& other) const {
    return std::tie(prime_, basis_) < std::tie(other.prime_, other.basis_);
  }

 private:
  unsigned prime_;
  std::vector<Vector> basis_;
  std::vector<std::size_t> pivots_;
};

}  // namespace dofsp::analysis
