#include "input.h"
#include "input/values/amount.h"
#include "input/values/answer.h"
#include "input/values/span.h"
#include "input/values/version.h"
#include "text/unicode.h"

// One cell, read as each kind of value. None of them may throw.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  const std::string bytes = fuzz::Input(data, size).bytes();
  if (first_invalid_utf8(bytes) != std::string::npos ||
      first_mark_past_limit(bytes) != std::string::npos)
    return 0;
  const std::string_view cell = trim(bytes);
  for (const DateOrder order : {DateOrder::kDetect, DateOrder::kDayFirst, DateOrder::kMonthFirst}) {
    const std::optional<Moment> moment = Moment::parse(cell, order);
    // An order that is given changes only the dates that were in doubt, or that have dots.
    const std::optional<Moment> detected = Moment::parse(cell);
    if (moment && detected && !detected->in_doubt && cell.find('.') == cell.npos)
      fuzz::require(moment->order() == detected->order());
    if (const std::optional<Span> span = Span::parse(cell, order); span && span->end)
      fuzz::require(span->start.kind() == span->end->kind());
  }
  static_cast<void>(hyphen_sign(cell));
  if (const std::optional<Version> version = Version::parse(cell))
    fuzz::require(first_invalid_utf8(version->product) == std::string::npos);
  const Amount amount = Amount::split(cell);
  fuzz::require(amount.number.size() + amount.suffix.size() <= cell.size());
  static_cast<void>(amount.unit(true));
  static_cast<void>(Amount::split_range(cell));
  fuzz::require((read_answer(cell) == Answer::kBlank) == cell.empty());
  static_cast<void>(read_heading(cell));
  return 0;
}
