#include "input/tables/margins.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "input/values/amount.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::string_view kSums =
    "total|totals|subtotal|sum|gesamt|insgesamt|summe|totale|totaal|totales|suma|razem|"
    "итого|всего|合计|合計|总计";
constexpr std::string_view kMeans = "average|mean|avg|durchschnitt|moyenne|promedio";

std::uint32_t three_letters(std::string_view text, std::size_t at) {
  const auto lower = [&](std::size_t i) {
    return static_cast<unsigned char>(text[at + i]) | 0x20U;
  };
  return lower(0) << 16 | lower(1) << 8 | lower(2);
}

// Every row's name comes here, and splitting it into words would take longer than all the rest.
bool lacks_total_word(std::string_view name) {
  static const auto ends = [] {
    std::array<std::vector<std::uint32_t>, 2> found;
    for (const std::string_view list : {kSums, kMeans}) {
      for (const std::string& word : words_of(list)) {
        found[0].push_back(three_letters(word, 0));
        found[1].push_back(three_letters(word, word.size() - 3));
      }
    }
    return found;
  }();
  const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
  return is_letter(name.front()) && is_letter(name.back()) &&
         std::ranges::count(ends[0], three_letters(name, 0)) +
                 std::ranges::count(ends[1], three_letters(name, name.size() - 3)) ==
             0;
}

std::size_t filled(const RowReader& row) {
  return static_cast<std::size_t>(std::ranges::count_if(
      row.fields(), [](std::string_view field) { return !trim(field).empty(); }));
}

std::optional<double> number_in(std::string_view cell, char mark) {
  const Amount amount = Amount::split(cell);
  const std::optional<Decimal> number = Decimal::parse(amount.number, mark);
  if (!number) return std::nullopt;
  return amount.negated ? -number->to_double() : number->to_double();
}

bool has_number(const RowReader& row) {
  return std::ranges::any_of(row.fields(), [](std::string_view cell) {
    return number_in(cell, '.') || number_in(cell, ',');
  });
}

bool is_bare_total(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  return words.size() == 1 || (!words.empty() && is_among(words.front(), "grand|sub"));
}

struct TailRow {
  std::size_t offset;
  bool may_be_footer;
  bool is_footer;
};

TailRow judge_tail_row(const RowReader& row, bool set_off, bool one_column) {
  const std::string first = plain_form(
      row.field(0).substr(0, 1000).substr(0, first_invalid_utf8(row.field(0).substr(0, 1000))));
  const std::vector<std::string> words = words_of(first);
  const bool alone = filled(row) == 1 && !first.empty();
  const bool counts_rows =
      words.size() > 1 && words.size() <= 6 &&
      std::ranges::adjacent_find(words, [](const auto& a, const auto& b) {
        return is_digit(a[0]) && is_among(b, "row|rows|records|record|lines|entries|zeilen");
      }) != words.end();
  const std::string lead = words.empty() ? "" : words[0];
  const bool remark = is_among(lead,
                               "source|sources|note|notes|generated|exported|printed|updated|"
                               "copyright|quelle|stand|hinweis|fuente|nota");
  const bool labelled = first.starts_with("©") || first.starts_with("# ") ||
                        first.starts_with("* ") ||
                        (remark && first.size() > lead.size() && first[lead.size()] == ':');
  const bool closing =
      counts_rows ||
      (first.starts_with("end of ") &&
       has_word(first, "report|file|data|list|table|extract|export")) ||
      first.starts_with("extract end") || first.starts_with("last updated") ||
      is_among(first, "eof|trailer") ||
      (!first.empty() && first.find_first_not_of("-=*_ ") == first.npos && first.size() > 2);
  if (one_column)
    return {row.offset(), true, (set_off && labelled) || (counts_rows && !is_digit(first[0]))};
  const bool prose = words.size() >= 4 || first.find(':') != first.npos;
  const bool valued =
      std::any_of(row.fields().begin() + 1, row.fields().end(),
                  [](std::string_view cell) { return std::ranges::any_of(cell, is_digit); });
  const bool stamp =
      is_among(lead, "generated|exported|printed|updated|stand") || first.ends_with(':');
  const bool footer =
      (alone && (labelled || closing || (remark && words.size() > 2) || (set_off && prose))) ||
      (labelled && !valued) || (set_off && (labelled || remark) && (!valued || stamp));
  return {row.offset(), footer || alone || remark, footer};
}

}  // namespace

std::optional<std::size_t> find_footer(const Text& text, const Table& table) {
  // A start inside a quoted field gives an offset that no row has, and so no footer.
  const std::size_t near_end =
      text.content.size() - std::min<std::size_t>(text.content.size(), 16384);
  const std::size_t from =
      near_end <= table.body_offset
          ? table.body_offset
          : std::min(text.content.find_first_of("\r\n", near_end), text.content.size());
  std::vector<TailRow> rows;
  try {
    std::size_t last_end = from;
    for (RowReader row(text, table.delimiter, from); row.next(); last_end = row.end_offset())
      rows.push_back(judge_tail_row(row, row.offset() != last_end, table.header.size() == 1));
  } catch (const InputError&) {
    return std::nullopt;  // Reading the rows will report it.
  }
  std::optional<std::size_t> start;
  for (std::size_t at = rows.size();
       at-- > 1 && rows[at].may_be_footer && rows.size() - at <= 30;) {
    if (rows[at].is_footer) start = rows[at].offset;
    if (table.header.size() == 1 && !rows[at].is_footer) break;
  }
  return start;
}

