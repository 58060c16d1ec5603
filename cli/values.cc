#include "values.h"

#include <absl/strings/str_split.h>

#include <charconv>

namespace dofsp::cli {

std::uint64_t to_number(std::string_view option, std::string_view text, std::uint64_t least,
                        std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || number < least || number > most) {
    throw InputError(fmt::format("{} cannot be {}; give a whole number from {} {}", option,
                                 quote(text), least,
                                 most >= INT64_MAX ? "up" : fmt::format("to {}", most)));
  }
  return number;
}

std::optional<unsigned> to_helpers(const Value& text) {
  if (!text) return std::nullopt;
  return static_cast<unsigned>(to_number("--helpers", *text, 0, 2));
}

std::vector<std::string> to_list(std::string_view option, std::string_view text) {
  std::vector<std::string> parts = absl::StrSplit(std::string(text), ',');
  for (std::string& part : parts) {
    part = std::string(trim(part));
    if (part.empty())
      throw InputError(fmt::format("{} has an empty entry; remove the extra comma", option));
  }
  return parts;
}

std::vector<std::string> to_people(std::string_view text) {
  if (text.find(';') != std::string_view::npos)
    throw InputError("--invite parts its names with commas; write it like Dave,Erin");
  return to_list("--invite", text);
}

std::pair<std::string, std::string> to_node(const std::string& text) {
  const std::size_t equals = text.rfind('=');
  return {text.substr(0, equals), equals == std::string::npos ? "" : text.substr(equals + 1)};
}

}  // namespace dofsp::cli
