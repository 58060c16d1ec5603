#pragma once

#include <optional>
#include <vector>

#include "input/items/ranked_items.h"
#include "input/sets/tally.h"
#include "input/tables/table.h"

namespace dofsp {

/// The rows of a set that is a table.
struct SetRows {
  const Text& text;
  const Table& table;
  std::vector<std::size_t> item_columns;
  std::size_t from;  ///< The offset of the first.
  bool has_header;
  /// Names a row's item, where its columns alone do not.
  std::function<std::string(const RowReader&)> name_of{};
  std::optional<std::size_t> rating_column{};  ///< It is no column of answers.
};

struct AnswerColumn {
  std::size_t index;
  Tally tally;                         ///< Settled.
  std::optional<std::size_t> maybe{};  ///< A column of its own for "Maybe", beside one for "Yes".

  [[nodiscard]] bool accepts(const RowReader& row) const;
};

/// The column that says which rows are accepted, if the table has one. One that only might be gets
/// a warning. Throws `InputError` where there is a choice to make.
std::optional<AnswerColumn> find_answers(const RankedItems& catalog, const SetRows& rows,
                                         const SetOptions& options);

}  // namespace dofsp
