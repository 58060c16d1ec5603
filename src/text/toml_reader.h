#pragma once

#include <toml++/toml.h>

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "text/text.h"

namespace dofsp {

/// A parsed TOML file, whose errors name the file and the line.
class TomlReader {
 public:
  explicit TomlReader(const Text& text);

  [[nodiscard]] const toml::table& root() const { return root_; }
  [[nodiscard]] std::string where(const toml::node& node) const;
  [[noreturn]] void fail(const toml::node& node, std::string_view message) const;

  /// A misspelt key must not pass for an absent one.
  void allow_only(const toml::table& table, std::initializer_list<std::string_view> keys) const;
  [[nodiscard]] const toml::node& require(const toml::table& table, std::string_view key) const;
  [[nodiscard]] const toml::table& table(const toml::node& node) const;
  [[nodiscard]] const toml::array& array(const toml::node& node) const;
  [[nodiscard]] std::string string(const toml::node& node) const;
  [[nodiscard]] std::optional<std::string> string(const toml::table& table,
                                                  std::string_view key) const;
  [[nodiscard]] bool boolean(const toml::node& node) const;
  [[nodiscard]] std::uint64_t positive(const toml::node& node) const;
  /// Reads a format's version, and refuses one above `newest`.
  unsigned version(const toml::node& node, unsigned newest) const;

 private:
  std::string name_;
  toml::table root_;
};

}  // namespace dofsp
