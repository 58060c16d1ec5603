#pragma once

#include <array>
#include <vector>

#include "protocol/core/channel.h"
#include "random/crypto.h"
#include "random/stream.h"

/// The 128 base OTs: Verified Simplest OT (Doerner, Kondi, Lee and shelat, 2018, protocol 7) on
/// P-256. One side ends with two random keys for each, and the other with the one that it chose.
/// Both throw `CaughtCheating`.
namespace dofsp::ot {

inline constexpr std::size_t kBaseTransfers = 128;

std::vector<std::array<Key, 2>> send_base(Channel& channel, Stream& coins);
std::vector<Key> receive_base(Channel& channel, Stream& coins, const Bytes& choices);

/// The bodies of its five messages.
inline constexpr std::size_t kBaseBytes = 2 * 65 + 32 + kBaseTransfers * (65 + 4 * 32);

}  // namespace dofsp::ot
