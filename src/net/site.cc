#include "net/site.h"

#include <fmt/format.h>

#include <utility>

#include "input/unicode.h"
#include "protocol/scheme.h"

namespace dofsp::net {

Site::Site(Job held, Identity own, const Levels& ranked, const Digest& catalog_digest)
    : job(std::move(held)),
      layout(job.arrange()),
      identity(std::move(own)),
      levels(ranked),
      catalog(catalog_digest) {
  const std::optional<NodeId> found = job.find(identity.public_key().pem());
  if (!found) {
    throw InputError(
        fmt::format("unknown key: this key, made for {}, is not in the job; use the key that the "
                    "job pins, or have the job made again with this one's .pub file",
                    quote(identity.public_key().name())));
  }
  self = *found;
}

Plan Site::plan(Request request) const {
  Plan made = make_plan(layout, levels, request);
  made.seeded = !uses_pads();
  // Each message wakes several threads, which costs more than leaving the cache.
  made.tuning.chunk_bits = 1 << 22;
  return made;
}

std::vector<std::vector<NodeId>> twins_of(const Layout& layout) {
  if (layout.scheme() == Scheme::kShares) return {layout.holder_group()};
  std::vector<std::vector<NodeId>> groups;
  for (std::size_t party = 1; party < layout.parties(); ++party)
    groups.push_back(layout.siblings(party));
  return groups;
}

std::vector<Secret> network_secrets(const Plan& plan) {
  std::vector<Secret> secrets = secrets_of(plan);
  for (const std::vector<NodeId>& twins : twins_of(plan.layout)) {
    secrets.push_back({{Purpose::kSetCheck, twins.front()}, twins, 48});
  }
  return secrets;
}

}  // namespace dofsp::net
