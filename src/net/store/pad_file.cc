#include "net/store/pad_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "algebra/bit_kernels.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

class PadStream final : public ByteStream {
 public:
  PadStream(const File& file, Range bytes) : file_(file), left_(bytes) {}

  void skip(std::uint64_t bytes) override {
    if (bytes > left_.size())
      throw PeerError("the run has used up its share of the pad; run again");
    left_.begin += bytes;
  }

 private:
  void apply(std::uint8_t* data, std::size_t size) override {
    skip(size);
    buffer_.resize(size);
    file_.read(left_.begin - size, buffer_.data(), size);
    xor_bytes(data, data, raw(buffer_), size);
  }

  const File& file_;
  Range left_;
  Bytes buffer_;
};

}  // namespace

TakenSlot::~TakenSlot() {
  try {
    pad_.copy_.erase(index_);
  } catch (const StorageError& error) {
    tell(pad_.report_, Severity::kWarning,
         fmt::format("a spent slot stays until the next start: {}", error.what()));
  }
  pad_.copy_.file().unlock(index_);
}

std::unique_ptr<Stream> TakenSlot::stream(StreamId id) const {
  const std::uint64_t start = pad_.copy_.offset_of(index_);
  const Range region = pad_.shape_.regions.at(id);
  return std::make_unique<PadStream>(pad_.copy_.file(),
                                     Range{start + region.begin, start + region.end});
}

Bytes TakenSlot::tag() const {
  constexpr std::uint64_t kSpare = 16;  // drawn only if a 128-bit multiplier comes out zero
  for (const auto& [id, region] : pad_.shape_.regions) {
    if (pad_.shape_.version > 1 || id.purpose != Purpose::kSetCheck) continue;
    Bytes tag(view(pad_.copy_.digest(index_, {region.end - kSpare, region.end})).substr(0, kSpare));
    const std::unique_ptr<Stream> masks = stream(id);
    masks->skip(region.size() - kSpare);
    masks->mask(raw(tag), 8 * kSpare);
    return tag;
  }
  return {};
}

PadFile::PadFile(PadShape shape, const fs::path& folder, State& state, Reporter report)
    : shape_(std::move(shape)),
      copy_(shape_, folder, report),
      header_(copy_.header()),
      state_(state),
      report_(std::move(report)) {
  const std::uint64_t next = std::min(next_slot(), slots());
  verify({next, slots()});
  // The mark comes first, so that a program that knows no checksums never reads an erased slot.
  if (header_.next_slot < next) copy_.mark(next);
  erase_spent({0, next});
}

void PadFile::erase_spent(Range slots) const {
  for (std::uint64_t slot = slots.begin; slot < slots.end; ++slot) {
    // Another process may be in a run on this one.
    if (copy_.is_erased(slot) || !copy_.file().try_lock(slot)) continue;
    copy_.erase(slot);
    copy_.file().unlock(slot);
  }
}

std::uint64_t PadFile::next_slot() {
  const std::lock_guard lock(mutex_);
  const PadHeader now = copy_.header();
  if (now.id != header_.id)
    throw StorageError(copy_.file().path(),
                       "the file is damaged, or was replaced; restart the node");
  return std::max(now.next_slot, state_.next_slot(id()));
}

void PadFile::verify(Range slots) {
  for (std::uint64_t slot = slots.begin; slot < std::min(slots.end, header_.slots); ++slot) {
    // A run may have spent and erased it meanwhile.
    if (copy_.is_intact(slot) || slot < next_slot()) continue;
    throw DamagedFile(
        copy_.file().path(),
        fmt::format("slot {} fails its checksum; make new pads with `dofsp pads`", slot + 1));
  }
}

std::shared_ptr<const TakenSlot> PadFile::take(std::uint64_t slot) {
  verify({slot, slot + 1});
  const std::lock_guard lock(mutex_);
  const std::uint64_t next = next_slot();
  if (slot >= slots() || slot < next || !copy_.file().try_lock(slot)) return nullptr;
  if (!state_.take_slot(id(), slot)) {
    copy_.file().unlock(slot);
    return nullptr;
  }
  copy_.mark(slot + 1);
  auto taken = std::make_shared<const TakenSlot>(*this, slot);
  erase_spent({next, slot});
  return taken;
}

std::unique_ptr<Stream> PadCoins::open(StreamId id) {
  if (!is_common(id.purpose)) return std::make_unique<SystemStream>();
  for (const auto& slot : slots_) {
    if (slot->pad().shape().regions.contains(id)) return slot->stream(id);
  }
  throw std::logic_error("a node asked for common randomness that is not its own");
}

}  // namespace dofsp::net
