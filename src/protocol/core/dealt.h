#pragma once

#include <memory>
#include <optional>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"
#include "random/sources.h"

namespace dofsp {

/// Random bits that the leader deals to one node. In a seeded run only their seed travels, and
/// both ends expand it. With pads, the bits themselves go in the messages.
class Dealer {
 public:
  /// Appends the seed, if there is one, to `seeds`.
  Dealer(const Plan& plan, Stream& coins, Bytes& seeds);

  /// XORs the next bits into `data`, and appends to `body` what the node needs to know them.
  void deal(std::uint8_t* data, std::uint64_t bits, Bytes& body);

 private:
  Stream* coins_;
  std::unique_ptr<KeyStream> expanded_;
};

/// The receiving end of a `Dealer`.
class Dealt {
 public:
  /// Expands the `index`th seed of `seeds` from now on.
  void seed(const Bytes& seeds, std::size_t index);
  /// The next bits: expanded, or read from `body`, which moves past them.
  Bytes take(std::uint64_t bits, std::string_view& body);

 private:
  std::optional<KeyStream> expanded_;
};

inline constexpr std::size_t kSeedBytes = sizeof(Key);

}  // namespace dofsp
