#include "random/seeded_coins.h"

#include <fmt/format.h>
#include <openssl/crypto.h>

#include <stdexcept>
#include <utility>

#include "random/sources.h"

namespace dofsp {

SeededCoins::SeededCoins(const Key& own, std::map<StreamId, Key> common)
    : own_(own), common_(std::move(common)) {}

SeededCoins::~SeededCoins() {
  OPENSSL_cleanse(own_.data(), own_.size());
  for (auto& [id, key] : common_) OPENSSL_cleanse(key.data(), key.size());
}

std::unique_ptr<Stream> SeededCoins::open(StreamId id) {
  const auto shared = common_.find(id);
  if (is_common(id.purpose) && shared == common_.end()) {
    throw std::logic_error("a node asked for common randomness that is not its own");
  }
  const std::string label =
      fmt::format("dofsp stream {} {}", static_cast<unsigned>(id.purpose), id.index);
  const Key& key = is_common(id.purpose) ? shared->second : own_;
  return std::make_unique<KeyStream>(derive_key(view(key), label));
}

}  // namespace dofsp
