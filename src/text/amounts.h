#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dofsp {

/// "1.4 kB"
std::string human_bytes(double bytes);
/// "1 item", "2 items"
std::string counted(std::uint64_t number, std::string_view noun);

}  // namespace dofsp
