#pragma once

#include "net/job/invitation.h"
#include "net/job/membership.h"

namespace dofsp::test {

/// Stands in for a browser that a submitter invited.
struct Browser {
  explicit Browser(const net::Membership& invited);

  /// Of a set in rank order, such as "0110".
  [[nodiscard]] Bytes ballot(std::string_view ticks, std::uint64_t time) const;

  const net::Membership& party;
  net::Identity key = net::Identity::generate("browser");
  Bytes claim;
};

}  // namespace dofsp::test
