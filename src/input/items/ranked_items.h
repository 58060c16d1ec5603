#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "input/items/name_index.h"
#include "input/tables/cells.h"
#include "problem/criteria.h"
#include "problem/outcome.h"
#include "problem/ranking.h"
#include "random/crypto.h"
#include "text/text.h"

namespace dofsp {

/// What `RankedItems::find` gives for a name that fits several items in other spellings.
inline constexpr std::uint32_t kManyItems = kNoItem - 1;
/// And for a date such as 01/02/2027, if one of its two readings is an item, or both are.
inline constexpr std::uint32_t kEitherDate = kNoItem - 2;
constexpr bool is_item(std::uint32_t found) { return found < kEitherDate; }
constexpr bool may_be_item(std::uint32_t found) { return found <= kEitherDate; }

/// What a set's file says of each item.
struct Listing {
  BitVector items;
  /// If `SetOptions::ratings` asks for them, the steps of each above the scale's least.
  std::vector<std::uint32_t> ratings{};
};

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
  /// The headings of the columns that name an item. They are empty where there is no header.
  [[nodiscard]] virtual std::vector<std::string> item_columns() const { return {""}; }
  /// Whether nothing shows that the catalog's first line is a header, and not an item.
  [[nodiscard]] virtual bool header_may_be_item() const { return false; }
  /// Another column of the catalog, with a row for each item.
  [[nodiscard]] virtual std::optional<Cells> column(std::string_view /*heading*/) const {
    return std::nullopt;
  }
  /// Every column but the item's own.
  [[nodiscard]] virtual std::vector<Cells> other_columns() const { return {}; }
  /// Whether dofsp 0.1 reads the catalog's file to the same items and ranking.
  [[nodiscard]] virtual bool is_as_first_released() const { return true; }
  /// Looks up names that are in canonical form.
  virtual void find(const NameList& names, std::span<std::uint32_t> found,
                    DateOrder dates) const = 0;
  [[nodiscard]] std::uint32_t find_one(std::string_view name,
                                       DateOrder dates = DateOrder::kDetect) const;
  /// Reads a list or a table of items.
  [[nodiscard]] virtual Listing listed(const Text& text, const SetOptions& options) const = 0;

  /// The items that meet every condition of a `.constraints` file.
  [[nodiscard]] virtual BitVector satisfying(const Text& text, const SetOptions& options) const;

  /// Turns ranks back into items, and keys into totals among the parties that `answered`.
  [[nodiscard]] Result to_result(const Outcome& outcome, const Criteria& criteria,
                                 std::size_t answered, const Cost& cost = {}) const;

  /// Equal for two catalogs just when they have the same items in the same order and levels.
  [[nodiscard]] Digest digest() const;

 protected:
  virtual void hash_items(Hasher& hasher) const = 0;

  Ranking ranking_;
};

}  // namespace dofsp
