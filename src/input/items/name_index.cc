#include "input/items/name_index.h"

#include <absl/hash/hash.h>
#include <absl/strings/string_view.h>

#include <algorithm>
#include <array>

#include "dofsp/error.h"
#include "problem/limits.h"

namespace dofsp {
namespace {

constexpr std::size_t kBatch = 64;

constexpr std::size_t kLong = 255;

std::uint64_t hash_of(std::string_view name) {
  const std::uint64_t hash = absl::Hash<absl::string_view>()({name.data(), name.size()});
  return (hash & ~kLong) | (kLong + 1) | std::min(name.size(), kLong);
}

std::uint32_t tag_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash); }

// A probe often runs on into the next cache line.
void prefetch_run(const void* slot) {
  __builtin_prefetch(slot);
  __builtin_prefetch(static_cast<const char*>(slot) + 40);
}

}  // namespace

void NameList::reserve(std::size_t names, std::size_t bytes) {
  reserve_large(bounds_, names + 1);
  reserve_large(text_, bytes);
}

void NameList::add(std::string_view name) {
  if (text_.size() + name.size() > kMaxFileBytes) {
    throw InputError("the items' names are over the limit of 4 GiB in all; use shorter ones");
  }
  text_ += name;
  bounds_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void NameList::clear() {
  text_.clear();
  bounds_.resize(1);
}

NameIndex::NameIndex(NameList names) : names_(std::move(names)), slots_(names_.size() * 3 / 2 + 8) {
  std::array<std::uint64_t, kBatch> hashes{};
  for (std::size_t first = 0; first < names_.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, names_.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      hashes[i] = hash_of(names_[first + i]);
      prefetch_run(&slots_[home(hashes[i])]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto position = static_cast<std::uint32_t>(first + i);
      Slot& slot = slots_[probe(names_[position], hashes[i])];
      if (slot.tag == 0) {
        slot = {tag_of(hashes[i]), names_.bounds()[position], position};
      } else {
        repeats_.emplace_back(position, slot.position);
      }
    }
  }
}

std::size_t NameIndex::home(std::uint64_t hash) const { return (hash >> 32) * slots_.size() >> 32; }

std::size_t NameIndex::candidate(std::size_t slot, std::uint64_t hash) const {
  for (;; ++slot) {
    if (slot == slots_.size()) slot = 0;
    if (slots_[slot].tag == 0 || slots_[slot].tag == tag_of(hash)) return slot;
  }
}

// The tags are equal, so the lengths of short names are.
bool NameIndex::holds(const Slot& slot, std::string_view name) const {
  return name == (name.size() < kLong
                      ? std::string_view(names_.text().data() + slot.offset, name.size())
                      : names_[slot.position]);
}

std::size_t NameIndex::probe(std::string_view name, std::uint64_t hash) const {
  std::size_t slot = candidate(home(hash), hash);
  while (slots_[slot].tag != 0 && !holds(slots_[slot], name)) slot = candidate(slot + 1, hash);
  return slot;
}

std::uint32_t NameIndex::find(std::string_view name) const {
  const Slot& slot = slots_[probe(name, hash_of(name))];
  return slot.tag == 0 ? kNoItem : slot.position;
}

void NameIndex::find(const NameList& wanted, std::span<std::uint32_t> found) const {
  std::array<const Slot*, kBatch> slots{};
  std::array<std::uint64_t, kBatch> hashes{};
  for (std::size_t first = 0; first < wanted.size(); first += kBatch) {
    const std::span<std::uint32_t> batch =
        found.subspan(first, std::min(kBatch, wanted.size() - first));
    for (std::size_t i = 0; i < batch.size(); ++i) {
      hashes[i] = hash_of(wanted[first + i]);
      prefetch_run(&slots_[home(hashes[i])]);
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      slots[i] = &slots_[candidate(home(hashes[i]), hashes[i])];
      const char* text = names_.text().data() + slots[i]->offset;
      __builtin_prefetch(text);
      __builtin_prefetch(text + 31);  // memcmp reads this far
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const std::string_view name = wanted[first + i];
      batch[i] = slots[i]->tag == 0       ? kNoItem
                 : holds(*slots[i], name) ? slots[i]->position
                                          : find(name);
    }
  }
}

}  // namespace dofsp
