#pragma once

#include <cstddef>
#include <cstdint>

/// The stated limits. docs/input.md lists them for users.
namespace dofsp {

/// A rank, and the least prime above the number of items, must fit 32 bits.
inline constexpr std::uint64_t kMaxItems = std::uint64_t{1} << 31;
inline constexpr std::uint64_t kMaxGridPoints = 100'000'000;
/// Offsets into a file's text are 32 bits wide.
inline constexpr std::uint64_t kMaxFileBytes = (std::uint64_t{1} << 32) - 1;
inline constexpr std::size_t kMaxFieldBytes = std::size_t{1} << 20;
inline constexpr std::size_t kMaxColumns = 65536;
/// Normalising a run of combining marks takes time quadratic in its length.
inline constexpr std::size_t kMaxCombiningMarks = 256;
/// The TOML parser recurses on each part of a dotted key, and searches its tables one by one.
inline constexpr std::size_t kMaxKeyParts = 16;
inline constexpr std::size_t kMaxTomlTables = 20'000;
/// Of a workbook's parts together, and of one sheet as text.
inline constexpr std::uint64_t kMaxWorkbookBytes = std::uint64_t{1} << 30;
/// How often a calendar's events may recur in all, up to the catalog's last slot.
inline constexpr std::uint64_t kMaxRecurrences = 1'000'000;
inline constexpr std::uint64_t kMaxSlots = 10'000'000;
inline constexpr std::size_t kMaxVariables = 256;
inline constexpr std::size_t kMaxConditions = 10'000;
inline constexpr std::size_t kMaxParties = 1024;
/// Of a catalog that people answer in a browser: its items, its text and its other columns.
inline constexpr std::uint64_t kMaxPageItems = 100'000;
inline constexpr std::uint64_t kMaxPageBytes = std::uint64_t{32} << 20;
inline constexpr std::size_t kMaxPageColumns = 100;
inline constexpr unsigned kMaxReplicas = 16;
inline constexpr std::uint64_t kMaxTop = 10'000;
/// Of the levels that one run may open.
inline constexpr std::uint64_t kMaxGroupBytes = std::uint64_t{1} << 29;
/// Of a scale's numbers. Every party's together still fit 63 bits.
inline constexpr std::size_t kMaxScaleDigits = 15;
inline constexpr std::uint64_t kMaxScaleSteps = 1'000'000'000;
/// Of one party's set and its ratings, which a holder stores as one value.
inline constexpr std::uint64_t kMaxInputBits = std::uint64_t{1} << 31;

/// Throws `InputError` unless a catalog may have this many items.
void check_item_count(std::uint64_t items);
/// Throws `InputError` unless a job may have this many parties.
void check_party_count(std::size_t parties);

}  // namespace dofsp
