#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "text/text.h"

namespace dofsp {

/// The delimiter of a file with one column.
inline constexpr char kNoDelimiter = '\0';

class TooManyColumns : public InputError {
 public:
  using InputError::InputError;
};

/// Splits text into rows and fields, as RFC 4180 does, with any delimiter and any line ends.
class RowReader {
 public:
  RowReader(const Text& text, char delimiter, std::size_t offset = 0)
      : text_(text), delimiter_(delimiter), next_(offset) {}

  /// Moves to the next row that is not blank. Throws `InputError` on broken quoting.
  bool next();
  void seek(std::size_t offset) { next_ = offset; }

  /// Unquoted but not trimmed. They last until the next row.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  /// Empty where the row is too short.
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] std::size_t end_offset() const { return next_; }

 private:
  void read_row();
  bool read_quoted(const char*& at);

  const Text& text_;
  char delimiter_;
  std::size_t offset_ = 0;
  std::size_t next_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

}  // namespace dofsp
