#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/tables/rows.h"

namespace dofsp {

/// Where a table's header is and how its rows split.
struct Table {
  /// What is unsure about a header that no name confirmed.
  enum class Doubt { kNone, kLooksLikeData, kMayBeTitle, kTitleMayBeHeader, kMayBeOneColumn };

  char delimiter = kNoDelimiter;
  char splitter = kNoDelimiter;  ///< What splits most rows, even if they were taken for one column.
  std::size_t start = 0;         ///< The offset after a `sep=` line.
  std::size_t header_offset = 0;
  std::size_t body_offset = 0;
  std::vector<std::string> header;  ///< Trimmed. Empty for a file with no rows.
  bool has_title = false;           ///< Rows above the header were passed over.
  std::size_t width = 0;            ///< The header's, or more where every row ends in blank fields.
  Doubt doubt = Doubt::kNone;

  /// The column with this name. Throws `InputError` if two have it.
  [[nodiscard]] std::optional<std::size_t> find(const Text& text, std::string_view name) const;
  /// As `find`, but a missing column is an error that lists the others and names `option`.
  [[nodiscard]] std::size_t require(const Text& text, std::string_view name,
                                    std::string_view option) const;
  /// As `require`, for one column or a list of them with commas.
  [[nodiscard]] std::vector<std::size_t> require_all(const Text& text, const std::string& names,
                                                     std::string_view option) const;
  /// The first columns' names, for a message.
  [[nodiscard]] std::string listing() const;
  /// Throws `InputError` if a row has more fields than the header, which shifts its columns.
  void check_width(const Text& text, const RowReader& row) const;
  /// Whether a row repeats the header, as in files that were joined.
  [[nodiscard]] bool repeats_header(const RowReader& row) const;
};

/// Finds the delimiter and the header. The header is the first row that has one of `names`, or
/// else the first that is not a title.
Table find_table(const Text& text, std::span<const std::string> names = {});
/// For a table whose first row is data. Its columns are named 1, 2 and so on.
Table find_headless_table(const Text& text);

/// The parts of "day,time", and the whole, which may be one column's name.
std::vector<std::string> possible_names(const std::string& list);
/// What names a row's item: one field in canonical form, or several as CSV writes them. It is
/// empty if all are blank.
std::string_view item_in(const RowReader& row, std::span<const std::size_t> columns,
                         std::string& scratch);

}  // namespace dofsp
