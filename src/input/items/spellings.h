#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "input/items/ranked_items.h"

namespace dofsp {

/// Finds an item that is spelled otherwise than in the catalog, where only one fits: in another
/// letter case, with other spacing, or as the same date or time. Each index is built on first use.
class Spellings {
 public:
  /// `index` must outlive it. A name is made of `parts` columns, and `dates` is the catalog's
  /// order.
  Spellings(const NameIndex& index, std::size_t parts, DateOrder dates)
      : index_(index), parts_(parts), given_dates_(dates) {}

  /// `dates` is the order in `name`.
  [[nodiscard]] std::uint32_t find(std::string_view name, DateOrder dates) const;

 private:
  // The items whose key is not their name.
  struct Keyed {
    std::once_flag once;
    NameIndex keys;
    std::vector<std::uint32_t> items;
  };
  using KeyOf = std::function<std::optional<std::string>(std::string_view name)>;

  [[nodiscard]] std::uint32_t look_up(Keyed& keyed, const KeyOf& key_of,
                                      const std::string& key) const;
  [[nodiscard]] std::uint32_t find_by_value(std::string_view name, DateOrder dates) const;
  [[nodiscard]] DateOrder catalog_dates() const;

  const NameIndex& index_;
  std::size_t parts_;
  DateOrder given_dates_;
  mutable Keyed folded_, plain_, values_;
  mutable std::once_flag spacing_once_, dates_once_;
  mutable bool plainly_spaced_ = false;
  mutable DateOrder dates_ = DateOrder::kDetect;
};

/// The order of day and month that a name shows, in any of its parts.
DateOrder order_shown(std::string_view name);

}  // namespace dofsp
