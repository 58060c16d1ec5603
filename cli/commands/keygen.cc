#include <fmt/format.h>

#include <memory>

#include "command.h"
#include "console.h"
#include "dofsp/keys.h"

namespace dofsp::cli {
namespace {

int keygen(std::string stem) {
  if (stem.ends_with(".key")) stem.resize(stem.size() - 4);
  const net::PublicKey key = net::PrivateKey::create(stem).public_key();
  print(key.text() + "\n");
  Console(false).say(
      fmt::format("wrote {0}.key, which stays on this host, and {0}.pub, which goes to whoever "
                  "writes the job; its fingerprint is {1}",
                  stem, key.fingerprint()));
  return kExitResult;
}

}  // namespace

Command keygen_command() {
  const auto name = std::make_shared<Value>();
  return {
      "keygen",
      "Make a node's key, on that node's own host",
      "dofsp keygen bob-1",
      {{"NAME", "NAME", "The node's name, which may follow a folder. Writes NAME.key and NAME.pub",
        name.get(), true}},
      [name] { return keygen(**name); }};
}

}  // namespace dofsp::cli
