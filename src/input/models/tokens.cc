#include "input/models/tokens.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "dofsp/error.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// Longer spellings come first.
constexpr Spelling kSpellings[] = {
    {"<=", "<="},  {"=<", "<="}, {"≤", "<="},  {"⩽", "<="},  {">=", ">="}, {"=>", "=>"},
    {"≥", ">="},   {"⩾", ">="},  {"==", "="},  {"!=", "!="}, {"<>", "!="}, {"≠", "!="},
    {"&&", "and"}, {"∧", "and"}, {"||", "or"}, {"∨", "or"},  {"**", "^"},  {"−", "-"},
    {"–", "-"},    {"×", "*"},   {"·", "*"},   {"÷", "/"},   {"²", "²"},   {"³", "³"},
    {"!", "not"},  {"<", "<"},   {">", ">"},   {"=", "="},   {"+", "+"},   {"-", "-"},
    {"*", "*"},    {"/", "/"},   {"^", "^"},   {"(", "("},   {")", ")"},   {",", ","},
    {"?", "?"},    {":", ":"}};

std::optional<Spelling> symbol_at(std::string_view text) {
  for (const Spelling& spelling : kSpellings) {
    if (text.starts_with(spelling.first)) return spelling;
  }
  return std::nullopt;
}

std::size_t name_length(std::string_view text) {
  std::size_t size = 0;
  for (; size < text.size(); ++size) {
    const auto byte = static_cast<unsigned char>(text[size]);
    if (byte < 0x80 ? std::isalnum(byte) == 0 && byte != '_'
                    : symbol_at(text.substr(size)).has_value())
      break;
  }
  return size;
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  using Kind = Token::Kind;
  std::string scratch;
  std::vector<Token> tokens;
  for (text = normalize(text, scratch); !text.empty(); text = trim(text)) {
    std::size_t size = 0;
    if (text[0] == '#') {
      size = std::min(text.find('\n'), text.size());
    } else if (const auto symbol = symbol_at(text)) {
      size = symbol->first.size();
      tokens.push_back({Kind::kSymbol, std::string(symbol->second)});
    } else if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
      if (text[0] == '0' && text.size() > 1 && is_digit(text[1])) {
        throw InputError(
            "a number starts with 0; write it without leading zeros or thousands separators");
      }
      double value = 0;
      const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
      if (error != std::errc())
        throw InputError("a number is out of range; keep it between 1e-300 and 1e300");
      size = static_cast<std::size_t>(end - text.begin());
      tokens.push_back({Kind::kNumber, std::string(text.substr(0, size))});
    } else if (text[0] == '`' || text[0] == '"' || text[0] == '[') {
      size = text.find(text[0] == '[' ? ']' : text[0], 1) + 1;
      if (size == 0) throw InputError("syntax error: a quoted name never closes; close it");
      tokens.push_back({Kind::kName, std::string(text.substr(1, size - 2))});
    } else if (size = name_length(text); size > 0) {
      const std::string word = fold_case(text.substr(0, size));
      const bool logic = word == "and" || word == "or" || word == "not";
      tokens.push_back(logic ? Token{Kind::kSymbol, word}
                             : Token{Kind::kName, std::string(text.substr(0, size))});
    } else {
      throw InputError("syntax error: " + quote(text.substr(0, 1)) + " has no meaning here; " +
                       (text[0] == '&'   ? "write 'and'"
                        : text[0] == '|' ? "write 'or', or abs(x)"
                                         : "remove it"));
    }
    text.remove_prefix(size);
  }
  tokens.emplace_back();
  return tokens;
}

bool is_plain_name(const std::string& name) {
  try {
    const Token first = tokenize(name).front();
    return first.kind == Token::Kind::kName && first.text == name;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace dofsp
