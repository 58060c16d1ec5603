#include "protocol/equals/count.h"

#include <bit>
#include <utility>

#include "algebra/bit_kernels.h"
#include "circuit/questions.h"
#include "protocol/ending/schedule.h"

namespace dofsp {
namespace {

// Shares of a row of bits that grows at its end.
class BitRow {
 public:
  explicit BitRow(std::size_t shares) : shares_(shares) {}
  BitRow(std::size_t shares, const Bytes& wire, std::uint64_t bits) : size_(bits) {
    while (shares_.size() < shares)
      shares_.push_back(wire.substr(shares_.size() * bytes_for(bits), bytes_for(bits)));
  }

  [[nodiscard]] std::uint64_t size() const { return size_; }
  void resize(std::uint64_t size) {
    for (Bytes& share : shares_) share.resize(bytes_for(size));
    size_ = size;
  }
  void append(const BitRow& other, Range bits) {
    const std::uint64_t at = size_;
    resize(size_ + bits.size());
    for (std::size_t i = 0; i < shares_.size(); ++i)
      append_bits(raw(shares_[i]), at, raw(other.shares_[i]), bits.begin, bits.size());
  }
  void operator^=(const BitRow& other) {
    for (std::size_t i = 0; i < shares_.size(); ++i)
      xor_bytes(raw(shares_[i]), raw(shares_[i]), raw(other.shares_[i]), shares_[i].size());
  }
  [[nodiscard]] Bytes wire(Range bits) const {
    BitRow part(shares_.size());
    part.append(*this, bits);
    Bytes all;
    for (const Bytes& share : part.shares_) all += share;
    return all;
  }

 private:
  std::vector<Bytes> shares_;
  std::uint64_t size_ = 0;
};

BitRow and_rows(const Plan& plan, Gates& gates, const BitRow& x, const BitRow& y) {
  BitRow product(gates.shares());
  const std::uint64_t size = slab_bits(plan, one_gate());
  while (product.size() < x.size()) {
    const Range slab = chunk_of({0, x.size()}, size, product.size() / size);
    product.append(
        {gates.shares(),
         run_circuit(gates, one_gate(), {x.wire(slab), y.wire(slab)}, slab.size()).front(),
         slab.size()},
        {0, slab.size()});
  }
  return product;
}

// A column of two bits takes an adder too, with a zero for its third.
std::uint64_t adders_for(const BitRow& column) {
  return column.size() == 2 ? 1 : column.size() / 3;
}

// One layer of full adders over all columns. Returns false if none was needed.
bool add_layer(const Plan& plan, Gates& gates, std::vector<BitRow>& columns) {
  BitRow a(gates.shares()), b = a, c = a;
  for (BitRow& column : columns) {
    const std::uint64_t adders = adders_for(column);
    if (column.size() == 2) column.resize(3);
    a.append(column, {0, adders});
    b.append(column, {adders, 2 * adders});
    c.append(column, {2 * adders, 3 * adders});
  }
  if (a.size() == 0) return false;
  a ^= c;
  BitRow sums = a;
  sums ^= b;
  b ^= c;
  c ^= and_rows(plan, gates, a, b);
  Range own, below;
  for (BitRow& column : columns) {
    below = std::exchange(own, {own.end, own.end + adders_for(column)});
    BitRow next(gates.shares());
    next.append(column, {3 * own.size(), column.size()});
    next.append(sums, own);
    next.append(c, below);
    column = std::move(next);
  }
  return true;
}

}  // namespace

SharedNumber count_shared(const Plan& plan, Gates& gates, const Bytes& wire, std::uint64_t bits) {
  std::vector<BitRow> columns(std::bit_width(bits), BitRow(gates.shares()));
  columns.front() = {gates.shares(), wire, bits};
  while (add_layer(plan, gates, columns)) continue;
  SharedNumber count;
  for (BitRow& column : columns) {
    column.resize(1);
    count.push_back(column.wire({0, 1}));
  }
  return count;
}

SharedNumber compute(Gates& gates, const SharedNumber& x, const SharedNumber& y,
                     const std::function<Number(const Number&, const Number&)>& function) {
  Builder builder;
  Number first, second;
  for (std::uint32_t bit = 0; bit < x.size(); ++bit) first.push_back(builder.input({0, bit}));
  for (std::uint32_t bit = 0; bit < y.size(); ++bit) second.push_back(builder.input({1, bit}));
  const Circuit circuit = builder.finish(function(first, second));
  std::vector<Bytes> inputs;
  for (const Circuit::Input input : circuit.inputs)
    inputs.push_back((input.party == 0 ? x : y)[input.plane]);
  return run_circuit(gates, circuit, std::move(inputs), 1);
}

Bytes as_wire(const SharedNumber& number) {
  const std::size_t shares = number.front().size();
  BitRow row(shares);
  for (const Bytes& bit : number) row.append({shares, bit, 1}, {0, 1});
  return row.wire({0, row.size()});
}

}  // namespace dofsp
