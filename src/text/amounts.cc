#include "text/amounts.h"

#include <fmt/format.h>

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

}  // namespace dofsp
