#include "input/workbooks/cell_format.h"

#include <absl/strings/ascii.h>
#include <absl/time/civil_time.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "input/values/decimal.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

std::string show_moment(double serial, const CellFormat& format, bool from_1904) {
  const std::int64_t millis = std::llround(serial * 86'400'000);
  // A serial number is a binary fraction, so a whole second may be a little off.
  const std::int64_t seconds = (millis + 2) / 1000;
  const std::int64_t fraction = std::abs(millis - 1000 * seconds) <= 2 ? 0 : millis % 1000;
  const std::int64_t hours = format.elapsed ? seconds / 3600 : seconds / 3600 % 24;
  std::string clock = fmt::format("{:02}:{:02}", hours, seconds / 60 % 60);
  if (seconds % 60 != 0 || fraction != 0) clock += fmt::format(":{:02}", seconds % 60);
  if (fraction != 0) clock += fmt::format(".{:03}", fraction);
  if (!format.date) return clock;
  // The 1900 system counts a 29 February that year, which there was not.
  const std::int64_t days = seconds / 86'400;
  const absl::CivilDay day =
      (from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, days < 60 ? 31 : 30)) +
      days;
  return fmt::format("{:04}-{:02}-{:02}{}", day.year(), day.month(), day.day(),
                     format.time ? "T" + clock : "");
}

}  // namespace

CellFormat CellFormat::parse(std::string_view code) {
  CellFormat format;
  std::string letters, before, after;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = absl::ascii_tolower(static_cast<unsigned char>(code[at]));
    std::string& added =
        letters.find_first_of("0#?") == letters.npos && !letters.ends_with("general") ? before
                                                                                      : after;
    if (c == '"' || c == '[') {
      const std::size_t close = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      format.elapsed =
          format.elapsed ||
          (c == '[' && close > at + 1 &&
           code.substr(at + 1, close - at - 1).find_first_not_of("hHmMsS") == code.npos);
      const std::string_view inside = code.substr(at + 1, close - at - 1);
      if (c == '"') added += inside;
      if (c == '[' && inside.starts_with('$')) added += inside.substr(1, inside.find('-') - 1);
      at = close;
    } else if (c == '\\' || c == '_' || c == '*') {
      // One character follows, of however many bytes.
      const std::size_t from = ++at;
      while (at + 1 < code.size() && (code[at + 1] & 0xC0) == 0x80) ++at;
      if (c == '\\' && from < code.size()) added += code.substr(from, at + 1 - from);
    } else if (c == '$' || (c & 0x80) != 0) {
      added += c;
    } else {
      letters += c;
    }
  }
  if (letters.find("general") != letters.npos) letters = "0";
  const auto has = [&](const char* any) { return letters.find_first_of(any) != letters.npos; };
  format.time = format.elapsed || has("hs");
  format.date = !format.elapsed && (has("yd") || (has("m") && !format.time));
  format.percent = has("%");
  if (has("e/")) return format;
  const std::size_t point = std::min(letters.find('.'), letters.size());
  const auto zeros = [](std::string_view part) {
    return std::min<std::size_t>(30, static_cast<std::size_t>(std::ranges::count(part, '0')));
  };
  format.least_digits = zeros(std::string_view(letters).substr(0, point));
  format.least_places = zeros(std::string_view(letters).substr(point));
  // A last comma shows thousands, so its "k" is no unit of the value.
  if (!has("0#?") || trim(letters).ends_with(',') || before.size() + after.size() > 40)
    return format;
  format.set_text(trim(before), after);
  return format;
}

void CellFormat::set_text(std::string_view first, std::string_view last) {
  // What leads a code stays there. A currency's name reads as a unit, after the number.
  const bool leads = least_digits > 1 || is_among(first, "$|€|£|¥|₹");
  before = leads ? first : "";
  after = !leads && !first.empty() ? " " + std::string(first) : "";
  if (!trim(last).empty()) after += last.substr(0, last.find_last_not_of(' ') + 1);
}

CellFormat CellFormat::built_in(std::uint64_t id) {
  if (id == 2 || id == 4) return parse("0.00");
  if (id == 9 || id == 10) return parse(id == 9 ? "0%" : "0.00%");
  if (id == 22) return parse("d h");
  if (id == 46) return parse("[h]");
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47) return parse("h");
  return parse((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d"
                                                                                          : "");
}

std::optional<std::string> show_number(std::string_view stored, const CellFormat& format,
                                       bool from_1904) {
  stored = trim(stored);
  double value = 0;
  const auto [end, error] = std::from_chars(stored.begin(), stored.end(), value);
  if (error != std::errc() || end != stored.end() || !std::isfinite(value)) return std::nullopt;
  if ((format.date || format.time) && std::abs(value) < 2'958'466) {
    // Some programs write days before 1900, which count back from 30 December 1899.
    const double days = std::floor(value);
    if (value >= 0) return show_moment(value, format, from_1904);
    const absl::CivilDay day =
        (from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30)) +
        static_cast<std::int64_t>(days);
    if (format.date && day.year() > 0)
      return fmt::format("{:04}-{:02}-{:02}{}", day.year(), day.month(), day.day(),
                         format.time ? "T" + show_moment(value - days, {.time = true}, false) : "");
  }
  const bool whole = stored.find_first_not_of("-0123456789") == stored.npos;
  Decimal number = *Decimal::parse(whole ? std::string(stored) : fmt::format("{:.15g}", value));
  if (format.percent && !number.digits.empty()) number.exponent += 2;
  const std::string sign = (number.negative ? "-" : "") + format.before,
                    unit = (format.percent ? "%" : "") + format.after;
  if (std::abs(number.exponent) > 30)
    return fmt::format("{}0.{}e{}{}", sign, number.digits, number.exponent, unit);
  const auto before = static_cast<std::size_t>(std::max<std::int64_t>(number.exponent, 0));
  std::string digits =
      std::string(static_cast<std::size_t>(std::max<std::int64_t>(-number.exponent, 0)), '0') +
      number.digits;
  digits.resize(std::max(digits.size(), before + format.least_places), '0');
  return fmt::format("{}{:0>{}}{}{}{}", sign, digits.substr(0, before),
                     std::max<std::size_t>(format.least_digits, 1),
                     digits.size() > before ? "." : "", digits.substr(before), unit);
}

}  // namespace dofsp
