#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "input/table.h"
#include "input/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kSampleRows = 200;

struct SampleRow {
  std::size_t offset = 0;
  std::size_t end_offset = 0;
  std::size_t width = 0;
  std::size_t filled = 0;
  bool lone_first = false;  // only the first field has text
  bool spaced = true;       // a space follows every delimiter, as in prose
  bool named = false;
};

// The first rows of a file, as one delimiter would split them.
struct Sample {
  char delimiter = kNoDelimiter;
  std::vector<SampleRow> rows;
  std::size_t usual_width = 0;
  std::size_t usual_filled = 0;
  std::size_t agreeing = 0;  // rows of the usual width
  std::optional<std::size_t> named_row;
};

// The commonest value, and how often it comes. The larger wins a tie.
std::pair<std::size_t, std::size_t> mode(const std::vector<SampleRow>& rows,
                                         std::size_t SampleRow::*value) {
  std::map<std::size_t, std::size_t> counts;
  for (const SampleRow& row : rows) ++counts[row.*value];
  std::pair<std::size_t, std::size_t> best;
  for (const auto& entry : counts) {
    if (entry.second >= best.second) best = entry;
  }
  return best;
}

Sample take_sample(const Text& text, char delimiter, std::size_t start,
                   std::span<const std::string> names) {
  Sample sample;
  sample.delimiter = delimiter;
  RowReader reader(text, delimiter, start);
  try {
    while (sample.rows.size() < kSampleRows && reader.next()) {
      SampleRow row{reader.offset(), reader.end_offset(), reader.fields().size()};
      for (std::size_t column = 0; column < row.width; ++column) {
        const std::string_view field = reader.field(column);
        row.filled += !trim(field).empty();
        row.spaced = row.spaced && (column == 0 || field.starts_with(' '));
        row.named = row.named || std::ranges::any_of(names, [&](const std::string& name) {
                      return !name.empty() && same_name(field, name);
                    });
      }
      row.lone_first = row.filled == 1 && !trim(reader.field(0)).empty();
      sample.rows.push_back(row);
    }
  } catch (const InputError&) {
    // A wrong delimiter can break the quoting. The right one reports it when the rows are read.
  }
  std::tie(sample.usual_width, sample.agreeing) = mode(sample.rows, &SampleRow::width);
  sample.usual_filled = mode(sample.rows, &SampleRow::filled).first;
  for (std::size_t i = 0; i < sample.rows.size(); ++i) {
    if (!sample.rows[i].named) continue;
    if (!sample.named_row) sample.named_row = i;
    // A title may hold the name too, so a row as full as the table's is the better header.
    if (sample.rows[i].filled >= sample.usual_filled) {
      sample.named_row = i;
      break;
    }
  }
  return sample;
}

// A heading over lines such as "Paris, France" is one column, not a title over two.
bool is_prose(const Sample& sample) {
  return sample.delimiter == ',' && sample.rows.size() > 1 && sample.rows[0].width == 1 &&
         !sample.named_row && sample.rows[0].end_offset == sample.rows[1].offset &&
         std::ranges::all_of(sample.rows, &SampleRow::spaced);
}

std::size_t header_row(const Text& text, const Sample& sample) {
  if (sample.named_row) return *sample.named_row;
  const std::vector<SampleRow>& rows = sample.rows;
  std::size_t first = 0;
  // Narrow rows that a blank line sets off, such as "Exported,2024-05-01", are a preamble.
  for (std::size_t i = 0; i + 2 < rows.size() && rows[i].filled < sample.usual_filled; ++i) {
    if (rows[i].end_offset != rows[i + 1].offset) first = i + 1;
  }
  for (; first + 1 < rows.size(); ++first) {
    const SampleRow& row = rows[first];
    const bool comment = text.content[row.offset] == '#' && row.width != sample.usual_width;
    const bool title =
        row.lone_first && (sample.usual_filled > 1 || row.width < sample.usual_width);
    if (!comment && !title) break;
  }
  return first;
}

// Reads a spreadsheet's "sep=;" line, and returns the offset after it.
std::size_t read_sep_line(const Text& text, char& delimiter) {
  std::string_view line = text.content;
  line = line.substr(0, line.substr(0, 256).find_first_of("\r\n"));
  const std::size_t end = line.size();
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !is_ascii(line.substr(0, 5)) || fold_case(line.substr(0, 4)) != "sep=" ||
      line.find_first_not_of("\",; \t", 5) != line.npos) {
    return 0;
  }
  delimiter = line[4];
  return end;
}

}  // namespace

Table find_table(const Text& text, std::span<const std::string> names) {
  Table table;
  table.start = read_sep_line(text, table.delimiter);
  Sample best = take_sample(text, table.delimiter, table.start, names);
  if (table.start == 0) {
    // On a tie the rarer character wins: commas are common inside fields, and tabs are not.
    const auto merit = [](const Sample& sample) {
      const bool wide =
          sample.named_row ? sample.rows[*sample.named_row].width > 1 : sample.usual_width > 1;
      return std::tuple(sample.named_row.has_value() && (wide || sample.delimiter == kNoDelimiter),
                        wide, wide && sample.usual_width > 1 ? sample.agreeing : 0);
    };
    for (const char delimiter : {'\t', ';', ',', '|'}) {
      Sample sample = take_sample(text, delimiter, 0, names);
      if (merit(sample) > merit(best) && !is_prose(sample)) best = std::move(sample);
    }
  }
  table.delimiter = best.delimiter;
  const std::size_t row = header_row(text, best);
  table.has_title = row > 0;
  RowReader reader(text, table.delimiter, best.rows.empty() ? table.start : best.rows[row].offset);
  if (reader.next()) {
    for (const std::string_view field : reader.fields()) table.header.emplace_back(trim(field));
  }
  table.header_offset = reader.offset();
  table.body_offset = reader.end_offset();
  return table;
}

}  // namespace dofsp
