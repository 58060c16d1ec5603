#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "dofsp/catalog.h"
#include "dofsp/error.h"
#include "dofsp/options.h"
#include "dofsp/result.h"
#include "dofsp/slots.h"

/// These calls run every node inside this process, through the protocol code that runs on a
/// network. The process sees every set: for a private run, see dofsp/net.h.
namespace dofsp {

/// The best items that lie in every set.
Result solve(const Catalog& catalog, std::span<const Set> sets, const Options& options = {});

/// Every item that lies in every set. With a threshold, only their count unless it is reached.
Result intersect(const Catalog& catalog, std::span<const Set> sets, const Options& options = {},
                 std::optional<std::uint64_t> threshold = std::nullopt);

/// How many items lie in every set.
Result count(const Catalog& catalog, std::span<const Set> sets, const Options& options = {});

}  // namespace dofsp