bool may_be_total(std::string_view name) {
  if (name.size() < 3 || name.size() > 60 || is_digit(name.front()) || is_digit(name.back()) ||
      lacks_total_word(name))
    return false;
  const std::vector<std::string> words = words_of(name);
  return !words.empty() &&
         std::ranges::any_of(
             std::initializer_list<std::string_view>{words.front(), words.back()},
             [](std::string_view word) { return is_among(word, kSums) || is_among(word, kMeans); });
}

Totals find_totals(const Text& text, const Table& table, const std::vector<std::uint32_t>& rows,
                   const std::vector<std::size_t>& named, std::size_t item_column) {
  struct Sum {
    double value = 0;
    double count = 0;
  };
  struct Claim {
    std::size_t offset;
    double value;
    double rounding;
    bool mean;
    bool bare;
    Sum block;  // since the claim before
  };
  Totals totals;
  RowReader row(text, table.delimiter);
  const auto read = [&](std::size_t offset) {
    row.seek(offset);
    row.next();
  };
  bool has_numbers = false;
  std::vector<std::size_t> adding_up;
  for (std::size_t column = 0; column < std::min<std::size_t>(table.header.size(), 64); ++column) {
    for (const char mark : {'.', ','}) {
      const auto is_claim = [&](std::size_t offset) {
        return read(offset), number_in(row.field(column), mark).has_value();
      };
      if (column == item_column || totals.proved.size() == named.size() ||
          std::ranges::none_of(named, is_claim))
        continue;
      has_numbers = true;
      Sum all, block;
      std::size_t last_item = 0;
      std::vector<Claim> claims;
      for (const std::size_t offset : rows) {
        read(offset);
        const std::string_view cell = trim(row.field(column));
        const std::optional<double> value = number_in(cell, mark);
        if (!value) continue;
        if (!std::ranges::binary_search(named, offset)) {
          last_item = offset;
          for (Sum* sum : {&all, &block}) *sum = {sum->value + *value, sum->count + 1};
          continue;
        }
        const std::string_view digits = Amount::split(cell).number;
        const std::size_t places =
            digits.size() - 1 - std::min(digits.find(mark), digits.size() - 1);
        claims.push_back({offset, *value, std::pow(10.0, -static_cast<double>(places)),
                          has_word(row.field(item_column), kMeans),
                          is_bare_total(row.field(item_column)), std::exchange(block, {})});
      }
      for (const Claim& claim : claims) {
        const auto fits = [&](const Sum& sum) {
          // Figures that are rounded each on their own may miss their total a little.
          const double slack = claim.mean           ? claim.rounding / 2
                               : claim.rounding < 1 ? claim.rounding * std::min(sum.count, 6.0) / 2
                                                    : 0;
          return sum.count > 1 && sum.value != 0 &&
                 std::abs(sum.value / (claim.mean ? sum.count : 1) - claim.value) <=
                     slack + 1e-9 * std::abs(claim.value);
        };
        // "Total Care" may cost as much as two other plans, and "Average" lie among the grades.
        const auto proves = [&](const Sum& sum) {
          return fits(sum) && (sum.count > 2 || (claim.bare && !claim.mean));
        };
        if (claim.mean && claim.offset < last_item) continue;
        if (fits(all) || fits(claim.block)) adding_up.push_back(claim.offset);
        if ((proves(all) || proves(claim.block)) &&
            std::ranges::count(totals.proved, claim.offset) == 0)
          totals.proved.push_back(claim.offset);
      }
    }
  }
  std::ranges::sort(totals.proved);
  for (const std::size_t offset : named) {
    read(offset);
    const std::string_view name = row.field(item_column);
    const bool suspect =
        std::ranges::count(adding_up, offset) > 0 ||
        (has_numbers && is_bare_total(name) && (!has_word(name, kMeans) || offset == rows.back()));
    if (suspect && !std::ranges::binary_search(totals.proved, offset)) totals.doubtful = offset;
  }
  return totals;
}

bool starts_another_table(const Text& text, const Table& table, std::size_t offset) {
  RowReader first(text, table.delimiter, table.body_offset), row(text, table.delimiter, offset);
  if (table.header.size() < 2 || !first.next() || first.offset() == offset || !row.next())
    return false;
  if (filled(row) == 1 && !row.next()) return false;
  if (filled(row) < 2 || has_number(row) || table.repeats_header(row)) return false;
  for (std::size_t column = 0; column < row.fields().size(); ++column) {
    if (is_missing(trim(row.field(column)))) continue;
    if (column >= table.header.size()) return true;
    const auto has_digit = [](std::string_view cell) {
      return std::ranges::any_of(cell, is_digit);
    };
    if (column > 0 && has_digit(first.field(column)) && !has_digit(row.field(column))) return true;
  }
  return false;
}

}  // namespace dofsp
