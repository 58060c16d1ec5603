#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dofsp {

/// "1.4 kB"
std::string human_bytes(double bytes);
/// "1 item", "2 items"
std::string counted(std::uint64_t number, std::string_view noun);
/// "a, b, c", or for a long list its start and "and 990 more"
std::string some_of(const std::vector<std::string>& names);

}  // namespace dofsp
