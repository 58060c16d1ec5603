#include <fmt/format.h>

#include <algorithm>

#include "input/columns/reading.h"
#include "input/values/amount.h"
#include "text/text.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {

MomentReading::MomentReading(const Cells& cells, const Survey& survey, const ColumnUse& use)
    : Reading(cells) {
  choose_date_order(use.order_only);
  choose_hyphen(use);
  moments_ = span(survey.first_value).start.kind();
  check_durations(use);
}

// Beside 1:02:00, 4:30 may be minutes and seconds.
void MomentReading::check_durations(const ColumnUse& use) const {
  if (moments_ != Moment::Kind::kLocalTime || cells_.in_sheet || use.kind == ScoreKind::kDate ||
      !has_word(cells_.column, "duration|length|runtime|elapsed|lap|pace|dauer|durée|duración"))
    return;
  std::optional<std::uint64_t> two_parts;
  bool three_parts = false;
  for (std::uint64_t row = 0; row < cells_.rows; ++row) {
    const auto colons = std::ranges::count(cells_.text(row), ':');
    if (colons == 1 && !two_parts) two_parts = row;
    three_parts = three_parts || colons == 2;
  }
  if (two_parts && three_parts)
    doubt_cell(cells_, *two_parts, use,
               "could be hours or minutes; write every duration like 0:04:30");
}

// The first date that reads only one way decides, and `span` holds the others to it.
void MomentReading::choose_date_order(bool order_only) {
  std::optional<std::uint64_t> doubtful;
  for (std::uint64_t row = 0; row < cells_.rows; ++row) {
    const std::string_view text = cells_.text(row);
    if (is_missing(text) || Moment::parse_iso(text)) continue;
    as_first_released_ = false;
    if (cells_.dates != DateOrder::kDetect) return;
    const Moment start = span(row, text).start;
    cells_.dates = start.shows;
    if (start.in_doubt && !doubtful) doubtful = row;
  }
  if (!doubtful || cells_.dates != DateOrder::kDetect) return;
  MomentReading month_first = *this;
  month_first.cells_.dates = DateOrder::kMonthFirst;
  cells_.dates = DateOrder::kDayFirst;
  if (order_only && orders_like(month_first)) return;
  cells_.fail(*doubtful,
              "could have its day or its month first; say which with --dates dmy or --dates mdy");
}

void MomentReading::choose_hyphen(const ColumnUse& use) {
  HyphenSign strongest = HyphenSign::kNone;
  std::uint64_t example = 0;
  bool plain_times = true;
  for (std::uint64_t row = 0; row < cells_.rows; ++row) {
    const std::string_view text = cells_.text(row);
    if (is_missing(text)) continue;
    HyphenSign sign = hyphen_sign(text);
    if (sign == HyphenSign::kNone) {
      const Span other = span(row, text);
      if (other.start.offset && !other.end) return;  // One plain zone makes zones of them all.
      if (other.end) sign = HyphenSign::kNoOffset;
    }
    plain_times = plain_times && text.find('T') == text.npos;
    if (sign > strongest) example = row;
    strongest = std::max(strongest, sign);
  }
  if (strongest == HyphenSign::kNone ||
      (strongest == HyphenSign::kIsoOffset && (!plain_times || use.kind == ScoreKind::kDate)))
    return;
  if (strongest != HyphenSign::kIsoOffset && !(use.as_first_released && as_first_released_)) {
    hyphen_ = Span::Hyphen::kRange;
    as_first_released_ = false;
    return;
  }
  MomentReading ranges = *this;
  ranges.hyphen_ = Span::Hyphen::kRange;
  if (use.order_only && orders_like(ranges)) return;
  tell(use.report, Severity::kWarning,
       fmt::format("{}: reading {} as a time and its zone; if it is a range, {}",
                   cells_.where(example), quote(cells_.text(example)),
                   strongest == HyphenSign::kIsoOffset
                       ? "write 'to' in place of its hyphen"
                       : "set version = 2 in every copy of the job"));
}

Span MomentReading::span(std::uint64_t row, std::string_view text) const {
  std::optional<Span> found = Span::parse(text, cells_.dates, hyphen_);
  if (!found &&
      Span::parse(text,
                  cells_.dates == DateOrder::kDetect ? DateOrder::kDayFirst : DateOrder::kDetect,
                  hyphen_)) {
    cells_.fail(
        row,
        cells_.dates == DateOrder::kDetect
            ? "could start with its year; write the year in full, or give --dates"
            : "has its day and month in another order than the column; use one order throughout");
  }
  if (!found)
    cells_.fail(row,
                "is not a date or a time that can be read; write 2024-01-31 or 2024-01-31T09:30");
  if (moments_ && found->start.kind() != moments_)
    cells_.fail(
        row, "does not compare with the first row's; give every row a date and a time zone alike");
  return std::move(*found);
}

CellValue MomentReading::read(std::uint64_t row, std::string_view text) const {
  const Span found = span(row, text);
  return {found.start.order(), found.end ? std::optional(found.end->order()) : std::nullopt};
}

}  // namespace dofsp
