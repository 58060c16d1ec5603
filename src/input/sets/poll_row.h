#pragma once

#include <set>

#include "input/sets/matcher.h"

namespace dofsp {

struct PollRow {
  std::size_t offset;
  std::vector<std::string> cells;

  [[nodiscard]] std::string_view at(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

/// What a poll's columns are about.
struct PollColumns {
  std::vector<std::string> headings;
  std::set<std::size_t> options;  ///< Those that name items.

  /// Whether a row rates the options by numbers. Without a scale, 0 and 1 are answers.
  [[nodiscard]] bool has_numbers(const PollRow& row, const SetOptions& reading) const;
};

/// The set that one person's row gives. `header` is the header's last row. Throws `InputError`.
Listing read_poll_row(const RankedItems& catalog, const Text& text, char delimiter,
                      const SetOptions& options, const PollColumns& columns, const PollRow& header,
                      const PollRow& person);

}  // namespace dofsp
