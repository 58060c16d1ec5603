#include "net/job/invitation.h"

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include <regex>

#include "net/job/fields.h"
#include "problem/limits.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp::net {
namespace {

constexpr std::size_t kInvitationSecretBytes = 16;
constexpr std::size_t kMostClaimBytes = 320;

}  // namespace

std::string page_url(std::string url) {
  static const std::regex pattern(
      R"((https?)://([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\])(:\d{1,5})?(/[A-Za-z0-9_.~%/-]*)?)");
  static const std::regex loopback(R"((.+\.)?localhost|127(\.\d+){3}|\[::1\])");
  std::smatch parts;
  if (url.size() > 500 || !std::regex_match(url, parts, pattern))
    throw InputError(quote(url) +
                     " cannot be the page's address; write it like https://vote.example, with "
                     "no ? or #");
  if (parts[1] == "http" && !std::regex_match(parts[2].str(), loopback))
    throw InputError(quote(url) +
                     " cannot work, since browsers give cryptography only to HTTPS pages and to "
                     "loopback; give an https:// address");
  if (!url.ends_with('/')) url += '/';
  return url;
}

void check_takes_browsers(const JobSpec& job, std::uint64_t items) {
  check_takes_ballots(job);
  if (items <= kMaxPageItems) return;
  throw InputError(fmt::format(
      "the catalog has {} items, and the page's limit is {}; shorten it, or have the parties run "
      "`dofsp submit`",
      items, kMaxPageItems));
}

std::string invitation_link(const JobSpec& job, const Identity& key, const std::string& url) {
  const NodeId party = job.require(key.public_key());
  if (job.members[party].role != Role::kSubmitter)
    throw InputError(fmt::format(
        "wrong role: {} runs a node in this job, so cannot be invited; give a submitter's key",
        job.name(party)));
  const std::string secret(view(key.secret_for("dofsp invitation secret 1 " + job.id))
                               .substr(0, kInvitationSecretBytes));
  const SealingKey one_time(view(derive_key(secret, "dofsp invitation key 1")));
  const std::string signature =
      key.sign(Claim{one_time.public_part(), {}, {}, {}}.invitation_digest(job, party));
  // The version comes last: it shows a link that was cut short, and no mail program trims a digit.
  return fmt::format("{}#{}/{}/1", page_url(url), job.name(party),
                     absl::WebSafeBase64Escape(secret + signature));
}

std::string invitation_table(const JobSpec& job, std::span<const Identity> keys,
                             const std::string& url) {
  std::string table = "name,link\n";
  for (const Identity& key : keys) {
    table += fmt::format("{},{}\n", sheet_field(job.members[job.require(key.public_key())].shown()),
                         invitation_link(job, key, url));
  }
  // Without this mark, Excel would take the names for Windows-1252.
  return is_ascii(table) ? table : "\xEF\xBB\xBF" + table;
}

Claim Claim::parse(std::string_view bytes) {
  FieldReader in(bytes, "the browser's claim is malformed; its party must answer again");
  in.require(bytes.size() <= kMostClaimBytes);
  const Claim claim{in.text(), in.text(), in.text(), in.text()};
  in.finish();
  return claim;
}

Bytes Claim::bytes() const {
  return text_field(invitation_key) + text_field(invitation_signature) + text_field(browser_key) +
         text_field(browser_signature);
}

Digest Claim::invitation_digest(const JobSpec& job, NodeId party) const {
  return Hasher("dofsp invitation 1").add(job.id).add(job.name(party)).add(invitation_key).finish();
}

Digest Claim::browser_digest() const {
  return Hasher("dofsp claim 1").add(invitation_key).add(browser_key).finish();
}

bool Claim::leads_from(const JobSpec& job, NodeId party) const {
  return browser_key.size() == p256::Point::kBytes &&
         job.members[party].key.verifies(invitation_digest(job, party), invitation_signature) &&
         point_verifies(invitation_key, browser_digest(), browser_signature);
}

Signer::Signer(const JobSpec& job, NodeId party, std::string_view claim)
    : browser_key_(browser_of(claim)) {
  expect(party < job.members.size() && job.members[party].role == Role::kSubmitter,
         "a submission is malformed: its party is no submitter");
  own_key_ = &job.members[party].key;
  if (claim.empty() || Claim::parse(claim).leads_from(job, party)) return;
  throw ProtocolError(fmt::format(
      "the ballot is from a browser that {0} did not invite to this job; make {0} a link with "
      "`dofsp invite`",
      job.name(party)));
}

bool Signer::verifies(const Digest& digest, std::string_view signature) const {
  return browser_key_.empty() ? own_key_->verifies(digest, signature)
                              : point_verifies(browser_key_, digest, signature);
}

}  // namespace dofsp::net
