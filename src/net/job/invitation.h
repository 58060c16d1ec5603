#pragma once

#include <span>
#include <string>
#include <string_view>

#include "net/job/job_spec.h"

/// A submitter's key can hand its place in one job to a browser. It signs a one-time key, whose
/// secret travels in a link, and that signs the key which the browser makes. docs/wire.md has the
/// bytes.
namespace dofsp::net {

/// Throws `InputError` unless a browser can use the page there. Returns it with a final slash.
std::string page_url(std::string url);
/// Throws `InputError` unless the job's submitters can answer on the page.
void check_takes_browsers(const JobSpec& job, std::uint64_t items);

/// Every link of one key and job has the same secret. Throws `InputError`.
std::string invitation_link(const JobSpec& job, const Identity& key, const std::string& url);
/// The same for several, as CSV with their names.
std::string invitation_table(const JobSpec& job, std::span<const Identity> keys,
                             const std::string& url);

/// The chain from a party's key in the job to a browser's. Its bytes are the caller's.
struct Claim {
  std::string_view invitation_key;
  std::string_view invitation_signature;  ///< By the party's key.
  std::string_view browser_key;
  std::string_view browser_signature;  ///< By the invitation's key.

  /// Throws `ProtocolError`.
  static Claim parse(std::string_view bytes);
  [[nodiscard]] Bytes bytes() const;
  [[nodiscard]] Digest invitation_digest(const JobSpec& job, NodeId party) const;
  [[nodiscard]] Digest browser_digest() const;
  [[nodiscard]] bool leads_from(const JobSpec& job, NodeId party) const;
};

/// Empty for no claim.
inline std::string_view browser_of(std::string_view claim) {
  return claim.empty() ? claim : Claim::parse(claim).browser_key;
}

/// Who signs for a party: its key in the job, or with a claim, a browser's.
class Signer {
 public:
  /// Throws `ProtocolError` unless the party is a submitter, and any claim leads from its key.
  Signer(const JobSpec& job, NodeId party, std::string_view claim);

  [[nodiscard]] bool verifies(const Digest& digest, std::string_view signature) const;

 private:
  const Certificate* own_key_ = nullptr;
  std::string browser_key_;
};

}  // namespace dofsp::net
