#include "text/amounts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace dofsp {

std::string human_bytes(double bytes) {
  if (bytes < 1000) return fmt::format("{:.0f} B", bytes);
  std::string_view prefixes = "kMGTPE";
  for (bytes /= 1000; bytes >= 999.95 && prefixes.size() > 1; bytes /= 1000)
    prefixes.remove_prefix(1);
  return fmt::format("{:.1f} {}B", bytes, prefixes.front());
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t kMost = 20;
  if (names.size() <= kMost) return fmt::format("{}", fmt::join(names, ", "));
  return fmt::format("{} and {} more", fmt::join(names.begin(), names.begin() + kMost / 2, ", "),
                     names.size() - kMost / 2);
}

}  // namespace dofsp
