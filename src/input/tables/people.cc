#include "input/tables/people.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "input/tables/table.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

// Best first. Any of them, alone on a list's first line, is a heading too.
const std::vector<std::string>& people_headings() {
  static const std::vector<std::string> headings = {
      "name",  "full name", "names",   "person",   "people",  "participant", "participants",
      "guest", "guests",    "invitee", "invitees", "invited", "email",       "e-mail"};
  return headings;
}

std::optional<std::size_t> people_column(const Text& text, const Table& table) {
  for (const std::string& heading : people_headings()) {
    if (const auto column = table.find(text, heading)) return column;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> people_in(const Text& text) {
  const Table table = find_table(text, people_headings());
  const std::optional<std::size_t> column = people_column(text, table);
  if (column && table.has_title && table.header.size() == 1)
    text.fail(table.header_offset,
              "this may be a heading or a person; start the list with the heading 'name'");
  std::vector<std::string> people;
  std::map<std::string, std::size_t> seen;
  std::string scratch;
  for (RowReader row(text, column ? table.delimiter : kNoDelimiter,
                     column ? table.body_offset : table.start);
       row.next();) {
    if (column) table.check_width(text, row);
    if (column && table.repeats_header(row)) continue;
    const std::string name(normalize(row.field(column.value_or(0)), scratch));
    const auto is_letter = [](unsigned char c) { return c > 127 || absl::ascii_isalnum(c); };
    if (std::ranges::none_of(name, is_letter))
      text.fail(row.offset(), "this row has no name; fill it in, or remove it");
    if (!column && name.find_first_of(",;\t") != name.npos)
      text.fail(row.offset(),
                "this may be one name or several columns; put each person on a line, under the "
                "heading 'name'");
    if (printable(name) != name)
      text.fail(row.offset(), quote(name) + " has a line end or a control character; remove that");
    if (const auto [first, fresh] = seen.emplace(fold_case(name), row.offset()); !fresh) {
      text.fail(
          row.offset(),
          fmt::format("{} is also on line {}; name each person once, and tell namesakes apart",
                      quote(name), text.line_at(first->second)));
    }
    if (people.size() == kMaxParties)
      text.fail(row.offset(),
                fmt::format("a job's limit is {} parties; invite fewer", kMaxParties));
    people.push_back(name);
  }
  if (people.empty()) text.fail(0, "it names nobody; put each person on a line");
  return people;
}

}  // namespace dofsp
