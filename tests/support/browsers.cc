#include "support/browsers.h"

#include <deque>

#include "net/job/fields.h"
#include "net/keys/exchange_key.h"
#include "net/run/ballot.h"
#include "protocol/core/submission.h"
#include "random/sources.h"

namespace dofsp::test {

Browser::Browser(const net::Membership& invited) : party(invited) {
  const net::Identity one_time = net::Identity::generate("link");
  const std::string link_key = one_time.public_key().signing_key(),
                    own_key = key.public_key().signing_key();
  const net::Claim keys{link_key, {}, own_key, {}};
  claim = net::Claim{link_key, party.identity.sign(keys.invitation_digest(party.job, party.self)),
                     own_key, one_time.sign(keys.browser_digest())}
              .bytes();
}

Bytes Browser::ballot(std::string_view ticks, std::uint64_t time) const {
  BitVector input(ticks.size());
  for (std::size_t rank = 0; rank < ticks.size(); ++rank) {
    if (ticks[rank] == '1') input.set(rank);
  }
  const Digest job = net::job_digest(party.job);
  const std::string result_key = net::ExchangeKey(key.secret_for("results")).public_part();
  const std::string key_signature =
      key.sign(Hasher("dofsp result key 1").add(party.job.id).add(result_key).finish());
  net::Ballot made{view(job), view(party.catalog), party.member().name, time,
                   claim,     result_key,          key_signature};
  const Bytes head = "dofsp-ballot-2\n" + net::text_field(made.job) +
                     net::text_field(made.catalog) + net::text_field(made.party) +
                     net::number_field(time) + net::text_field(claim);
  SystemStream coins;
  std::vector<Bytes> parts = split_input(party.plan({}), input, coins);
  parts.emplace_back();
  std::deque<Digest> digests;
  for (std::size_t lane = 0; lane < parts.size(); ++lane) {
    const net::MemberSpec& to =
        party.job.members[lane + 1 < parts.size() ? party.layout.holders()[lane] : party.self];
    parts[lane] =
        net::SealingKey(view(system_key()))
            .seal(to.key.sealing_key().value(), head + net::text_field(to.name), parts[lane]);
    made.parts.push_back({to.name, view(digests.emplace_back(sha256(parts[lane]))), parts[lane]});
  }
  const std::string signature = key.sign(made.digest());
  made.signature = signature;
  return made.bytes();
}

}  // namespace dofsp::test
