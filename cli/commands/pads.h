#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "net/store/pad_format.h"

namespace dofsp::cli {

/// Writes each member's copy of these pads as FOLDER/NODE.pads/NAME, and returns who gets what.
/// It checks for room and for existing files before it writes any.
std::string make_pads(net::NewFiles& files, const net::JobSpec& job,
                      const std::vector<net::PadShape>& shapes, std::uint64_t runs,
                      const net::fs::path& folder);

}  // namespace dofsp::cli
