#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "input/columns/reading.h"
#include "input/values/amount.h"
#include "input/values/date_words.h"
#include "input/values/version.h"
#include "text/text.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

class NumberReading final : public Reading {
 public:
  NumberReading(const Cells& cells, const Survey& survey, const ColumnUse& use)
      : Reading(cells), plain_(survey.other == 0) {
    if (!plain_) choose_units(survey.first_value, use);
    if (cells.mark != DecimalMark::kDetect) {
      mark_ = cells.mark == DecimalMark::kPoint ? '.' : ',';
    } else if (!plain_ || survey.pointed > 0) {
      choose_mark(cells.rows - survey.missing, use.order_only);
    }
    is_plain_decimal_ = plain_ && mark_ == '.';
    if (!binary_doubt_) return;
    NumberReading binary = *this;
    binary.binary_ = true;
    if (!orders_like(binary))
      cells.fail(*binary_doubt_,
                 "ranks differently if a kilobyte is 1000 bytes or 1024; use one unit throughout");
  }

  [[nodiscard]] ScoreKind kind() const override { return ScoreKind::kNumber; }
  [[nodiscard]] bool has_decimal_comma() const override { return mark_ == ','; }

 private:
  // A number, or the two ends of a range.
  [[nodiscard]] static std::pair<Amount, std::optional<Amount>> ends_of(std::string_view text) {
    const Amount whole = Amount::split(text);
    const bool simple =
        whole.suffix.empty() && whole.number.find_first_of("-.t\xE2", 1) == whole.number.npos;
    const auto range = simple || Moment::parse_iso(text) ? std::nullopt : Amount::split_range(text);
    if (range) return {range->first, range->second};
    return {whole, std::nullopt};
  }

  // Units are all alike, or alike but for flags, or all of one family.
  void choose_units(std::uint64_t first_row, const ColumnUse& use) {
    std::map<std::string, std::uint64_t> units;
    std::set<std::string> unflagged, known, families;
    for (std::uint64_t row = first_row; row < cells_.rows && units.size() < 1000; ++row) {
      const std::string_view text = cells_.text(row);
      if (is_missing(text)) continue;
      const auto [low, high] = ends_of(text);
      if (high || !low.suffix.empty() ||
          (!low.symbol.empty() && low.symbol[0] >= 'A' && low.symbol[0] <= 'Z'))
        as_first_released_ = false;
      if (high && !use.order_only)
        cells_.fail(row,
                    "is a range, which a condition cannot compare; give its ends a column each");
      if (row == first_row) first_unit_ = low.unit(true);
      for (const Amount& amount : {low, high.value_or(low)}) {
        if (!units.try_emplace(amount.unit(false), row).second) continue;
        unflagged.insert(amount.unit(true));
        const std::optional<KnownUnit> unit = known_unit(amount.suffix);
        families.insert(unit ? std::string(amount.symbol) + std::string(unit->family)
                             : "none of " + amount.unit(false));
        if (unit && !amount.suffix.empty()) known.emplace(amount.suffix);
        if (unit && unit->factor != unit->binary_factor) binary_doubt_ = row;
      }
    }
    converts_ = units.size() > 1 && families.size() == 1;
    if (!converts_) binary_doubt_.reset();
    if (units.size() == 1) {
      first_unit_.reset();
    } else if (converts_ && !use.order_only) {
      cells_.fail(
          std::ranges::max_element(units, {}, [](const auto& unit) { return unit.second; })->second,
          "has another unit than the first row's, so a condition cannot compare the column with a "
          "bare number; use one unit throughout");
    } else if (converts_) {
      tell(use.report, Severity::kNote,
           fmt::format("{}: {} has several units, which are converted", cells_.where(first_row),
                       quote(cells_.column)));
    } else if (unflagged.size() == 1 && known.size() < 2) {
      const std::uint64_t flagged = std::ranges::max_element(units, {}, [](const auto& unit) {
                                      return unit.first.size();
                                    })->second;
      tell(use.report, Severity::kWarning,
           fmt::format("{}: taking what follows the number in {} as a footnote, and not as a unit",
                       cells_.where(flagged), quote(cells_.text(flagged))));
    } else if (unflagged.size() == 1) {
      keeps_flags_ = true;
      first_unit_ = ends_of(cells_.text(first_row)).first.unit(false);
    }
  }

