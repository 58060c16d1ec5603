#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "net/files/files.h"
#include "net/store/pad_shape.h"

/// A pad's bytes on the disk: a header, the slots, and a checksum for each slot. Version 1 has no
/// room for the checksums, so they are in a second file, which older programs never see.
namespace dofsp::net {

struct PadHeader {
  std::array<char, 16> magic;
  Key id;
  Digest binding;
  std::uint64_t slots;
  std::uint64_t next_slot;
  Digest sum;  ///< Of all the above. Version 1 ends before it.
};

/// Throws `StorageError` if the folder lacks it.
fs::path find_pad(const PadShape& shape, const fs::path& folder);

/// One copy of a pad. It does no locking.
class PadCopy {
 public:
  /// Throws `StorageError` if it is missing, damaged or made for something else.
  PadCopy(const PadShape& shape, const fs::path& folder, const Reporter& report);

  [[nodiscard]] const File& file() const { return file_; }
  /// Reads it anew, and tests it.
  [[nodiscard]] PadHeader header() const;
  /// Durably notes that the slots before this one are spent.
  void mark(std::uint64_t next_slot) const;

  [[nodiscard]] std::uint64_t offset_of(std::uint64_t slot) const;
  /// A digest of a slot, in which the bytes `left_out` count as zero.
  [[nodiscard]] Digest digest(std::uint64_t slot, Range left_out = {}) const;
  [[nodiscard]] bool is_intact(std::uint64_t slot) const {
    return digest(slot) == stored_sum(slot);
  }
  [[nodiscard]] bool is_erased(std::uint64_t slot) const { return stored_sum(slot) == Digest{}; }
  /// Overwrites a slot, and then its checksum, from which a short slot could be worked out.
  void erase(std::uint64_t slot) const;

 private:
  [[nodiscard]] File open_sums(const Reporter& report) const;
  [[nodiscard]] Digest stored_sum(std::uint64_t slot) const;

  const PadShape& shape_;
  File file_;
  PadHeader first_read_;
  File sums_;
  std::uint64_t sums_offset_;
};

/// Writes one new pad, as identical files.
void write_pad(NewFiles& files, const PadShape& shape, std::uint64_t runs,
               const std::vector<fs::path>& copies);

/// Where the checksums of a version 1 pad are.
inline fs::path sums_path(const fs::path& pad) { return pad.string() + ".sums"; }

}  // namespace dofsp::net
