#include "input/catalog/header_doubts.h"

#include <algorithm>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

// "TLSv1.3" gives "a1.1".
std::string shape_of(std::string_view text) {
  std::string shape;
  for (const char c : text) {
    const char kind = is_digit(c)                                                           ? '1'
                      : (c & 0x80) != 0 || std::isalpha(static_cast<unsigned char>(c)) != 0 ? 'a'
                                                                                            : c;
    if (shape.empty() || shape.back() != kind) shape += kind;
  }
  return shape;
}

}  // namespace

void voice_doubts(const Text& text, const Table& table, const Reporter& report) {
  using Doubt = Table::Doubt;
  const std::string header = text.where(table.header_offset) + ": taking this line as the header";
  if (table.doubt == Doubt::kMayBeOneColumn) {
    text.fail(table.start,
              "this line could be a title, or the header of one column; name the item column with "
              "--item");
  }
  if (table.doubt == Doubt::kLooksLikeData) {
    tell(report, Severity::kWarning,
         header + ", though it looks like data; give --no-header, or confirm this one with --item");
  } else if (table.doubt != Doubt::kNone) {
    tell(report, Severity::kWarning,
         header +
             (table.has_title ? ", and skipping what is above it" : ", though it may be a title") +
             "; to be sure, name the item column with --item");
  } else if (table.has_title) {
    tell(report, Severity::kNote, header + ", under a title");
  }
}

// A sheet may start with empty columns, and a data frame with its row numbers.
std::size_t first_column(const Text& text, const Table& table, const Reporter& report) {
  RowReader row(text, table.delimiter, table.body_offset);
  std::size_t column = 0;
  if (!row.next()) return column;
  for (; table.header[column].empty(); ++column) {
    const std::string_view cell = trim(row.field(column));
    if (cell.find_first_not_of("0123456789") != cell.npos) break;
    if (cell.empty()) continue;
    tell(report, Severity::kWarning,
         text.where(table.header_offset) +
             ": skipping a column of numbers that has no name; if they are the items, give it one");
  }
  return column;
}

bool may_be_headless(const Text& text, const Table& table, const Reporter& report) {
  const std::string& heading = table.header.front();
  const std::string shape = shape_of(heading);
  RowReader row(text, table.delimiter, table.body_offset);
  // Plain words all have one shape, so it takes digits or punctuation to show anything.
  const bool alike = row.next() && shape == shape_of(trim(row.field(0))) &&
                     shape.find_first_of("1.@/:") != shape.npos;
  if (alike && table.doubt == Table::Doubt::kNone) {
    tell(report, Severity::kWarning,
         text.where(table.header_offset) +
             ": taking this line as the header, though it looks like an item; give --no-header, or "
             "confirm it with --item");
  }
  return alike || (heading.size() > 1 &&
                   !has_word(heading,
                             "item|items|id|name|names|option|options|choice|slot|slots|date|day|"
                             "time|start|venue|room|place|city|country|region|"
                             "zone|host|domain|url|code|key|sku|product|supplier|vendor|version|"
                             "type|title|label|value|user|email|address|project"));
}

}  // namespace dofsp
