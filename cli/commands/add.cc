#include <fmt/format.h>

#include <memory>

#include "console.h"
#include "dofsp/job.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct AddArguments {
  Value job, catalog, invite, url;
  std::vector<std::string> nodes;
  bool replace = false;
};

int add(const AddArguments& a) {
  Console console(false);
  net::Newcomers newcomers{.replace = a.replace,
                           .url = a.url.value_or(""),
                           .catalog = a.catalog.value_or(""),
                           .report = console.reporter()};
  if (a.invite) newcomers.invited = to_people(*a.invite);
  for (const std::string& node : a.nodes) {
    const auto [file, address] = to_node(node);
    newcomers.nodes.push_back({net::PublicKey::read(file), address});
  }
  print(net::add_members(*a.job, newcomers));
  console.say(
      fmt::format("send every member {}, and a new one the catalog too; then restart the nodes; "
                  "anyone who had submitted must do so again, "
                  "and earlier results can then no longer be fetched",
                  *a.job));
  return kExitResult;
}

}  // namespace

Command add_command() {
  const auto arguments = std::make_shared<AddArguments>();
  AddArguments& a = *arguments;
  return {
      "add",
      "Add members to a job that exists, or replace a member's key",
      "dofsp add --job job.toml --node dave.pub",
      {{"--job", "FILE", "The job file, which is changed", &a.job, true},
       {"--node", "FILE.pub[=HOST:PORT]",
        "A new submitter's public key, or a replica's with its address. It may be repeated",
        &a.nodes},
       {"--replace", "", "Each --node is the new key of a member with that name", &a.replace},
       {"--invite", "NAME,NAME...", "People with no keys, whose links are then printed", &a.invite},
       {"--url", "URL", "Where they reach the page of `serve --web`", &a.url},
       {"--catalog", "FILE", "This side's copy of the catalog or model, if not where the job says",
        &a.catalog}},
      [arguments] { return add(*arguments); }};
}

}  // namespace dofsp::cli
