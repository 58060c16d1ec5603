#pragma once

#include <string_view>

#include "protocol/core/message.h"

/// The layout of ballots and claims: 8-byte numbers, and texts that follow their lengths.
namespace dofsp::net {

inline Bytes number_field(std::uint64_t number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

inline Bytes text_field(std::string_view text) { return number_field(text.size()).append(text); }

/// Every function throws `ProtocolError` with `complaint`.
class FieldReader {
 public:
  FieldReader(std::string_view bytes, const char* complaint)
      : rest_(bytes), complaint_(complaint) {}

  std::uint64_t number() {
    std::uint64_t value = 0;
    take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }
  std::string_view text() { return take(number()); }
  void require(bool holds) const { expect(holds, complaint_); }
  void finish() const { require(rest_.empty()); }

 private:
  std::string_view take(std::uint64_t size) {
    require(size <= rest_.size());
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
  const char* complaint_;
};

}  // namespace dofsp::net
