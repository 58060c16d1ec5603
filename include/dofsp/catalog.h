#pragma once

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "dofsp/options.h"

namespace dofsp {

class BitVector;
class RankedItems;
struct Rated;
struct Access;

/// One party's private feasible set. Immutable, cheap to copy, and tied to its catalog.
class Set {
 public:
  /// The number of items in the set.
  [[nodiscard]] std::uint64_t size() const;

 private:
  friend struct Access;
  Set(std::shared_ptr<const RankedItems> items, std::shared_ptr<const BitVector> bits);

  std::shared_ptr<const RankedItems> items_;
  std::shared_ptr<const BitVector> bits_;
  std::shared_ptr<const Rated> rated_;
};

/// A set is a secret, so it prints as nothing more than that.
template <typename Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                             const Set& /*set*/) {
  return out << "Set(redacted)";
}

/// The public items and their ranking. Immutable, cheap to copy, and safe to share between
/// threads. Every function throws `InputError` on bad input.
class Catalog {
 public:
  /// Reads a table: CSV, .xlsx or .ods.
  static Catalog read(const std::string& path, const CatalogOptions& options = {});
  /// Reads a model: a grid of points and an objective.
  static Catalog read_model(const std::string& path, const Reporter& report = {});
  /// A model from the text of its TOML file.
  static Catalog model(const std::string& toml);
  /// Named items. Scores are numbers, dates or versions; with none, earlier items are better.
  static Catalog of(std::span<const std::string> names, std::span<const std::string> scores = {},
                    Goal goal = Goal::kMinimize);
  /// Items named by their index, with these scores.
  static Catalog scored(std::span<const double> scores, Goal goal = Goal::kMinimize);
  /// Items named by their index, best first with no ties. It stores nothing for an item.
  static Catalog ranked(std::uint64_t size);

  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] std::string name(std::uint64_t index) const;

  /// Reads a list, a table, a workbook, a calendar or a `.constraints` file.
  [[nodiscard]] Set read_set(const std::string& path, const SetOptions& options = {}) const;
  /// The items with these names.
  [[nodiscard]] Set set_of(std::span<const std::string> names,
                           const SetOptions& options = {}) const;
  /// The items with these names, each with its rating on the scale in `options.ratings`.
  [[nodiscard]] Set set_rated(std::span<const std::string> names,
                              std::span<const std::string> ratings,
                              const SetOptions& options = {}) const;
  /// The items that meet these conditions, one a line.
  [[nodiscard]] Set set_where(const std::string& conditions, const SetOptions& options = {}) const;
  /// The items whose bits are 1: item i is bit i % 64 of word i / 64. Move the words in, and a
  /// `ranked` catalog keeps them without a copy.
  [[nodiscard]] Set set_of_bits(std::vector<std::uint64_t> words) const;
  /// The items whose bytes are not 0. There is one for each item, as in an array of `bool`.
  [[nodiscard]] Set set_of_mask(std::span<const std::uint8_t> mask) const;

 private:
  friend struct Access;
  explicit Catalog(std::shared_ptr<const RankedItems> items);

  std::shared_ptr<const RankedItems> items_;
};

}  // namespace dofsp
