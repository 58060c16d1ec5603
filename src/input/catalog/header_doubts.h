#pragma once

#include "input/tables/table.h"

/// What a catalog's header is taken to be, where no option names a column.
namespace dofsp {

/// Warns, or throws `InputError`, where `find_table` had to guess.
void voice_doubts(const Text& text, const Table& table, const Reporter& report);

/// The item column: the first, but for empty ones and a data frame's row numbers.
std::size_t first_column(const Text& text, const Table& table, const Reporter& report);

/// For a table of one column: whether its heading could be its first item. If it even looks like
/// the items, that gets a warning.
bool may_be_headless(const Text& text, const Table& table, const Reporter& report);

}  // namespace dofsp
