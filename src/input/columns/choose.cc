#include <fmt/format.h>

#include <set>

#include "input/columns/reading.h"
#include "input/values/amount.h"
#include "input/values/version.h"
#include "text/text.h"
#include "text/unicode.h"
#include "text/words.h"

// Tells numbers, dates and versions apart, where 3.10 and 1.2.27 could each be two of them.
namespace dofsp {
namespace {

constexpr std::string_view kVersioned =
    "release|revision|firmware|python|ruby|php|perl|node|go|java|rust|kernel|os|ios|macos|sdk|api|"
    "cuda|kubernetes|k8s|postgres|postgresql|mysql|gcc|tls";

ScoreKind kind_in_heading(const std::string& heading) {
  std::vector<std::string> words = words_of(heading);
  if (words.size() > 1 && is_among(words.back(), "number|no|nr|id")) words.pop_back();
  if (!words.empty() &&
      (is_among(words.back(), "version|versions|ver|semver|versión|versione|versão|versie") ||
       (words.size() == 1 && is_among(words[0], kVersioned))))
    return ScoreKind::kVersion;
  if (has_word(heading, "date|day|due|deadline|when|datum|tag|jour|fecha")) return ScoreKind::kDate;
  return has_word(heading,
                  "price|cost|costs|fee|score|rate|rating|value|amount|total|weight|size|distance|"
                  "time|latency|preis|prix|precio|usd|eur|gbp")
             ? ScoreKind::kNumber
             : ScoreKind::kDetect;
}

template <typename Test>
std::uint64_t count_values(const Cells& cells, Test test) {
  std::uint64_t count = 0;
  for (std::uint64_t row = 0; row < cells.rows; ++row) {
    const std::string_view text = cells.text(row);
    count += !is_missing(text) && test(text) ? 1U : 0U;
  }
  return count;
}

// A row like 3.10 beside one like 3.9, in a column with none like 3.05.
std::optional<std::uint64_t> sign_of_versions(const Cells& cells) {
  std::set<std::string> with_one_digit;
  std::vector<std::pair<std::string, std::uint64_t>> with_ten;
  for (std::uint64_t row = 0; row < cells.rows; ++row) {
    const std::string_view text = cells.text(row);
    const std::size_t point = text.find('.');
    if (point == text.npos || is_missing(text)) continue;
    const std::string_view minor = text.substr(point + 1);
    if (minor.size() > 2 || (minor.size() == 2 && minor[0] == '0')) return std::nullopt;
    if (minor.size() == 1 && minor != "0") with_one_digit.emplace(text.substr(0, point));
    if (minor == "10") with_ten.emplace_back(text.substr(0, point), row);
  }
  for (const auto& [major, row] : with_ten) {
    if (with_one_digit.contains(major)) return row;
  }
  return std::nullopt;
}

// Every value is digits, with one point at most.
std::unique_ptr<Reading> read_plain(const Cells& cells, const Survey& survey,
                                    const ColumnUse& use) {
  const ScoreKind said = kind_in_heading(cells.column);
  const std::vector<std::string> words = words_of(cells.column);
  const auto is_part_of_date = [](std::string_view text) {
    return text.find('.') != text.npos && text.size() >= 5 &&
           (Moment::parse(fmt::format("{}.2028", text)) ||
            (text.size() >= 6 && Moment::parse(fmt::format("01.{}", text))));
  };
  if (!words.empty() &&
      (is_among(words.back(), "date|datum|fecha") ||
       is_among(plain_form(cells.column), "month|monat")) &&
      count_values(cells, is_part_of_date) == cells.rows - survey.missing) {
    doubt_cell(cells, survey.first_value, use,
               "looks like part of a date, and not a number; write dates like 2027-03-01, or give "
               "--score-kind number");
  }
  if (survey.pointed == 0 || cells.mark != DecimalMark::kDetect ||
      (said != ScoreKind::kVersion && said != ScoreKind::kDetect))
    return read_numbers(cells, survey, use);
  if (said == ScoreKind::kVersion && !use.order_only) return read_versions(cells, survey);
  if (survey.fewest_places == survey.most_places) return read_numbers(cells, survey, use);
  std::optional<std::uint64_t> sign = survey.first_value;
  if (said != ScoreKind::kVersion) sign = sign_of_versions(cells);
  auto numbers = read_numbers(cells, survey, use);
  if (!sign) return numbers;
  auto versions = read_versions(cells, survey);
  if (numbers->orders_like(*versions)) return numbers;
  const std::string place =
      fmt::format("{}: reading {} as", cells.where(*sign), quote(cells.column));
  if (use.as_first_released || (!use.order_only && said != ScoreKind::kVersion)) {
    tell(use.report, Severity::kWarning,
         place + " decimals, in which 3.10 is below 3.9; if they are versions, " +
             (use.order_only
                  ? "set version = 2 and score_kind = \"version\" in every copy of the job"
                  : "compare them with one written like v3.9"));
    return numbers;
  }
  if (said != ScoreKind::kVersion)
    cells.fail(*sign,
               "could be a decimal or a version, and they rank differently; say which with "
               "--score-kind number or --score-kind version");
  tell(use.report, Severity::kNote,
       place + " versions, in which 3.10 comes after 3.9; for decimals, give --score-kind number");
  return versions;
}

}  // namespace

std::unique_ptr<Reading> read_column(const Cells& cells, const Survey& survey,
                                     const ColumnUse& use) {
  if (use.kind == ScoreKind::kNumber) return read_numbers(cells, survey, use);
  if (use.kind == ScoreKind::kVersion) return read_versions(cells, survey);
  const auto moments = [&] { return std::make_unique<MomentReading>(cells, survey, use); };
  if (use.kind == ScoreKind::kDate) return moments();
  if (survey.other == 0) return read_plain(cells, survey, use);

  const std::string first(cells.text(survey.first_value));
  if (Moment::parse_iso(first)) return moments();
  const ScoreKind said = kind_in_heading(cells.column);
  const std::uint64_t values = cells.rows - survey.missing;
  const auto is_number = [](std::string_view text) { return Amount::split(text).has_number(); };
  const auto is_version = [](std::string_view text) { return Version::parse(text).has_value(); };
  const auto is_bare_number = [](std::string_view text) {
    return Decimal::parse(text).has_value();
  };
  if (said == ScoreKind::kVersion && count_values(cells, is_bare_number) < values &&
      !(use.as_first_released && count_values(cells, is_number) == values) &&
      count_values(cells, is_version) == values)
    return read_versions(cells, survey);
  // "2 h" is a duration, and "9 am" a time.
  const std::optional<Span> span = is_number(first) && known_unit(Amount::split(first).suffix)
                                       ? std::nullopt
                                       : Span::parse(first, DateOrder::kDetect);
  const bool dotted = first.find_first_not_of("0123456789.") == first.npos;
  if (span &&
      (!dotted || said == ScoreKind::kDate || (!span->start.short_year && first.find('.') != 4)))
    return moments();
  if (!span && Span::parse(first, DateOrder::kDayFirst) && !is_number(first)) return moments();
  if (span && count_values(cells, [&](std::string_view text) {
                return Span::parse(text, cells.dates).has_value();
              }) == values) {
    auto dates = moments();
    if (!span->start.short_year || cells.dates != DateOrder::kDetect ||
        (use.order_only && dates->orders_like(*read_versions(cells, survey))))
      return dates;
    cells.fail(
        survey.first_value,
        "could be a date or a version; say which with --score-kind date or --score-kind version");
  }
  const auto only_version = [&](std::string_view text) {
    return (text.find('.') != text.npos || text[0] == 'v') && !is_number(text) &&
           !Amount::split_range(text) && is_version(text);
  };
  // One mistyped number must not make versions of the rest.
  if (said != ScoreKind::kNumber && said != ScoreKind::kDate &&
      2 * count_values(cells, only_version) >= values)
    return read_versions(cells, survey);
  return read_numbers(cells, survey, use);
}

}  // namespace dofsp
