#include "input/sets/tally.h"

#include <fmt/format.h>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {

void doubt_set(const Text& text, std::size_t offset, const SetOptions& options,
               const std::string& message) {
  if (options.strict) text.fail(offset, message);
  tell(options.report, Severity::kWarning, text.where(offset) + ": " + message);
}

void Tally::add(std::string_view cell, std::size_t offset) {
  const Answer answer = read_answer(cell);
  const auto index = static_cast<std::size_t>(answer);
  if (counts_.at(index)++ == 0) {
    first_.at(index) = offset;
    if (answer == Answer::kOther) first_other_ = trim(cell);
  }
  ++total_;
  booleans_ +=
      answer != Answer::kOther && is_among(plain_form(cell), "true|false|t|f|1|0") ? 1U : 0U;
}

void Tally::settle(const Text& text, const SetOptions& options, bool refuses) {
  const auto fail = [&](Answer answer, const std::string& message) {
    text.fail(first_.at(static_cast<std::size_t>(answer)), message);
  };
  if (count(Answer::kOther) > 0) {
    fail(Answer::kOther,
         fmt::format("{} is not an answer; write yes, maybe or no, or give --set-answers none",
                     options.quote_items ? quote(first_other_) : "a cell here"));
  }
  refuses_ = refuses;
  const bool has_yes = count(Answer::kYes) > 0, has_blank = count(Answer::kBlank) > 0;
  // Alone, an x is a tick. Beside ticks it is their opposite, unless blanks could be that.
  x_is_yes_ = !has_yes;
  const bool x_in_doubt = has_yes ? has_blank || count(Answer::kNo) > 0 : count(Answer::kCross) > 0;
  const Answer cross = count(Answer::kLetterX) > 0 ? Answer::kLetterX : Answer::kCross;
  if (!refuses && count(cross) > 0 &&
      (cross == Answer::kLetterX ? x_in_doubt : !has_yes && has_blank))
    fail(cross, "a cross could mean yes or no here; write yes or no in its place");
  const bool some_yes = has_yes || count(Answer::kLetterX) > 0;
  if (refuses || !has_blank || count(Answer::kNo) == 0) return;
  if (!some_yes)
    fail(Answer::kBlank,
         "some answers are no and the rest are blank, which could mean yes or no; fill them in");
  tell(options.report, Severity::kWarning,
       text.where(first_.at(0)) + ": taking a blank answer, like this one, as no");
}

bool Tally::accepts(std::string_view cell) const {
  const Answer answer = read_answer(cell);
  if (answer == Answer::kMaybe) return true;
  // These say the same under any heading.
  if (!refuses_ ||
      is_among(plain_form(cell),
               "busy|free|available|unavailable|not available|accepted|rejected|declined|ok"))
    return answer == Answer::kYes || (answer == Answer::kLetterX && x_is_yes_);
  return answer == Answer::kNo || answer == Answer::kBlank;
}

}  // namespace dofsp
