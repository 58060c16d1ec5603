#include "input/models/translate.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <utility>

#include "dofsp/error.h"
#include "input/models/tokens.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kMostText = 19'000;  // muparser's own limit is a little higher
constexpr int kMostDepth = 100;

// How many arguments each function takes; 0 for any number.
const std::map<std::string, std::size_t>& functions() {
  static const std::map<std::string, std::size_t> all = {
      {"abs", 1},  {"acos", 1}, {"asin", 1},  {"atan", 1}, {"avg", 0},   {"ceil", 1},  {"cos", 1},
      {"cosh", 1}, {"exp", 1},  {"floor", 1}, {"ln", 1},   {"log", 1},   {"log10", 1}, {"log2", 1},
      {"max", 0},  {"min", 0},  {"mod", 2},   {"rint", 1}, {"round", 1}, {"sign", 1},  {"sin", 1},
      {"sinh", 1}, {"sqrt", 1}, {"sum", 0},   {"tan", 1},  {"tanh", 1}};
  return all;
}

// Recursive descent, loosest binding first. Every result is safe to use as an operand.
class Translator {
 public:
  Translator(std::string_view source, const Vocabulary& vocabulary)
      : tokens_(tokenize(source)), vocabulary_(vocabulary) {}

  Translation whole() {
    if (tokens_.size() == 1) return {};
    Translation result = choice();
    if (next().kind != Token::Kind::kEnd) unexpected();
    result.variables = variables_;
    return result;
  }

 private:
  [[nodiscard]] const Token& next() const { return tokens_[at_]; }

  bool take(std::string_view symbol) {
    const bool there = next().kind == Token::Kind::kSymbol && next().text == symbol;
    at_ += there ? 1 : 0;
    return there;
  }

  void need(std::string_view symbol) {
    if (take(symbol)) return;
    if (next().kind == Token::Kind::kEnd)
      throw InputError(fmt::format("syntax error: '{}' is missing; add it", symbol));
    unexpected();
  }

  [[noreturn]] void unexpected() const {
    if (next().kind == Token::Kind::kEnd)
      throw InputError("syntax error: the expression stops short; complete it");
    std::string_view mend = "correct it";
    if (next().kind != Token::Kind::kSymbol || next().text == "(")
      mend = "put an operator before it, as in 2*x";
    if (next().text == ",")
      mend =
          "write decimals with a point and no thousands separators, and join conditions with 'and'";
    if (next().text == "=>") mend = "write >= to compare, or 'not a or b' for an implication";
    throw InputError(fmt::format("syntax error at {}; {}", quote(next().text), mend));
  }

  static Translation made(std::string text, bool is_condition = false) {
    if (text.size() > kMostText)
      throw InputError("the expression is too long; shorten or split it");
    return {std::move(text), is_condition};
  }

  static std::string condition(Translation part) {
    if (!part.is_condition)
      throw InputError("'and', 'or', 'not' and '?' need comparisons; write x = 1 or x = 2 in full");
    return std::move(part.text);
  }

  Translation nested(Translation (Translator::*rule)()) {
    if (++depth_ > kMostDepth) throw InputError("the expression is nested too deeply; simplify it");
    Translation result = (this->*rule)();
    --depth_;
    return result;
  }

  Translation choice() {
    Translation test = either();
    if (!take("?")) return test;
    const Translation yes = nested(&Translator::choice);
    need(":");
    const Translation no = nested(&Translator::choice);
    return made(fmt::format("({}?{}:{})", condition(test), yes.text, no.text),
                yes.is_condition && no.is_condition);
  }

  // muparser's && and || evaluate both sides, and its ?: does not.
  Translation either() {
    Translation left = both();
    while (take("or"))
      left = made(fmt::format("({}?1:{})", condition(left), condition(both())), true);
    return left;
  }

