#include "input/values/amount.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr const char* kDigits = "0123456789";

// Takes off what a spreadsheet's format puts round a number.
Amount strip_format(std::string_view text) {
  Amount bare{trim(text)};
  std::string_view& rest = bare.number;
  if (rest.empty() || (is_digit(rest.front()) && is_digit(rest.back()))) return bare;
  const auto strip_brackets = [&] {
    if (bare.negated || rest.size() < 3 || rest.front() != '(' || rest.back() != ')' ||
        rest.find('-') != rest.npos)
      return;
    rest = trim(rest.substr(1, rest.size() - 2));
    bare.negated = true;
  };
  strip_brackets();
  for (const std::string_view symbol : {"$", "€", "£", "¥", "₹", "%"}) {
    if (rest.starts_with('-') && rest.substr(1).starts_with(symbol)) {
      rest.remove_prefix(1);
      bare.negated = true;
    }
    if (!rest.starts_with(symbol) && !rest.ends_with(symbol)) continue;
    rest = trim(
        rest.substr(rest.starts_with(symbol) ? symbol.size() : 0, rest.size() - symbol.size()));
    bare.symbol = symbol;
    strip_brackets();
    break;
  }
  return bare;
}

// Where the number that starts at `at` ends: with its groups, its fraction and its exponent.
std::size_t number_end(std::string_view text, std::size_t at) {
  for (;;) {
    at = std::min(text.find_first_not_of(kDigits, at), text.size());
    const std::string_view rest = text.substr(at);
    std::size_t joint = 0;
    for (const std::string_view mark : {".", ",", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019",
                                        "e", "E", "e-", "E-", "e+", "E+", "e−", "E−"}) {
      if (rest.starts_with(mark) && rest.size() > mark.size() && is_digit(rest[mark.size()]))
        joint = mark.size();
    }
    if (joint == 0) return rest == "." || rest == "," ? text.size() : at;
    at += joint;
  }
}

// Statistical offices mark a figure with letters, such as p for provisional, or with a footnote.
std::string_view strip_flag(std::string_view suffix, bool spaced) {
  if (suffix.ends_with(']') || suffix.ends_with(')')) {
    const std::size_t open = suffix.find_last_of("[(");
    if (open != suffix.npos && suffix.size() - open <= 4) return trim(suffix.substr(0, open));
  }
  for (const std::string_view mark : {"*", "†", "‡"}) {
    if (suffix.ends_with(mark))
      return strip_flag(trim(suffix.substr(0, suffix.size() - mark.size())), spaced);
  }
  const std::size_t word = suffix.rfind(' ') + 1;
  const std::string_view letters = suffix.substr(word);
  const bool flags = (word > 0 || spaced) && letters.size() <= 3 &&
                     letters.find_first_not_of("bcdefnprsuz") == letters.npos &&
                     std::ranges::is_sorted(letters);
  return flags ? trim(suffix.substr(0, word)) : suffix;
}

}  // namespace

Amount Amount::split(std::string_view text) {
  text = trim(text);
  if (text.find_first_not_of("0123456789.") == text.npos) return {text};
  Amount amount = strip_format(text);
  const std::size_t first = amount.number.find_first_of(kDigits);
  if (first == text.npos) return amount;
  const std::string_view suffix = trim(amount.number.substr(number_end(amount.number, first)));
  if (!suffix.empty()) {
    const auto end = static_cast<std::size_t>(suffix.data() - text.data());
    // Any other start makes it a malformed number, and no unit.
    const auto start = static_cast<unsigned char>(suffix[0]);
    const bool letter = start >= 0x80 ? !suffix.starts_with("–") && !suffix.starts_with("—")
                                      : absl::ascii_isalpha(start) ||
                                            std::string_view("%$/*[(").find(suffix[0]) != text.npos;
    if (!letter || (start == '/' && suffix.size() > 1 && is_digit(suffix[1]))) return amount;
    amount = strip_format(text.substr(0, end));
    amount.suffix = text.substr(end);
  }
  // A currency's code, as in "USD 12" or "R$5".
  const std::size_t letters = amount.number.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const bool dollar = letters <= 3 && amount.number[letters] == '$';
  if (amount.symbol.empty() && letters != text.npos && (letters == 3 || (letters > 0 && dollar))) {
    amount.symbol = amount.number.substr(0, letters + dollar);
    amount.number = trim(amount.number.substr(amount.symbol.size()));
  }
  return amount;
}

std::optional<std::pair<Amount, Amount>> Amount::split_range(std::string_view text) {
  for (const std::string_view separator : {" to ", "–", "—", "..", "-"}) {
    const std::size_t at = text.find(separator, 1);
    if (at == text.npos) continue;
    std::pair ends{split(text.substr(0, at)), split(text.substr(at + separator.size()))};
    auto& [low, high] = ends;
    if (!low.has_number() || !high.has_number() || is_among(low.suffix, "e|E")) continue;
    if (low.suffix.empty()) low.suffix = high.suffix;
    if (low.symbol.empty()) low.symbol = high.symbol;
    if (high.symbol.empty()) high.symbol = low.symbol;
    return ends;
  }
  return std::nullopt;
}

