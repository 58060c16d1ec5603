#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "net/store/pad_format.h"
#include "net/store/state.h"

namespace dofsp::net {

class PadFile;

/// A slot that one run has taken. It is erased when the run lets go of it.
class TakenSlot {
 public:
  TakenSlot(const PadFile& pad, std::uint64_t index) : pad_(pad), index_(index) {}
  TakenSlot(const TakenSlot&) = delete;
  TakenSlot& operator=(const TakenSlot&) = delete;
  ~TakenSlot();

  [[nodiscard]] const PadFile& pad() const { return pad_; }
  [[nodiscard]] std::uint64_t index() const { return index_; }
  /// A stream over its region of the slot.
  [[nodiscard]] std::unique_ptr<Stream> stream(StreamId id) const;
  /// Equal for equal copies of the slot, and uniform. A version 1 pad may have been damaged before
  /// it got checksums. Empty for other pads, and where no bytes are spare to mask it.
  [[nodiscard]] Bytes tag() const;

 private:
  const PadFile& pad_;
  std::uint64_t index_;
};

/// One node's copy of a pad. Use is recorded both in the node's state and in the file, so that
/// neither a lost state nor a copy restored from elsewhere can bring a slot back.
class PadFile {
 public:
  /// Tests the unspent slots, and erases any that a crash left. Throws `StorageError`.
  PadFile(PadShape shape, const fs::path& folder, State& state, Reporter report = {});

  [[nodiscard]] const PadShape& shape() const { return shape_; }
  [[nodiscard]] std::string_view id() const { return view(header_.id); }
  [[nodiscard]] std::uint64_t slots() const { return header_.slots; }
  [[nodiscard]] std::uint64_t next_slot();
  /// Throws `DamagedFile` unless these slots are intact or spent.
  void verify(Range slots);
  /// Tests this slot, and durably spends it and those before it. Nothing if it is spent already.
  std::shared_ptr<const TakenSlot> take(std::uint64_t slot);

 private:
  friend class TakenSlot;
  void erase_spent(Range slots) const;

  PadShape shape_;
  PadCopy copy_;
  PadHeader header_;
  State& state_;
  Reporter report_;
  std::recursive_mutex mutex_;
};

/// A node's coins in a run with pads. Its own come straight from the operating system.
class PadCoins final : public Coins {
 public:
  using Slots = std::vector<std::shared_ptr<const TakenSlot>>;
  explicit PadCoins(Slots slots = {}) : slots_(std::move(slots)) {}

 private:
  std::unique_ptr<Stream> open(StreamId id) override;

  Slots slots_;
};

}  // namespace dofsp::net