  Translation both() {
    Translation left = negation();
    while (take("and"))
      left = made(fmt::format("({}?{}:0)", condition(left), condition(negation())), true);
    return left;
  }

  Translation negation() {
    if (!take("not")) return comparison();
    return made(fmt::format("(1-{})", condition(nested(&Translator::negation))), true);
  }

  Translation comparison() {
    static const std::map<std::string, std::string> kTests = {
        {"<", "lt"}, {"<=", "le"}, {">", "gt"}, {">=", "ge"}, {"=", "eq"}, {"!=", "ne"}};
    Translation left = sum();
    std::optional<Translation> chain;
    while (next().kind == Token::Kind::kSymbol && kTests.contains(next().text)) {
      const std::string& test = kTests.at(tokens_[at_++].text);
      Translation right = sum();
      const std::string link = fmt::format("{}({},{})", test, left.text, right.text);
      chain = made(chain ? fmt::format("({}?{}:0)", chain->text, link) : link, true);
      left = std::move(right);
    }
    return chain.value_or(left);
  }

  Translation sum() {
    Translation left = product();
    for (bool plus = false; (plus = take("+")) || take("-");) {
      left = made(fmt::format("{}({},{})", plus ? "add" : "sub", left.text, product().text));
    }
    return left;
  }

  Translation product() {
    Translation left = signed_power();
    for (bool times = false; (times = take("*")) || take("/");) {
      const std::string right = signed_power().text;
      left = made(times ? fmt::format("({}*{})", left.text, right)
                        : fmt::format("div({},{})", left.text, right));
    }
    return left;
  }

  Translation signed_power() {
    if (take("+")) return nested(&Translator::signed_power);
    if (take("-")) return made(fmt::format("(-{})", nested(&Translator::signed_power).text));
    Translation base = atom();
    const std::string exponent = take("²")   ? "2"
                                 : take("³") ? "3"
                                 : take("^") ? nested(&Translator::signed_power).text
                                             : "";
    if (exponent.empty()) return base;
    return made(exponent == "2" ? fmt::format("square({})", base.text)
                                : fmt::format("power({},{})", base.text, exponent));
  }

  Translation atom() {
    if (take("(")) {
      Translation inner = nested(&Translator::choice);
      need(")");
      return inner;
    }
    if (next().kind == Token::Kind::kNumber) return made(tokens_[at_++].text);
    if (next().kind != Token::Kind::kName) unexpected();
    const std::string& name = tokens_[at_++].text;
    if (functions().contains(fold_case(name)) && take("(")) return call(fold_case(name));
    if (const auto index = vocabulary_.find(name)) {
      variables_.insert(*index);
      return made(fmt::format("v{}", *index));
    }
    if (name == "pi" || name == "π" || name == "_pi") return made(fmt::to_string(std::numbers::pi));
    if (name == "_e") return made(fmt::to_string(std::numbers::e));
    if (!take("("))
      throw InputError(
          fmt::format("unknown name {}; use one of: {}", quote(name), vocabulary_.listing));
    std::string known;
    for (const auto& function : functions()) known += " " + function.first;
    throw InputError(fmt::format("unknown function {}; use one of:{}", quote(name), known));
  }

  Translation call(const std::string& name) {
    std::vector<std::string> arguments;
    do {
      arguments.push_back(nested(&Translator::choice).text);
    } while (take(","));
    need(")");
    const std::size_t wanted = functions().at(name);
    if (wanted != 0 && wanted != arguments.size()) {
      throw InputError(fmt::format("{} takes {} argument(s), not {}; correct it", name, wanted,
                                   arguments.size()));
    }
    return made(fmt::format("{}({})", name, fmt::join(arguments, ",")));
  }

  std::vector<Token> tokens_;
  const Vocabulary& vocabulary_;
  std::set<std::size_t> variables_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Translation translate(std::string_view source, const Vocabulary& vocabulary) {
  return Translator(source, vocabulary).whole();
}

}  // namespace dofsp
