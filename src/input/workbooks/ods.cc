#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include "input/values/decimal.h"
#include "input/workbooks/cell_format.h"
#include "input/workbooks/formats.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

// "PT09H30M00S" gives "09:30".
std::string show_duration(std::string_view text) {
  double days = 0;
  for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != text.npos;) {
    double count = 0;
    const char* end = std::from_chars(text.data() + at, text.data() + text.size(), count).ptr;
    at = static_cast<std::size_t>(end - text.data());
    const char unit = at < text.size() ? text[at] : 'S';
    days += count / (unit == 'D' ? 1 : unit == 'H' ? 24 : unit == 'M' ? 1440 : 86'400);
  }
  return show_number(fmt::to_string(days), {.time = true, .elapsed = true})
      .value_or(std::string(text));
}

class ContentReader final : public XmlHandler {
 public:
  ContentReader(const Archive& archive, Sheets& sheets) : archive_(archive), sheets_(sheets) {}

  void start(std::string_view name, const XmlAttributes& attributes) override {
    // Comments and drawings have paragraphs, and even tables, of their own.
    if (skipped_ > 0 || name == "annotation" || name == "shapes" || name == "frame" ||
        name == "custom-shape" || name == "dde-links") {
      ++skipped_;
    } else if (name == "spreadsheet") {
      is_spreadsheet = true;
    } else if (name == "style") {
      style_ = attributes["name"];
    } else if (name == "table-properties" && attributes["display"] == "false") {
      hidden_styles_.insert(style_);
    } else if (name == "table" && is_spreadsheet) {
      sheets_.begin(std::string(attributes["name"]),
                    hidden_styles_.contains(std::string(attributes["style-name"])));
      row_ = 0;
    } else if (name == "table-row") {
      rows_ = attributes.number("number-rows-repeated", 1);
      hidden_ = attributes["visibility"] == "collapse" || attributes["visibility"] == "filter";
      column_ = 0;
      cells_.clear();
    } else if (name == "table-cell" || name == "covered-table-cell") {
      columns_ = attributes.number("number-columns-repeated", 1);
      type_ = attributes["value-type"];
      stored_ = attributes[type_ == "date"      ? "date-value"
                           : type_ == "time"    ? "time-value"
                           : type_ == "boolean" ? "boolean-value"
                           : type_ == "string"  ? "string-value"
                                                : "value"];
      currency_ = attributes["currency"];
      sheets_.merge(row_, row_ + attributes.number("number-rows-spanned", 1), column_);
      has_formula_ = !attributes["formula"].empty();
      shown_.clear();
      paragraphs_ = 0;
    } else if (name == "p") {
      in_paragraph_ = true;
      if (paragraphs_++ > 0) text("\n");
    } else if (name == "s" || name == "tab" || name == "line-break") {
      text(std::string(std::min<std::uint64_t>(attributes.number("c", 1), 1000), name == "s" ? ' '
                                                                                 : name == "tab"
                                                                                     ? '\t'
                                                                                     : '\n'));
    }
  }

  void text(std::string_view characters) override {
    if (in_paragraph_ && skipped_ == 0) append_to_cell(shown_, characters, archive_);
  }

  void end(std::string_view name) override {
    if (skipped_ > 0) {
      --skipped_;
    } else if (name == "p") {
      in_paragraph_ = false;
    } else if (name == "table-cell" || name == "covered-table-cell") {
      if (has_formula_ && type_.empty() && paragraphs_ == 0 && sheets_.is_keeping())
        sheets_.fail(row_, Sheets::kUnsavedFormula);
      if (std::string cell = value(); !trim(cell).empty() && sheets_.wants_cells())
        cells_.push_back({column_, columns_, std::move(cell)});
      column_ = std::min(column_ + columns_, kFar);
    } else if (name == "table-row") {
      end_row();
    }
  }

  bool is_spreadsheet = false;

 private:
  static constexpr std::uint64_t kFar = std::uint64_t{1} << 40;

  struct Run {
    std::uint64_t first, count;
    std::string cell;
  };

  void end_row() {
    // A few bytes may repeat a cell without end.
    double bytes = 0;
    for (const Run& run : cells_)
      bytes += static_cast<double>(run.count) * static_cast<double>(run.cell.size() + 1) *
               static_cast<double>(rows_);
    if (sheets_.is_keeping() && bytes > static_cast<double>(kMaxWorkbookBytes))
      sheets_.fail(row_, Sheets::kTooLarge);
    for (std::uint64_t row = row_; bytes > 0 && row < row_ + rows_ && sheets_.wants_cells();
         ++row) {
      for (const Run& run : cells_) {
        for (std::uint64_t at = 0; at < run.count && sheets_.wants_cells(); ++at)
          sheets_.add(row, run.first + at, run.cell);
      }
      if (hidden_) sheets_.note_hidden_row();
    }
    row_ = std::min(row_ + rows_, kFar);
  }

  [[nodiscard]] std::string value() const {
    if (stored_.empty()) return shown_;
    if (type_ == "boolean") return stored_ == "true" ? "TRUE" : "FALSE";
    if (type_ == "time") return show_duration(stored_);
    if (type_ == "string") return shown_.empty() ? stored_ : shown_;
    if (type_ == "date") {
      const bool timed =
          shown_.empty() ? stored_.find('T') != stored_.npos : shown_.find(':') != shown_.npos;
      const std::string whole = stored_.find('T') == stored_.npos ? stored_ + "T00:00" : stored_;
      return !timed                                         ? stored_.substr(0, stored_.find('T'))
             : whole.size() == 19 && whole.ends_with(":00") ? whole.substr(0, 16)
                                                            : whole;
    }
    // The text shows the zeros that the format adds, as in 007 and 3.10.
    CellFormat format{.percent = type_ == "percentage"};
    std::string digits = shown_;
    std::ranges::replace(digits, ',', '.');
    if (digits.find_first_not_of("0123456789.") == digits.npos &&
        Decimal::parse(digits) == Decimal::parse(stored_)) {
      format.least_digits = std::min(digits.find('.'), digits.size());
      format.least_places = digits.size() - std::min(digits.size(), format.least_digits + 1);
    }
    // Fewer digits than the value has mean thousands, whose "k" is no unit of the value.
    const std::optional<Decimal> number = Decimal::parse(stored_);
    const std::size_t last = shown_.find_last_of("0123456789");
    if (type_ == "currency") {
      format.set_text(currency_, "");
    } else if (!format.percent && number && last != shown_.npos && !shown_.ends_with(')') &&
               !shown_.ends_with('-') &&
               std::ranges::count_if(shown_, is_digit) >= number->exponent) {
      format.set_text("", std::string_view(shown_).substr(last + 1));
    }
    return show_number(stored_, format).value_or(shown_);
  }

  const Archive& archive_;
  Sheets& sheets_;
  std::string style_;
  std::set<std::string> hidden_styles_;
  int skipped_ = 0;
  std::uint64_t row_ = 0, rows_ = 1, column_ = 0, columns_ = 1;
  bool hidden_ = false;
  std::vector<Run> cells_;
  std::string type_, currency_, stored_, shown_;
  bool has_formula_ = false;
  int paragraphs_ = 0;
  bool in_paragraph_ = false;
};

}  // namespace

bool read_ods(const Archive& archive, Sheets& sheets) {
  if (!archive.has("content.xml")) return false;
  ContentReader reader(archive, sheets);
  archive.parse("content.xml", reader);
  return reader.is_spreadsheet;
}

}  // namespace dofsp
