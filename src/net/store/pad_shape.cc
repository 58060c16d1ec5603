#include "net/store/pad_shape.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "protocol/scheme.h"

namespace dofsp::net {
namespace {

std::string file_name(const JobSpec& job, const std::vector<NodeId>& members) {
  if (members.size() > 3)
    return fmt::format("{}+to+{}.pad", job.name(members.front()), job.name(members.back()));
  std::string name;
  for (const NodeId member : members) name += (name.empty() ? "" : "+") + job.name(member);
  return name + ".pad";
}

}  // namespace

std::vector<PadShape> pad_shapes(const JobSpec& job, const Layout& layout, const Levels& levels) {
  std::map<std::vector<NodeId>, std::map<StreamId, std::uint64_t>> needs;
  for (const Operation operation :
       {Operation::kSolve, Operation::kIntersect, Operation::kThreshold, Operation::kCount}) {
    if (!job.allows(operation) || !supports(layout, operation)) continue;
    for (const Secret& secret : network_secrets(
             make_plan(layout, levels, {operation, 1}, false, job.criteria), job.version)) {
      std::uint64_t& most = needs[secret.members][secret.id];
      most = std::max(most, secret.bytes);
    }
  }
  std::vector<PadShape> shapes;
  for (const auto& [members, streams] : needs) {
    PadShape shape{file_name(job, members), members, {}};
    shape.version = job.version;
    Hasher binding(fmt::format("dofsp pad {}", job.version));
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

std::vector<PadShape> own_pads(const Membership& membership) {
  if (!membership.uses_pads()) return {};
  std::vector<PadShape> shapes = pad_shapes(membership.job, membership.layout, membership.levels);
  std::erase_if(shapes, [&](const PadShape& shape) {
    return std::ranges::count(shape.members, membership.self) == 0;
  });
  return shapes;
}

}  // namespace dofsp::net
