#include "ranking_table.h"

#include <algorithm>
#include <array>
#include <functional>

#include "console.h"
#include "text/unicode.h"

namespace dofsp::cli {

void print_ranking(const Catalog& catalog, const Question& question,
                   const std::vector<Group>& ranking) {
  using Row = std::array<std::string, 4>;
  constexpr std::size_t kItemColumn = 1;
  const auto for_each_row = [&](const std::function<void(const Row&)>& visit) {
    const char* total = question.prefer == Preference::kMost ? "accept" : "total";
    visit({"#", "item", ranking.front().total.empty() ? "" : total,
           std::ranges::all_of(ranking, &std::string::empty, &Group::score) ? "" : "score"});
    std::size_t place = 1;
    for (const Group& group : ranking) {
      for (const std::uint64_t item : group.items)
        visit({std::to_string(place), printable(catalog.name(item)), group.total,
               printable(group.score)});
      place += group.items.size();
    }
  };
  // One long name must not push every other row off the screen.
  constexpr std::size_t kWidest = 60;
  std::array<std::size_t, 4> widths{};
  for_each_row([&](const Row& row) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], std::min(display_width(row[i]), kWidest));
  });
  for_each_row([&](const Row& row) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string gap(widths[i] - std::min(widths[i], display_width(row[i])), ' ');
      if (widths[i] > 0) line += (i == kItemColumn ? row[i] + gap : gap + row[i]) + "  ";
    }
    print(line.substr(0, line.find_last_not_of(' ') + 1) + "\n");
  });
}

}  // namespace dofsp::cli
