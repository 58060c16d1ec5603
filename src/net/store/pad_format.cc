#include "net/store/pad_format.h"

#include <algorithm>
#include <cstddef>

#include "protocol/ending/schedule.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

using Magic = std::array<char, 16>;
constexpr std::uint64_t kBlockBytes = 1 << 20;
static_assert(sizeof(PadHeader) == 128);

Magic magic_of(unsigned version) {
  return version == 1 ? Magic{"dofsp-pad-1\n"} : Magic{"dofsp-pad-2\n"};
}

std::size_t header_bytes(const PadShape& shape) {
  return shape.version == 1 ? offsetof(PadHeader, sum) : sizeof(PadHeader);
}

Digest header_sum(const PadHeader& header) {
  return Hasher("dofsp pad header").add(&header, offsetof(PadHeader, sum)).finish();
}

// What starts a file of checksums, and ties it to one pad.
Bytes sums_heading(PadHeader header) {
  header.next_slot = 0;
  return "dofsp-padsums-1\n" + Bytes(view(header_sum(header)));
}

// Hashes a slot a block at a time, as `block_at` gives them.
template <typename BlockAt>
Digest slot_digest(const PadShape& shape, const PadHeader& header, std::uint64_t slot,
                   BlockAt block_at) {
  Hasher hasher("dofsp pad slot");
  hasher.add(view(header.id)).add(slot);
  for (std::uint64_t i = 0; i < ceil_div(shape.slot_bytes, kBlockBytes); ++i)
    hasher.add(block_at(chunk_of({0, shape.slot_bytes}, kBlockBytes, i)));
  return hasher.finish();
}

void write_zeros(const File& file, Range bytes) {
  const Bytes zeros(std::min(bytes.size(), kBlockBytes), '\0');
  for (std::uint64_t at = bytes.begin; at < bytes.end; at += zeros.size())
    file.write(at, zeros.data(), std::min(zeros.size(), bytes.end - at));
}

}  // namespace

fs::path find_pad(const PadShape& shape, const fs::path& folder) {
  if (fs::exists(folder / shape.name)) return folder / shape.name;
  throw StorageError(folder / shape.name,
                     "the job uses pads and this one is missing; make it with `dofsp pads` and put "
                     "this node's copy there, or give --pads");
}

PadCopy::PadCopy(const PadShape& shape, const fs::path& folder, const Reporter& report)
    : shape_(shape),
      file_(File::open(find_pad(shape, folder))),
      first_read_(header()),
      sums_(shape.version == 1 ? open_sums(report) : File::open(file_.path())),
      sums_offset_(shape.version == 1 ? sums_heading({}).size() : offset_of(first_read_.slots)) {}

PadHeader PadCopy::header() const {
  constexpr const char* kMend = "; make new pads with `dofsp pads`";
  PadHeader header{};
  if (file_.size() >= header_bytes(shape_)) file_.read(0, &header, header_bytes(shape_));
  if (header.magic != magic_of(shape_.version)) {
    throw StorageError(
        file_.path(),
        "the file is damaged, or is not a pad for this job's version; make it with `dofsp pads`");
  }
  if (shape_.version > 1 && header.sum != header_sum(header))
    throw DamagedFile(file_.path(), std::string("its header fails its checksum") + kMend);
  if (header.binding != shape_.binding)
    throw StorageError(file_.path(), "this pad was made for another job or catalog; make new pads");
  const std::uint64_t each = shape_.slot_bytes + (shape_.version > 1 ? sizeof(Digest) : 0);
  if ((file_.size() - header_bytes(shape_)) / each != header.slots ||
      header.next_slot > header.slots)
    throw DamagedFile(file_.path(), std::string("it is cut short, or its header is wrong") + kMend);
  return header;
}

