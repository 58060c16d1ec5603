#pragma once

#include <map>

#include "random/coins.h"
#include "random/crypto.h"

namespace dofsp {

/// Coins expanded from keys: one for the node's own streams, and one for each common stream.
class SeededCoins final : public Coins {
 public:
  SeededCoins(const Key& own, std::map<StreamId, Key> common);
  SeededCoins(const SeededCoins&) = delete;
  SeededCoins& operator=(const SeededCoins&) = delete;
  ~SeededCoins() override;

 private:
  std::unique_ptr<Stream> open(StreamId id) override;

  Key own_;
  std::map<StreamId, Key> common_;
};

}  // namespace dofsp
