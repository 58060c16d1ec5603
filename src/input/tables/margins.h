#pragma once

#include <optional>
#include <vector>

#include "input/tables/table.h"

/// The rows of a table that are not its data: footers, totals, and a second table.
namespace dofsp {

/// The offset at which a footer starts, such as "Source: ..." or "(12 rows)".
std::optional<std::size_t> find_footer(const Text& text, const Table& table);

/// Whether a row of this name may sum up others. It is cheap enough to ask of every row.
bool may_be_total(std::string_view name);

struct Totals {
  std::vector<std::size_t> proved;  ///< Their numbers are the sums, or the means, of other rows'.
  std::optional<std::size_t> doubtful;  ///< It is named "Total", but its numbers do not add up.
};
/// `rows` are the offsets of every row, and `named` those for which `may_be_total` holds.
Totals find_totals(const Text& text, const Table& table, const std::vector<std::uint32_t>& rows,
                   const std::vector<std::size_t>& named, std::size_t item_column);

/// Whether a row that follows a blank one is the header, or the title, of another table.
bool starts_another_table(const Text& text, const Table& table, std::size_t offset);

}  // namespace dofsp
