#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "net/site.h"
#include "net/state.h"

namespace dofsp::net {

/// The pad of one group of nodes. It has a slot for each run, and a slot has a region for each
/// stream. A run spends its whole slot, so nodes stay in step whenever one of them stops.
struct PadShape {
  std::string name;  ///< The file's.
  std::vector<NodeId> members;
  std::map<StreamId, Range> regions;
  std::uint64_t slot_bytes = 0;
  Digest binding{};  ///< Of the members' keys and the regions.
};

/// The pads that an arranged job needs, sized for the costliest operation that it allows.
std::vector<PadShape> pad_shapes(const Job& job, const Layout& layout, const Levels& levels);

/// Writes one new pad, as identical files.
void write_pad(const PadShape& shape, std::uint64_t runs, const std::vector<fs::path>& copies);

/// One node's copy of a pad. Use is recorded both in the node's state and in the file, so that
/// neither a lost state nor a copy restored from elsewhere can bring a slot back.
class PadFile {
 public:
  /// Throws `InputError` if it is missing, damaged or made for something else.
  PadFile(PadShape shape, const fs::path& folder, State& state);

  [[nodiscard]] const PadShape& shape() const { return shape_; }
  [[nodiscard]] std::string_view id() const { return view(header_.id); }
  [[nodiscard]] std::uint64_t slots() const { return header_.slots; }
  [[nodiscard]] std::uint64_t next_slot();
  /// Durably spends this slot and those before it. False if it is spent already.
  bool take(std::uint64_t slot);
  /// A stream over its region of a slot that was taken.
  [[nodiscard]] std::unique_ptr<Stream> stream(std::uint64_t slot, StreamId id) const;

  struct Header {
    std::array<char, 16> magic;
    Key id;
    Digest binding;
    std::uint64_t slots;
    std::uint64_t next_slot;
  };

 private:
  PadShape shape_;
  File file_;
  State& state_;
  Header header_{};
  std::mutex mutex_;
};

/// A node's coins in a run with pads. Its own come straight from the operating system.
class PadCoins final : public Coins {
 public:
  /// Each pad with the slot that was taken for this run.
  using Slots = std::vector<std::pair<const PadFile*, std::uint64_t>>;
  explicit PadCoins(Slots slots = {}) : slots_(std::move(slots)) {}

 private:
  std::unique_ptr<Stream> open(StreamId id) override;

  Slots slots_;
};

}  // namespace dofsp::net
