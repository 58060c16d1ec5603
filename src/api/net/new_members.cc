#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "api/net/internals.h"
#include "net/job/invitation.h"
#include "net/job/roster.h"
#include "random/sources.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

MemberSpec newcomer(const JobSpec& job, const GivenNode& node) {
  const std::string& name = node.key.name();
  if (std::ranges::count(job.members, name, &MemberSpec::name) > 0)
    throw InputError(name + " is in the job already; if this is its new key, add --replace");
  if (has_gates(job.scheme)) {
    if (!node.address.empty())
      throw InputError(name + " joins as a submitter, which runs no server; drop its address");
    return {name, name, Role::kSubmitter, "", node.key};
  }
  const std::size_t dash = name.rfind('-');
  if (node.address.empty() || dash == 0 || dash == std::string::npos) {
    throw InputError(
        "in this job a party joins with two replicas; give --node PARTY-1.pub=HOST:PORT, and "
        "likewise PARTY-2");
  }
  check_address(node.address);
  return {name, name.substr(0, dash), Role::kReplica, node.address, node.key};
}

MemberSpec rekey(const JobSpec& job, const GivenNode& node, std::string& text) {
  const auto old = std::ranges::find(job.members, node.key.name(), &MemberSpec::name);
  if (old == job.members.end())
    throw InputError(
        fmt::format("the job has no node named {}; drop --replace, or make the key "
                    "under the member's name",
                    quote(node.key.name())));
  if (!node.address.empty())
    throw InputError("--replace changes only a key; drop the address, and edit that in the file");
  const std::string key = old->key.text();
  if (key == node.key.text())
    throw InputError(old->name + " has that key already; give its new .pub file");
  const std::size_t at = text.find(key);
  if (at == std::string::npos || at != text.rfind(key))
    throw InputError(old->name + "'s key is not in the job just once, on one line; edit it there");
  text.replace(at, key.size(), node.key.text());
  MemberSpec member = *old;
  member.key = node.key;
  return member;
}

void replace_file(NewFiles& files, const fs::path& path, std::string_view content) {
  const fs::path draft = path.string() + "." + to_hex(SystemStream().bits(32));
  files.write(draft, content);
  std::error_code error;
  fs::permissions(draft, fs::status(path).permissions(), error);
  if (!error) fs::rename(draft, path, error);
  if (error)
    throw StorageError(path, "cannot replace it: " + error.message() + "; check its permissions");
}

void tell_of(const std::vector<MemberSpec>& changed, const JobSpec& before,
             const Reporter& report) {
  for (const MemberSpec& member : changed) {
    const bool is_new = std::ranges::count(before.members, member.name, &MemberSpec::name) == 0;
    tell(report, Severity::kNote,
         fmt::format("{} {} (key {})", is_new ? "added" : "replaced the key of", member.shown(),
                     member.key.fingerprint()));
    if (!is_new && member.listens()) {
      tell(report, Severity::kWarning,
           fmt::format("unless it serves with --state, {0} must put {0}.state beside the new key, "
                       "or it forgets the runs that it "
                       "has answered, and that the answers are frozen",
                       member.name));
    }
  }
  if (before.randomness == Randomness::kPads)
    tell(report, Severity::kNote, "the nodes need new pads, from `dofsp pads`");
  if (before.min_answers > 0)
    tell(report, Severity::kWarning,
         "if a run has gone ahead without someone, the answers are frozen, and the changed job "
         "cannot run; then go back to the old file");
}

}  // namespace

std::string add_members(const std::string& job_file, const Newcomers& newcomers) {
  if (newcomers.nodes.empty() && (newcomers.replace || newcomers.invited.empty()))
    throw InputError("no key is given; give --node FILE.pub, or for a person with none, --invite");
  if (newcomers.invited.empty() != newcomers.url.empty())
    throw InputError("invited people and the page's address go together; give --invite and --url");
  if (fs::exists(job_file) && !fs::is_regular_file(job_file))
    throw InputError(job_file + " is no plain file, so it cannot be changed; give one");
  const Job job = Job::read(job_file, newcomers.report, newcomers.catalog);
  const fs::path path = fs::canonical(job_file);
  // The file itself is replaced, so it is its folder that two such commands take turns at.
  const FileLock turn(path.parent_path(),
                      [] { std::this_thread::sleep_for(std::chrono::milliseconds(10)); });
  Text text = read_text(job_file);
  const JobSpec before = parse_job(text);
  std::vector<MemberSpec> changed;
  Roster roster{before.members, {}, {}};
  for (const JobOptions::Node& given : newcomers.nodes) {
    const GivenNode node{Internals::certificate(given.key), given.address};
    if (newcomers.replace) {
      changed.push_back(rekey(before, node, text.content));
    } else {
      roster.members.push_back(newcomer(before, node));
    }
  }
  if (!newcomers.invited.empty()) check_takes_browsers(before, job.catalog().size());
  add_invited(newcomers.invited, roster);
  if (!text.content.ends_with('\n')) text.content += '\n';
  for (const MemberSpec& member : std::span(roster.members).subspan(before.members.size()))
    text.content += format_member(changed.emplace_back(member));

  const JobSpec after = parse_job(text);
  NewFiles files;
  for (const Identity& key : roster.invited)
    key.save(files, fs::path(job_file).parent_path() / "keys" / (key.public_key().name() + ".key"));
  std::string links =
      roster.invited.empty() ? "" : invitation_table(after, roster.invited, newcomers.url);
  std::string backup = job_file + ".old";
  for (int number = 2; fs::exists(fs::symlink_status(backup)); ++number)
    backup = fmt::format("{}.old{}", job_file, number);
  files.write(backup, read_bytes(job_file).content);
  replace_file(files, path, text.content);
  files.keep();
  tell(newcomers.report, Severity::kNote, "the job as it was is in " + backup);
  tell_of(changed, before, newcomers.report);
  return links;
}

}  // namespace dofsp::net
