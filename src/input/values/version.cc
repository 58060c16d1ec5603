#include "input/values/version.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/unicode.h"
#include "text/words.h"

// A version is coded as digits that sort as it does. Each part starts with a digit for its kind.
namespace dofsp {
namespace {

constexpr char kEndOfTags = '1';
constexpr char kTagNumber = '2';
constexpr char kBeforeRelease = '3';
constexpr char kTagWord = '4';
constexpr char kRelease = '5';
constexpr char kAfterRelease = '6';
constexpr char kNumber = '7';

std::string_view take_run(std::string_view& text, bool (*fits)(unsigned char)) {
  const auto end =
      std::ranges::find_if_not(text, [&](char c) { return fits(static_cast<unsigned char>(c)); });
  const std::string_view run(text.begin(), end);
  text.remove_prefix(run.size());
  return run;
}

std::string number_code(std::string_view digits) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  return fmt::format("{:03}{}", digits.size(), digits);
}

std::string word_code(std::string_view word) {
  constexpr std::array<std::string_view, 6> kStages = {
      "dev|nightly|snapshot", "a|alpha", "b|beta", "m|milestone", "pre|preview", "c|cr|rc"};
  const auto stage =
      std::ranges::find_if(kStages, [&](std::string_view names) { return is_among(word, names); });
  if (stage != kStages.end()) return fmt::format("1{}", stage - kStages.begin());
  std::string code = "2";
  for (const char letter : word) code += fmt::format("{:02}", letter - 'a' + 1);
  return code + "00";
}

// What follows the numbers: "-rc1" comes before its release, and "p2" or OpenSSL's "w" after.
std::optional<std::string> tags_code(std::string_view tags) {
  const std::string_view bare = tags.substr(std::min(tags.find_first_not_of(".-_~ "), tags.size()));
  if (tags.empty() || is_among(bare, "final|ga|release|stable|lts|esr"))
    return std::string(1, kRelease);
  if (tags.size() == 1 && tags[0] >= 'a' && tags[0] <= 'z')
    return fmt::format("{}9{:02}", kAfterRelease, tags[0] - 'a' + 1);
  std::string_view rest = bare;
  const std::string_view first = take_run(rest, absl::ascii_isalpha);
  const bool after = is_among(first, "post|p|patch|pl|sp|u|update|rev|r");
  // After a space, any other word is more likely a unit.
  if (bare.empty() || first == "x" ||
      (tags.front() == ' ' && !after && !is_among(first, "alpha|beta|rc|preview")))
    return std::nullopt;
  std::string code(1, after ? kAfterRelease : kBeforeRelease);
  for (rest = bare; !rest.empty();) {
    if (const auto digits = take_run(rest, absl::ascii_isdigit); !digits.empty()) {
      code += kTagNumber + number_code(digits);
    } else if (const auto word = take_run(rest, absl::ascii_isalpha); !word.empty()) {
      code += kTagWord + word_code(word);
    } else if (std::string_view(".-_~ ").find(rest[0]) != std::string_view::npos) {
      rest.remove_prefix(1);
    } else {
      return std::nullopt;
    }
  }
  return code + kEndOfTags;
}

}  // namespace

std::optional<Version> Version::parse(std::string_view text) {
  if (text.size() > 200) return std::nullopt;
  const std::string plain = plain_form(text);
  std::string_view rest = plain;
  rest = rest.substr(0, rest.find('+'));  // Build metadata does not count.
  std::string_view product = trim(take_run(rest, [](unsigned char c) {
    return absl::ascii_isalpha(c) || c == ' ' || c == '-' || c == '_';
  }));
  if (product.starts_with('-') || rest.empty() || !is_digit(rest[0])) return std::nullopt;
  for (const std::string_view word : {"version", "v"}) {
    if (product.ends_with(word)) product = trim(product.substr(0, product.size() - word.size()));
  }
  std::string code = "1";
  std::size_t without_last_zeros = code.size();
  for (;; rest.remove_prefix(1)) {
    const std::string part = number_code(take_run(rest, absl::ascii_isdigit));
    code += kNumber + part;
    if (part != "000") without_last_zeros = code.size();
    if (rest.size() < 2 || rest[0] != '.' || !is_digit(rest[1])) break;
  }
  const std::optional<std::string> tags = tags_code(rest);
  if (!tags) return std::nullopt;
  return Version{std::string(product),
                 *Decimal::parse("0." + code.substr(0, without_last_zeros) + *tags)};
}

}  // namespace dofsp
