#include "input/tables/rows.h"

#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cstring>

#include "problem/limits.h"
#include "text/unicode.h"

// A `Text` holds no zero byte but its terminator, so the scans here need no bounds checks.
namespace dofsp {
namespace {

bool ends_field(char byte, char delimiter) {
  return byte == delimiter || byte == '\n' || byte == '\r' || byte == '\0';
}

}  // namespace

bool RowReader::next() {
  while (next_ < text_.content.size()) {
    read_row();
    if (std::ranges::any_of(fields_, [](std::string_view field) { return !trim(field).empty(); })) {
      return true;
    }
  }
  return false;
}

void RowReader::read_row() {
  offset_ = next_;
  fields_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  const char delimiter = delimiter_;
  const char* at = text_.content.c_str() + offset_;
  for (;; ++at) {
    if ((*at != '"' && *at != ' ') || !read_quoted(at)) {
      const char* start = at;
      while (!ends_field(*at, delimiter)) ++at;
      fields_.emplace_back(start, static_cast<std::size_t>(at - start));
    }
    if (fields_.back().size() > kMaxFieldBytes) {
      text_.fail(offset_, "a field is over the limit of 1 MiB; shorten it, or close its quotes");
    }
    if (*at != delimiter || *at == '\0') break;
    if (fields_.size() == kMaxColumns) {
      throw TooManyColumns(text_.where(offset_) +
                           ": the row is over the limit of 65536 columns; drop unused ones, or put "
                           "one item on each line");
    }
  }
  if (*at == '\r') ++at;
  if (*at == '\n') ++at;
  next_ = static_cast<std::size_t>(at - text_.content.c_str());
}

// Returns false, and leaves `at`, where the field is not quoted or its quotes are just text.
bool RowReader::read_quoted(const char*& at) {
  const char* open = at;
  while (*open == ' ') ++open;
  if (*open != '"') return false;
  bool escaped = false;
  const char* close = std::strchr(open + 1, '"');
  for (; close != nullptr && close[1] == '"'; escaped = true) close = std::strchr(close + 2, '"');
  if (close == nullptr) {
    if (delimiter_ == kNoDelimiter) return false;
    text_.fail(offset_, "a quote opens here and never closes; close it, or write \"\" for a quote");
  }
  const std::string_view inside(open + 1, static_cast<std::size_t>(close - open - 1));
  const char* after = close + 1;
  while (*after == ' ' || (*after == '\t' && delimiter_ != '\t')) ++after;
  if (!ends_field(*after, delimiter_)) {
    const bool spans =
        std::ranges::any_of(inside, [&](char c) { return ends_field(c, delimiter_); });
    if (!spans || delimiter_ == kNoDelimiter) return false;
    text_.fail(offset_,
               "text follows a closing quote; inside a quoted field, write a quote as \"\"");
  }
  if (escaped) unescaped_.push_back(absl::StrReplaceAll(std::string(inside), {{"\"\"", "\""}}));
  fields_.push_back(escaped ? std::string_view(unescaped_.back()) : inside);
  at = after;
  return true;
}

}  // namespace dofsp
