#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "problem/limits.h"
#include "text/text.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

using namespace std::string_view_literals;

// The name of a wide encoding that the start of the file shows, or nothing.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, the zero halves of ASCII characters give UTF-16 away.
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0';
  if (std::max(zeros[0], zeros[1]) * 16 < start.size()) return nullptr;
  if (zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : nullptr;
}

void convert(Text& text, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("{}: this system cannot read {}; save it as UTF-8", text.name, encoding));
  }
  const absl::Cleanup closer = [converter] { iconv_close(converter); };
  std::string source = std::exchange(text.content, {});
  char* in = source.data();
  std::array<char, 16384> block{};
  for (std::size_t left = source.size(); left > 0;) {
    char* out = block.data();
    std::size_t room = block.size();
    iconv(converter, &in, &left, &out, &room);
    if (out == block.data()) {
      text.fail(
          text.content.size(),
          fmt::format("this is neither UTF-8 nor valid {}; save the file as UTF-8", encoding));
    }
    text.content.append(block.data(), out);
  }
  if (text.content.size() > kMaxFileBytes)
    text.fail(0, "the text is over the limit of 4 GiB; split it");
}

// No code page's text has many control characters.
bool looks_binary(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 4096);
  const auto controls = std::ranges::count_if(
      start, [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < ' '); });
  return controls > 1 && static_cast<std::size_t>(controls) * 50 > start.size();
}

// Whether a line holds non-ASCII text that is valid UTF-8, which a legacy code page seldom does.
bool has_utf8_line(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
    if (!is_ascii(line) && first_invalid_utf8(line) == line.npos) return true;
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  return false;
}

}  // namespace

void check_not_binary(const std::string& name, std::string_view start) {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{}: {}", name, why));
  };
  if (is_zip(start)) return;
  if (start.starts_with("\xD0\xCF\x11\xE0"))
    refuse(
        "this is an old .xls workbook, or one with a password; save it as .xlsx or .ods, without "
        "one");
  if (start.starts_with("dofsp-ballot-")) refuse("this is a ballot; give it to `dofsp deliver`");
  if (start.starts_with("%PDF-")) refuse("this is a PDF; give the table as CSV or as a workbook");
  if (start.starts_with("\x1F\x8B"))
    refuse("this file is compressed; unpack it, or pipe it through zcat");
  if (start.find("\0\0\0\0\0\0\0\0"sv) != start.npos)
    refuse("this is binary data; give a text file");
}

Text decode_text(std::string name, std::string bytes, const Reporter& report) {
  Text text{std::move(name), std::move(bytes)};
  if (is_zip(text.content))
    throw InputError(text.name + ": this is a workbook or a zip archive; give a text file here");
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  if (const char* encoding = wide_encoding(text.content)) {
    convert(text, encoding);
  } else if (const std::size_t bad = first_invalid_utf8(text.content); bad != std::string::npos) {
    if (looks_binary(text.content))
      throw InputError(text.name + ": this is binary data; give a text file or a workbook");
    if (text.content.starts_with(kMark) || has_utf8_line(text.content)) {
      text.fail(bad,
                "this line is not UTF-8, but the rest of the file is; save all of it as UTF-8");
    }
    const std::string where = text.where(bad);
    convert(text, "WINDOWS-1252");
    tell(report, Severity::kWarning,
         where + ": not UTF-8, so it is read as Windows-1252; if that is wrong, save it as UTF-8");
  }
  while (text.content.starts_with(kMark)) text.content.erase(0, kMark.size());
  if (const std::size_t zero = text.content.find('\0'); zero != std::string::npos) {
    text.fail(zero, "a zero byte: the file is binary or mixes encodings; save it as UTF-8 text");
  }
  if (const std::size_t mark = first_mark_past_limit(text.content); mark != std::string::npos)
    text.fail(mark, kTooManyMarks);
  return text;
}

}  // namespace dofsp
