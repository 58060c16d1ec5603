#include "input/models/comparisons.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include <algorithm>
#include <array>
#include <regex>
#include <utility>

#include "dofsp/error.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

// Longer spellings come first.
constexpr std::array<Pair, 14> kRelations = {{{"<=", "<="},
                                              {"=<", "<="},
                                              {"≤", "<="},
                                              {"⩽", "<="},
                                              {">=", ">="},
                                              {"≥", ">="},
                                              {"⩾", ">="},
                                              {"==", "="},
                                              {"!=", "!="},
                                              {"<>", "!="},
                                              {"≠", "!="},
                                              {"<", "<"},
                                              {">", ">"},
                                              {"=", "="}}};
constexpr std::array<Pair, 7> kQuotes = {
    {{"`", "`"}, {"[", "]"}, {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}}};

class ComparisonScanner {
 public:
  explicit ComparisonScanner(std::string_view line) : line_(line) {}

  std::string rewritten(const Rewrite& rewrite) {
    std::string out;
    for (skip_spaces(); !done(); skip_spaces()) {
      const std::size_t start = at_;
      const std::size_t joint = joint_size() + word_size("not") +
                                (rest().starts_with('!') && !rest().starts_with("!=") ? 1 : 0);
      at_ += joint;
      const std::optional<std::string> made = joint > 0 ? std::nullopt : chain(rewrite);
      if (at_ == start) ++at_;
      out += made ? " (" + *made + ") " : std::string(line_.substr(copied_, at_ - copied_));
      copied_ = at_;
    }
    return out + std::string(line_.substr(copied_));
  }

 private:
  [[nodiscard]] std::string_view rest() const { return line_.substr(at_); }
  [[nodiscard]] bool done() const { return at_ >= line_.size() || line_[at_] == '#'; }

  void skip_spaces() {
    const std::string_view after = trim(rest());
    at_ = after.empty() ? line_.size() : static_cast<std::size_t>(after.data() - line_.data());
  }

  [[nodiscard]] std::size_t word_size(std::string_view word) const {
    const auto letter = [&](std::size_t index) {
      const auto c = static_cast<unsigned char>(index < line_.size() ? line_[index] : ' ');
      return absl::ascii_isalnum(c) || c == '_' || (c >= 0xC3 && c != 0xE2);
    };
    const bool there =
        absl::StartsWithIgnoreCase({rest().data(), rest().size()}, {word.data(), word.size()});
    const bool after_letter = there && at_ > 0 &&
                              (letter(at_ - 1) || line_[at_ - 1] == '-' ||
                               (at_ > 1 && letter(at_ - 2) && (line_[at_ - 2] & 0x80) != 0));
    return there && !after_letter && !letter(at_ + word.size()) ? word.size() : 0;
  }

  // What ends a comparison.
  [[nodiscard]] std::size_t joint_size() const {
    for (const std::string_view joint : {"&&", "||", "∧", "∨", "(", ")", "?", ": "}) {
      if (rest().starts_with(joint)) return joint.size();
    }
    return word_size("and") + word_size("or");
  }

  // Takes one, and returns it with whether "not" came first.
  std::optional<std::pair<std::string, bool>> take_relation() {
    for (const auto& [written, meant] : kRelations) {
      if (!rest().starts_with(written)) continue;
      at_ += written.size();
      return std::pair(std::string(meant), false);
    }
    const std::size_t start = at_;
    const bool negated = word_size("not") > 0;
    if (negated) {
      at_ += 3;
      skip_spaces();
    }
    for (const std::string_view word : {"in", "contains"}) {
      if (word_size(word) == 0) continue;
      const std::string_view after = trim(rest().substr(word.size()));
      if (word == "in" && !after.starts_with('(') && !after.starts_with('[') &&
          !after.starts_with('{'))
        continue;
      at_ += word.size();
      return std::pair(std::string(word), negated);
    }
    at_ = start;
    return std::nullopt;
  }

  [[nodiscard]] bool at_relation() const {
    return ComparisonScanner(*this).take_relation().has_value();
  }

  // Quotes count only where they are the whole operand.
  Operand operand(std::string_view ends) {
    skip_spaces();
    const std::size_t start = at_;
    std::optional<Operand> quoted;
    for (bool first = true; !done() && ends.find(line_[at_]) == ends.npos &&
                            (!ends.empty() || (joint_size() == 0 && (first || !at_relation())));
         first = false) {
      const auto quote = std::ranges::find_if(
          kQuotes, [&](const Pair& each) { return rest().starts_with(each.first); });
      const bool opens = quote != kQuotes.end() && (first || quote - kQuotes.begin() < 3);
      const std::size_t close =
          opens ? line_.find(quote->second, at_ + quote->first.size()) : line_.npos;
      if (line_[at_] != ' ') quoted.reset();
      if (close == line_.npos) {
        ++at_;
        continue;
      }
      const std::size_t inside = at_ + quote->first.size();
      if (first)
        quoted =
            Operand{std::string(line_.substr(inside, close - inside)),
                    quote - kQuotes.begin() < 2 ? Operand::Form::kName : Operand::Form::kQuoted};
      at_ = close + quote->second.size();
    }
    return quoted.value_or(Operand{std::string(trim(line_.substr(start, at_ - start)))});
  }

  std::optional<std::vector<Operand>> list() {
    skip_spaces();
    const std::size_t start = at_;
    std::vector<Operand> entries;
    do {
      ++at_;
      entries.push_back(operand(",)]}"));
    } while (!done() && line_[at_] == ',');
    if (done()) return std::nullopt;
    static const std::regex grouped(R"([ (\[{]\d{1,3},\d{3}\b)");
    if (const std::string_view all = line_.substr(start, at_ - start);
        all.find(", ") != all.npos && all.size() < 10'000 &&
        std::regex_search(all.begin(), all.end(), grouped))
      throw InputError(
          "a comma in this list may group thousands; write numbers without one, and put a space "
          "after each comma");
    ++at_;
    skip_spaces();
    return entries;
  }

  // "a <= b <= c" is two comparisons. Nothing unless every one of them is rewritten.
  std::optional<std::string> chain(const Rewrite& rewrite) {
    std::vector<Comparison> links;
    for (Operand left = operand(""); const auto relation = take_relation();) {
      const auto right = relation->first == "in" ? list() : std::vector{operand("")};
      if (!right) return std::nullopt;
      links.push_back({left, relation->first, *right, relation->second});
      left = right->back();
    }
    if (links.empty() || rest().starts_with('(')) return std::nullopt;
    std::string all;
    for (const Comparison& link : links) {
      const std::optional<std::string> made = rewrite(link);
      if (!made) return std::nullopt;
      all += (all.empty() ? "" : " and ") + *made;
    }
    return all;
  }

  std::string_view line_;
  std::size_t at_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace

std::string rewrite_comparisons(std::string_view line, const Rewrite& rewrite) {
  return ComparisonScanner(line).rewritten(rewrite);
}

}  // namespace dofsp
