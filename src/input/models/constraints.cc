#include "input/models/constraints.h"

#include <algorithm>
#include <utility>

#include "problem/limits.h"

namespace dofsp {

Constraints::Constraints(const Text& text, const Vocabulary& vocabulary, std::span<double> values,
                         const SetOptions& options)
    : text_(text), report_(options.report) {
  const std::string_view content = text.content;
  for (std::size_t offset = 0; offset < content.size();) {
    const std::size_t end = std::min(content.find_first_of("\r\n", offset), content.size());
    try {
      if (end - offset > kMaxFieldBytes)
        throw InputError("the line is over the limit of 1 MiB; split it");
      const std::string_view source = content.substr(offset, end - offset);
      const Translation line = vocabulary.prepare
                                   ? translate(vocabulary.prepare(source), vocabulary)
                                   : translate(source, vocabulary);
      if (!line.text.empty()) {
        if (!line.is_condition)
          throw InputError("this is not a condition; compare it with something, as in x <= 5");
        if (lines_.size() == kMaxConditions)
          throw InputError("the file is over the limit of 10000 conditions; merge some");
        lines_.push_back({Expression(line, values), offset});
      }
    } catch (const InputError& error) {
      text.fail(offset, options.quote_items
                            ? error.what()
                            : "this condition cannot be read; to see why, run this on a terminal");
    }
    offset = end + 1;
  }
  if (lines_.empty())
    tell(report_, Severity::kWarning,
         text.name + ": there are no conditions, so every item is accepted");
}

bool Constraints::hold() {
  for (Line& line : lines_) {
    const auto [truth, defined] = line.condition.evaluate();
    if (defined && truth == 1) continue;
    if (!defined && !std::exchange(line.warned, true)) {
      tell(report_, Severity::kWarning,
           text_.where(line.offset) +
               ": this condition is undefined for some items, which are left out of the set");
    }
    return false;
  }
  return true;
}

}  // namespace dofsp
