#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace dofsp {

/// XOR and AND gates in layers. A wire is a vector with a bit for each item, and the first wires
/// are the inputs. No gate inverts, so a wire made of one party's inputs stays that party's own.
struct Circuit {
  static constexpr std::uint32_t kSeveral = UINT32_MAX;

  struct Input {
    std::uint32_t party = 0;
    std::uint32_t plane = 0;
  };
  struct Gate {
    std::uint32_t out, x, y;
  };
  struct Layer {
    std::vector<Gate> products;  ///< AND gates, which cost messages. The first layer has none.
    std::vector<Gate> sums;      ///< XOR gates, which follow them in this order.
  };
  struct Output {
    std::optional<std::uint32_t> wire;  ///< With none, zero.
    bool inverted = false;
  };

  std::vector<Input> inputs;
  std::vector<Layer> layers;
  std::vector<Output> outputs;
  std::vector<std::uint32_t> uses;  ///< How many gates and outputs read each wire.
  /// For each wire, the one party whose inputs it is made of, or `kSeveral`.
  std::vector<std::uint32_t> owners;
  std::size_t products = 0;

  /// The layers that cost messages.
  [[nodiscard]] std::size_t depth() const { return layers.size() - 1; }
};

}  // namespace dofsp
