#include "text/toml_reader.h"

#include <absl/strings/str_replace.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/toml_limits.h"
#include "text/unicode.h"

namespace dofsp {

TomlReader::TomlReader(const Text& text) : name_(text.name) {
  check_toml_limits(text);
  try {
    root_ = toml::parse(absl::StrReplaceAll(text.content, {{"\r\n", "\n"}, {"\r", "\n"}}));
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: this is not valid TOML: {}", name_,
                                 error.source().begin.line, printable(error.description())));
  }
}

std::string TomlReader::where(const toml::node& node) const {
  return fmt::format("{}:{}", name_, std::max<toml::source_index>(1, node.source().begin.line));
}

void TomlReader::fail(const toml::node& node, std::string_view message) const {
  throw InputError(fmt::format("{}: {}", where(node), message));
}

void TomlReader::allow_only(const toml::table& table,
                            std::initializer_list<std::string_view> keys) const {
  for (const auto& [key, value] : table) {
    if (std::ranges::count(keys, key.str()) > 0) continue;
    fail(value, fmt::format("{} is not a key here; use one of: {}", quote(key.str()),
                            fmt::join(keys, ", ")));
  }
}

const toml::node& TomlReader::require(const toml::table& table, std::string_view key) const {
  const toml::node* node = table.get(key);
  if (node == nullptr) fail(table, fmt::format("'{}' is missing; add it", key));
  return *node;
}

const toml::table& TomlReader::table(const toml::node& node) const {
  if (!node.is_table())
    fail(node, "this must be a table; write it as a [section] or in { braces }");
  return *node.as_table();
}

const toml::array& TomlReader::array(const toml::node& node) const {
  if (!node.is_array()) fail(node, "this must be a list; write it in [ brackets ]");
  return *node.as_array();
}

std::string TomlReader::string(const toml::node& node) const {
  if (!node.is_string()) fail(node, "this must be text; put it in quotes");
  return node.as_string()->get();
}

std::optional<std::string> TomlReader::string(const toml::table& table,
                                              std::string_view key) const {
  const toml::node* node = table.get(key);
  return node == nullptr ? std::nullopt : std::optional(string(*node));
}

bool TomlReader::boolean(const toml::node& node) const {
  if (!node.is_boolean()) fail(node, "this must be true or false, without quotes");
  return node.as_boolean()->get();
}

std::uint64_t TomlReader::positive(const toml::node& node) const {
  if (node.is_string()) fail(node, "this must be a whole number, and is text; remove its quotes");
  if (!node.is_integer() || node.as_integer()->get() < 1)
    fail(node, "this must be a whole number, 1 or more");
  return static_cast<std::uint64_t>(node.as_integer()->get());
}

unsigned TomlReader::version(const toml::node& node, unsigned newest) const {
  if (positive(node) > newest)
    fail(node, fmt::format("this dofsp reads the format up to version {}; upgrade it", newest));
  return static_cast<unsigned>(positive(node));
}

}  // namespace dofsp