File PadCopy::open_sums(const Reporter& report) const {
  const fs::path path = sums_path(file_.path());
  Bytes sums = sums_heading(first_read_);
  try {
    File file = File::open(path);
    Bytes heading(sums.size(), '\0');
    file.read(0, heading.data(), heading.size());
    if (heading == sums && file.size() == sums.size() + first_read_.slots * sizeof(Digest))
      return file;
  } catch (const StorageError&) {
    // There are none yet.
  }
  tell(
      report, Severity::kWarning,
      file_.path().string() +
          ": this pad came without checksums, so they are taken now, and cannot show older damage");
  for (std::uint64_t slot = 0; slot < first_read_.slots; ++slot) sums += view(digest(slot));
  try {
    std::error_code ignored;
    fs::remove(path, ignored);
    NewFiles files;
    files.write(path, sums, true);
    files.keep();
    return File::open(path);
  } catch (const InputError&) {
    // Only the pad itself has ever had to be writable.
    File file = File::in_memory(path);
    file.write(0, sums.data(), sums.size());
    return file;
  }
}

void PadCopy::mark(std::uint64_t next_slot) const {
  PadHeader marked = first_read_;
  marked.next_slot = next_slot;
  marked.sum = header_sum(marked);
  file_.write(0, &marked, header_bytes(shape_));  // Within one sector, so it is never torn.
  file_.sync();
}

std::uint64_t PadCopy::offset_of(std::uint64_t slot) const {
  return header_bytes(shape_) + slot * shape_.slot_bytes;
}

Digest PadCopy::digest(std::uint64_t slot, Range left_out) const {
  return slot_digest(shape_, first_read_, slot, [&](Range range) {
    Bytes block(range.size(), '\0');
    file_.read(offset_of(slot) + range.begin, block.data(), block.size());
    for (auto at = std::max(range.begin, left_out.begin); at < std::min(range.end, left_out.end);
         ++at)
      block[at - range.begin] = 0;
    return block;
  });
}

Digest PadCopy::stored_sum(std::uint64_t slot) const {
  Digest sum{};
  sums_.read(sums_offset_ + slot * sizeof sum, sum.data(), sizeof sum);
  return sum;
}

void PadCopy::erase(std::uint64_t slot) const {
  write_zeros(file_, {offset_of(slot), offset_of(slot + 1)});
  file_.sync();
  const Digest none{};
  sums_.write(sums_offset_ + slot * sizeof none, none.data(), sizeof none);
}

void write_pad(NewFiles& files, const PadShape& shape, std::uint64_t runs,
               const std::vector<fs::path>& copies) {
  PadHeader header{magic_of(shape.version), system_key(), shape.binding, runs, 0, {}};
  header.sum = header_sum(header);
  const File first = files.create(copies.front(), true);
  std::uint64_t size = header_bytes(shape);
  Bytes sums;
  SystemStream system;
  for (std::uint64_t slot = 0; slot < runs; ++slot) {
    sums += view(slot_digest(shape, header, slot, [&](Range range) {
      Bytes block = system.bits(8 * range.size());
      first.write(size, block.data(), block.size());
      size += block.size();
      return block;
    }));
  }
  if (shape.version > 1) first.write(size, sums.data(), sums.size());
  // The first is finished last, so that the others copy it without a header.
  for (const fs::path& path : std::vector(copies.rbegin(), copies.rend())) {
    const File copy = path == first.path() ? File::open(path) : files.create(path, true);
    Bytes block;
    for (std::uint64_t at = 0; path != first.path() && at < first.size(); at += block.size()) {
      block.resize(std::min(kBlockBytes, first.size() - at));
      first.read(at, block.data(), block.size());
      copy.write(at, block.data(), block.size());
    }
    if (shape.version == 1) files.write(sums_path(path), sums_heading(header) + sums, true);
    // The header goes last, so that an interrupted pad is never taken for a whole one.
    copy.sync();
    copy.write(0, &header, header_bytes(shape));
    copy.sync();
  }
}

}  // namespace dofsp::net
