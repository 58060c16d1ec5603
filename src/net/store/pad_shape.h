#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "net/job/membership.h"

namespace dofsp::net {

/// The pad of one group of nodes. It has a slot for each run, and a slot has a region for each
/// stream. A run spends its whole slot, so nodes stay in step whenever one of them stops.
struct PadShape {
  std::string name;  ///< The file's.
  std::vector<NodeId> members;
  std::map<StreamId, Range> regions;
  std::uint64_t slot_bytes = 0;
  Digest binding{};  ///< Of the members' keys and the regions.
  unsigned version =
      kJobVersion;  ///< The job's, so that any node which reads the job reads the pad.
};

/// The pads that an arranged job needs, sized for the costliest operation that it allows.
std::vector<PadShape> pad_shapes(const JobSpec& job, const Layout& layout, const Levels& levels);
/// Those of which this node has a copy. A seeded job has none.
std::vector<PadShape> own_pads(const Membership& membership);

}  // namespace dofsp::net
