#pragma once

#include <utility>

#include "algebra/symbols.h"
#include "protocol/core/message.h"

/// Symbols into and out of messages.
namespace dofsp::paper {

inline Message carry(Kind kind, Range range, std::uint64_t step, const Symbols& symbols) {
  return {kind, range, step, symbols.size(), symbols.pack()};
}

inline Message carry_one(Kind kind, std::uint64_t step, std::uint32_t q, std::uint64_t value) {
  Symbols symbol(q, 1);
  symbol.set(0, static_cast<std::uint32_t>(value % q));
  return carry(kind, {}, step, symbol);
}

/// The `count` symbols of a message, which must be the one due.
inline Symbols unload(const Message& message, Kind kind, Range range, std::uint64_t step,
                      std::uint32_t q, std::size_t count) {
  expect_message(message, kind, range, bytes_for(count * symbol_bits(q)));
  expect(message.step == step, "a message came out of order");
  std::optional<Symbols> symbols = Symbols::unpack(q, count, message.body);
  expect(symbols && message.symbols == count,
         "a message is malformed: its symbols are not of the field");
  return std::move(*symbols);
}

inline std::uint32_t unload_one(const Message& message, Kind kind, std::uint64_t step,
                                std::uint32_t q) {
  return unload(message, kind, {}, step, q, 1).at(0);
}

inline std::uint32_t subtract(std::uint64_t a, std::uint64_t b, std::uint32_t q) {
  return static_cast<std::uint32_t>((a + q - b) % q);
}

}  // namespace dofsp::paper
