#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "input/catalog/name_index.h"
#include "problem/outcome.h"
#include "problem/ranking.h"
#include "random/crypto.h"
#include "text/text.h"

namespace dofsp {

/// What `RankedItems::find` gives for a name that fits several items in another letter case.
inline constexpr std::uint32_t kManyItems = kNoItem - 1;
constexpr bool is_item(std::uint32_t found) { return found < kManyItems; }

/// The public items of a job, of whatever kind: a table, a model's grid, or plain numbers.
/// Items are numbered in catalog order, and so are the sets here.
class RankedItems {
 public:
  virtual ~RankedItems() = default;

  [[nodiscard]] const Ranking& ranking() const { return ranking_; }
  [[nodiscard]] std::uint64_t size() const { return ranking_.levels().items(); }

  [[nodiscard]] virtual std::string name(std::uint64_t item) const = 0;
  /// Empty where the order is the only score.
  [[nodiscard]] virtual std::string score(std::uint64_t item) const = 0;
  /// The name of the item column, if there is one.
  [[nodiscard]] virtual std::string item_column() const { return {}; }
  /// Looks up names that are in canonical form.
  virtual void find(const NameList& names, std::span<std::uint32_t> found) const = 0;
  [[nodiscard]] std::uint32_t find_one(std::string_view name) const;
  /// Reads a list or a table of items.
  [[nodiscard]] virtual BitVector listed(const Text& text, const SetOptions& options) const;

  /// The items that meet every condition of a `.constraints` file.
  [[nodiscard]] virtual BitVector satisfying(const Text& text, const SetOptions& options) const;

  /// Turns ranks back into items.
  [[nodiscard]] Result to_result(const Outcome& outcome, const Cost& cost = {}) const;

  /// Equal for two catalogs just when they have the same items in the same order and levels.
  [[nodiscard]] Digest digest() const;

 protected:
  virtual void hash_items(Hasher& hasher) const = 0;

  Ranking ranking_;
};

/// Reads a set of any kind, and returns it in rank order.
BitVector read_set(const RankedItems& catalog, const std::string& path, const SetOptions& options);

}  // namespace dofsp
