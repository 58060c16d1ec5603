#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "text/text.h"

struct zip;

namespace dofsp {

/// An element's attributes, by their names without prefixes.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// Empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
  /// A whole number, capped at 2^40, or `otherwise` if there is none.
  [[nodiscard]] std::uint64_t number(std::string_view name, std::uint64_t otherwise) const;

 private:
  const char** pairs_;
};

/// Takes the elements of one part as they come. Names have no prefixes.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void start(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void end(std::string_view /*name*/) {}
  virtual void text(std::string_view /*characters*/) {}
  [[nodiscard]] virtual bool has_enough() const { return false; }
};

/// A zip archive of XML parts, which are unpacked as they are parsed. Failures throw `InputError`.
class Archive {
 public:
  /// `bytes` must outlive it. An archive that unpacks past the limit is refused at once.
  explicit Archive(const Text& bytes);

  [[nodiscard]] bool has(const std::string& part) const;
  void parse(const std::string& part, XmlHandler& handler) const;
  [[noreturn]] void damaged(std::string_view how) const;

 private:
  const Text& bytes_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
};

/// Adds to a cell's text, within the limit on a field.
void append_to_cell(std::string& cell, std::string_view more, const Archive& archive);

}  // namespace dofsp
