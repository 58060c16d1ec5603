#include "net/pad_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/scheme.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

using Header = PadFile::Header;
constexpr std::array<char, 16> kMagic = {"dofsp-pad-1\n"};
static_assert(sizeof(Header) == 96);

class PadStream final : public ByteStream {
 public:
  PadStream(const File& file, Range bytes) : file_(file), left_(bytes) {}

  void skip(std::uint64_t bytes) override {
    if (bytes > left_.size()) throw Error("the run has used up its share of the pad; run again");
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

std::string file_name(const Job& job, const std::vector<NodeId>& members) {
  if (members.size() > 3)
    return fmt::format("{}+to+{}.pad", job.name(members.front()), job.name(members.back()));
  std::string name;
  for (const NodeId member : members) name += (name.empty() ? "" : "+") + job.name(member);
  return name + ".pad";
}

fs::path existing(const fs::path& path) {
  if (!fs::exists(path)) {
    throw InputError(path.string() +
                     ": the job uses pads and this one is missing; make it with `dofsp pads` "
                     "and put this node's copy there, or give --pads");
  }
  return path;
}

}  // namespace

std::vector<PadShape> pad_shapes(const Job& job, const Layout& layout, const Levels& levels) {
  std::map<std::vector<NodeId>, std::map<StreamId, std::uint64_t>> needs;
  for (const Operation operation :
       {Operation::kSolve, Operation::kIntersect, Operation::kThreshold, Operation::kCount}) {
    if (!job.allows(operation) || !supports(layout, operation)) continue;
    for (const Secret& secret : network_secrets(make_plan(layout, levels, {operation, 1}))) {
      std::uint64_t& most = needs[secret.members][secret.id];
      most = std::max(most, secret.bytes);
    }
  }
  std::vector<PadShape> shapes;
  for (const auto& [members, streams] : needs) {
    PadShape shape{file_name(job, members), members, {}};
    Hasher binding("dofsp pad 1");
    for (const NodeId member : members) binding.add(job.members[member].key.text());
    for (const auto& [id, bytes] : streams) {
      shape.regions[id] = {shape.slot_bytes, shape.slot_bytes + bytes};
      shape.slot_bytes += bytes;
      binding.add(static_cast<std::uint64_t>(id.purpose)).add(id.index).add(bytes);
    }
    shape.binding = binding.finish();
    shapes.push_back(std::move(shape));
  }
  return shapes;
}

void write_pad(const PadShape& shape, std::uint64_t runs, const std::vector<fs::path>& copies) {
  const std::uint64_t size = runs * shape.slot_bytes;
  const Header header{kMagic, system_key(), shape.binding, runs, 0};
  {
    const File file = File::create(copies.front(), true);
    SystemStream system;
    for (std::uint64_t done = 0; done < size;) {
      const Bytes block = system.bits(8 * std::min<std::uint64_t>(1 << 20, size - done));
      file.write(sizeof header + done, block.data(), block.size());
      done += block.size();
    }
    // The header goes last, so that an interrupted pad is never taken for a whole one.
    file.sync();
    file.write(0, &header, sizeof header);
    file.sync();
  }
  for (std::size_t copy = 1; copy < copies.size(); ++copy) {
    make_folder(copies[copy].parent_path(), true);
    fs::copy_file(copies.front(), copies[copy]);
    File::open(copies[copy]).sync();
  }
}

PadFile::PadFile(PadShape shape, const fs::path& folder, State& state)
    : shape_(std::move(shape)), file_(File::open(existing(folder / shape_.name))), state_(state) {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{}: {}", file_.path().string(), why));
  };
  if (file_.size() >= sizeof header_) file_.read(0, &header_, sizeof header_);
  if (header_.magic != kMagic)
    refuse("this is not a pad that this dofsp can read; make it with `dofsp pads`");
  if (header_.binding != shape_.binding)
    refuse("this pad was made for another job or catalog; make new pads");
  if ((file_.size() - sizeof header_) / shape_.slot_bytes != header_.slots)
    refuse("this pad is cut short; copy it again");
}

std::uint64_t PadFile::next_slot() {
  const std::lock_guard lock(mutex_);
  std::uint64_t marked = 0;
  file_.read(offsetof(Header, next_slot), &marked, sizeof marked);
  return std::max(marked, state_.next_slot(id()));
}

bool PadFile::take(std::uint64_t slot) {
  if (slot >= slots() || slot < next_slot()) return false;
  const std::lock_guard lock(mutex_);
  if (!state_.take_slot(id(), slot)) return false;
  const std::uint64_t next = slot + 1;
  file_.write(offsetof(Header, next_slot), &next, sizeof next);
  file_.sync();
  return true;
}

std::unique_ptr<Stream> PadFile::stream(std::uint64_t slot, StreamId id) const {
  const std::uint64_t start = sizeof header_ + slot * shape_.slot_bytes;
  const Range region = shape_.regions.at(id);
  return std::make_unique<PadStream>(file_, Range{start + region.begin, start + region.end});
}

std::unique_ptr<Stream> PadCoins::open(StreamId id) {
  if (!is_common(id.purpose)) return std::make_unique<SystemStream>();
  for (const auto& [pad, slot] : slots_) {
    if (pad->shape().regions.contains(id)) return pad->stream(slot, id);
  }
  throw std::logic_error("a node asked for common randomness that is not its own");
}

}  // namespace dofsp::net
