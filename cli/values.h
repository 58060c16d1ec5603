#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "command.h"
#include "dofsp/error.h"
#include "problem/names.h"
#include "text/unicode.h"

/// Reads the values of options. Each error names the option.
namespace dofsp::cli {

std::uint64_t to_number(std::string_view option, std::string_view text, std::uint64_t least,
                        std::uint64_t most);
/// The number that `--helpers` gives, if it is given.
std::optional<unsigned> to_helpers(const Value& text);
/// Splits at commas.
std::vector<std::string> to_list(std::string_view option, std::string_view text);
/// The names that `--invite` gives.
std::vector<std::string> to_people(std::string_view text);
/// The file and the address, perhaps empty, that `--node` gives.
std::pair<std::string, std::string> to_node(const std::string& text);

template <typename Enum, std::size_t kSize>
Enum to_choice(std::string_view option, const Value& text,
               const std::array<std::string_view, kSize>& names) {
  if (!text) return Enum{};
  if (const auto value = from_name<Enum>(names, *text)) return *value;
  throw InputError(fmt::format("{} cannot be {}; give one of: {}", option, quote(*text),
                               fmt::join(names, ", ")));
}

}  // namespace dofsp::cli
