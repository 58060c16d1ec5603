#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

namespace dofsp::fuzz {

/// A fuzzer's bytes, read from the front. Past the end they are zero.
class Input {
 public:
  Input(const std::uint8_t* data, std::size_t size)
      : rest_(reinterpret_cast<const char*>(data), size) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }
  std::string bytes(std::size_t size = SIZE_MAX) {
    std::string taken(rest_.substr(0, size));
    rest_.remove_prefix(taken.size());
    return taken;
  }
  unsigned byte() { return static_cast<std::uint8_t>(bytes(1).c_str()[0]); }
  /// The next file of several, which "%%" separates.
  std::string file() {
    std::string taken = bytes(rest_.find("%%"));
    bytes(2);
    return taken;
  }

 private:
  std::string_view rest_;
};

inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace dofsp::fuzz