  // The first cell that reads only one way decides, and `read` holds the others to it.
  void choose_mark(std::uint64_t values, bool order_only) {
    std::optional<std::uint64_t> doubtful;
    std::array<std::uint64_t, 2> with_mark{};
    for (std::uint64_t row = 0; row < cells_.rows; ++row) {
      const std::string_view text = cells_.text(row);
      if (is_missing(text)) continue;
      const auto [low, high] = ends_of(text);
      const std::string_view number =
          high && low.number.find_first_of(".,") == text.npos ? high->number : low.number;
      const std::size_t at = number.find_first_of(".,");
      if (at == number.npos) continue;
      const bool by_point = Decimal::parse(number, '.').has_value();
      const bool by_comma = Decimal::parse(number, ',').has_value();
      if (!by_point || !by_comma) {
        mark_ = by_comma ? ',' : '.';
        if (!by_comma || !cells_.in_sheet) return;
        continue;
      }
      ++with_mark[number[at] == ','];
      if (!doubtful) doubtful = row;
    }
    if (!doubtful) return;
    const std::string unit = Amount::split(cells_.text(*doubtful)).unit(false);
    const bool continental =
        cells_.semicolons ||
        (!cells_.in_sheet &&
         is_among(unit, "€|EUR|euro|kr|kr.|R$|zł|Kč|Ft|lei|TL|Rp|DKK|NOK|SEK|PLN|BRL"));
    if (mark_ == ',' ? with_mark[0] == 0 : with_mark[1] == 0 && !continental) return;
    if (order_only && (with_mark[0] == values || with_mark[1] == values)) return;
    if (mark_ == '.' && with_mark[0] == 0 && !continental && is_among(unit, "$|£|USD|GBP")) {
      as_first_released_ = false;
      return;
    }
    cells_.fail(*doubtful,
                "could be a fraction or grouped thousands; say which mark starts a fraction with "
                "--decimal point or --decimal comma");
  }

  [[nodiscard]] CellValue read(std::uint64_t row, std::string_view text) const override {
    if (plain_) return {number_in(row, {text})};
    const auto [low, high] = ends_of(text);
    CellValue found{number_in(row, low)};
    if (high) found.end = number_in(row, *high);
    if (found.end && found.end < found.start) fail_unreadable(row);
    return found;
  }

  [[nodiscard]] Decimal number_in(std::uint64_t row, const Amount& amount) const {
    std::optional<Decimal> number = Decimal::parse(amount.number, mark_);
    if (!number && Decimal::parse(amount.number, mark_ == '.' ? ',' : '.'))
      cells_.fail(
          row, fmt::format("does not use the column's decimal mark, '{}'; use one mark throughout",
                           mark_));
    if (!number) fail_unreadable(row);
    if (amount.negated && number->negative) cells_.fail(row, "has two signs; correct it");
    if (amount.negated && !number->digits.empty()) number->negative = true;
    if (converts_) {
      const KnownUnit unit = *known_unit(amount.suffix);
      return times(std::move(*number), binary_ ? unit.binary_factor : unit.factor);
    }
    if (first_unit_ && amount.unit(!keeps_flags_) != first_unit_) {
      const std::vector<std::string> words = words_of(amount.suffix);
      cells_.fail(row, !words.empty() && month_named(words.front())
                           ? "is not a date that can be read; write it in full, as 2027-03-01"
                           : "has another unit than the first row's; use one unit throughout");
    }
    return std::move(*number);
  }

  [[noreturn]] void fail_unreadable(std::uint64_t row) const {
    const std::string text(cells_.text(row));
    if (Span::parse(text, cells_.dates))
      cells_.fail(
          row, "is a date or time among numbers; use one kind in the column, or give --score-kind");
    if (looks_like_date(text))
      cells_.fail(row, "is not a date that can be read; write it with its year, as 2024-01-31");
    if (text.starts_with("\xEF\xBC"))
      cells_.fail(row, "has full-width characters; write it with the digits 0 to 9");
    if (Version::parse(text) && text.find('.') != text.npos && text.find(' ') == text.npos)
      cells_.fail(row,
                  "is not a number; correct it, or if the column holds versions, give --score-kind "
                  "version");
    cells_.fail(row, "is not a number, a date or a version; correct it, or leave it blank");
  }

  bool plain_;  // Every value is digits, with one point at most.
  char mark_ = '.';
  std::optional<std::string> first_unit_;  // none where every cell is known to have the same
  bool keeps_flags_ = false;
  bool converts_ = false;
  bool binary_ = false;
  std::optional<std::uint64_t> binary_doubt_;
};

}  // namespace

std::unique_ptr<Reading> read_numbers(const Cells& cells, const Survey& survey,
                                      const ColumnUse& use) {
  return std::make_unique<NumberReading>(cells, survey, use);
}

}  // namespace dofsp