std::string Amount::unit(bool without_flag) const {
  if (suffix.empty()) return std::string(symbol);
  std::string word(without_flag ? strip_flag(suffix, !is_digit(suffix.data()[-1])) : suffix);
  // Case tells mW from MW, but a word's means nothing.
  if (word.size() > 3 && !known_unit(word)) word = plain_form(word);
  if (word.size() > 3 && word.ends_with('s') && !known_unit(word)) word.pop_back();
  return std::string(symbol) + word;
}

std::optional<KnownUnit> known_unit(std::string_view suffix) {
  struct Row {
    std::string_view names;
    KnownUnit unit;
  };
  constexpr std::uint64_t kKilo = 1000, kMega = kKilo * kKilo, kGiga = kKilo * kMega,
                          kTera = kKilo * kGiga;
  constexpr std::uint64_t kKibi = 1024, kMebi = kKibi << 10, kGibi = kMebi << 10,
                          kTebi = kGibi << 10;
  constexpr auto row = [](std::string_view names, std::string_view family, std::uint64_t factor) {
    return Row{names, {family, factor, factor}};
  };
  static constexpr std::array kRows = {row("", "count", 1),
                                       row("k|K|thousand", "count", kKilo),
                                       row("M|million", "count", kMega),
                                       row("bn|billion", "count", kGiga),
                                       row("B|byte|bytes", "bytes", 1),
                                       Row{"kB|KB", {"bytes", kKilo, kKibi}},
                                       Row{"MB", {"bytes", kMega, kMebi}},
                                       Row{"GB", {"bytes", kGiga, kGibi}},
                                       Row{"TB", {"bytes", kTera, kTebi}},
                                       Row{"PB", {"bytes", kKilo * kTera, kTebi << 10}},
                                       row("KiB|Ki", "bytes", kKibi),
                                       row("MiB|Mi", "bytes", kMebi),
                                       row("GiB|Gi", "bytes", kGibi),
                                       row("TiB|Ti", "bytes", kTebi),
                                       row("bps|bit/s", "rate", 1),
                                       row("kbps|Kbps|kbit/s", "rate", kKilo),
                                       row("Mbps|Mbit/s", "rate", kMega),
                                       row("Gbps|Gbit/s", "rate", kGiga),
                                       row("µs|μs|us", "time", 1),
                                       row("ms", "time", kKilo),
                                       row("s|sec|secs|second|seconds", "time", kMega),
                                       row("min|mins|minute|minutes", "time", 60 * kMega),
                                       row("h|hr|hrs|hour|hours", "time", 3600 * kMega),
                                       row("d|day|days", "time", 86'400 * kMega),
                                       row("week|weeks", "time", 604'800 * kMega),
                                       row("mm", "length", 1),
                                       row("cm", "length", 10),
                                       row("m", "length", kKilo),
                                       row("km", "length", kMega),
                                       row("mg", "mass", 1),
                                       row("g", "mass", kKilo),
                                       row("kg", "mass", kMega),
                                       row("t", "mass", kGiga),
                                       row("oz", "pounds", 1),
                                       row("lb|lbs", "pounds", 16),
                                       row("W", "power", 1),
                                       row("kW", "power", kKilo),
                                       row("MW", "power", kMega),
                                       row("GW", "power", kGiga),
                                       row("Wh", "energy", 1),
                                       row("kWh", "energy", kKilo),
                                       row("MWh", "energy", kMega),
                                       row("GWh", "energy", kGiga),
                                       row("Hz", "frequency", 1),
                                       row("kHz", "frequency", kKilo),
                                       row("MHz", "frequency", kMega),
                                       row("GHz", "frequency", kGiga)};
  const auto found =
      std::ranges::find_if(kRows, [&](const Row& each) { return is_among(suffix, each.names); });
  return found == kRows.end() ? std::nullopt : std::optional(found->unit);
}

Decimal times(Decimal value, std::uint64_t factor) {
  if (value.digits.empty()) return value;
  std::uint64_t carry = 0;
  for (auto digit = value.digits.rbegin(); digit != value.digits.rend(); ++digit) {
    carry += factor * static_cast<unsigned>(*digit - '0');
    *digit = static_cast<char>('0' + carry % 10);
    carry /= 10;
  }
  const std::string front = carry == 0 ? "" : std::to_string(carry);
  value.digits.insert(0, front);
  value.exponent += static_cast<std::int64_t>(front.size());
  value.digits.erase(value.digits.find_last_not_of('0') + 1);
  return value;
}

bool may_group_thousands(std::string_view number, bool semicolons) {
  const std::optional<Decimal> by_point = Decimal::parse(number, '.'),
                               by_comma = Decimal::parse(number, ',');
  return by_point && by_comma && by_point != by_comma &&
         (semicolons || number.find(',') != number.npos);
}

bool is_missing(std::string_view trimmed) {
  if (trimmed.empty()) return true;
  if (trimmed.size() > 16 || is_digit(trimmed.front()) || is_digit(trimmed.back())) return false;
  return trimmed.starts_with(": ") ||
         is_among(
             plain_form(trimmed),
             "n/a|na|n.a.|n.a|#n/a|<na>|n/"
             "d|n.d.|k.a.|nan|nat|null|(null)|\\n|none|nil|tbd|tba|tbc|unknown|missing|no data|"
             "not available|-|--|---|?|??|.|..|...|…|:");
}

}  // namespace dofsp
