#pragma once

#include <string>
#include <string_view>

#include "dofsp/error.h"
#include "dofsp/options.h"

namespace dofsp {

/// A user's file, whole and in UTF-8, with no byte-order mark.
struct Text {
  std::string name;  ///< Safe to print.
  std::string content;
  /// It is a workbook's sheet, written out with commas. Its rows then count as its lines.
  bool is_sheet = false;

  /// Counts from 1. It scans the text, so it is for messages only.
  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
  /// "name:line"
  [[nodiscard]] std::string where(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;
};

/// Reads a file or a pipe once; "-" is standard input. Throws `InputError`, also for a private key,
/// which a later message might quote.
Text read_text(const std::string& path, const Reporter& report = {});
Text read_key_text(const std::string& path);
/// As `read_text`, but the content is not decoded, and may be a zip archive.
Text read_bytes(const std::string& path);
/// The same, for any content.
Text read_binary(const std::string& path);
/// What `read_text` makes of those bytes.
Text to_text(Text bytes, const Reporter& report);

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

/// Decodes UTF-8, UTF-16, UTF-32 or, with a warning, Windows-1252. Throws `InputError`.
Text decode_text(std::string name, std::string bytes, const Reporter& report = {});

/// Throws `InputError` if a file starts like binary data other than a zip archive.
void check_not_binary(const std::string& name, std::string_view start);

inline void tell(const Reporter& report, Severity severity, const std::string& message) {
  if (report) report(severity, message);
}

}  // namespace dofsp
