#include "net/state.h"

#include "dofsp/error.h"

namespace dofsp::net {
namespace {

constexpr const char* kRunsUsed = "SELECT used FROM runs WHERE job = ?";
constexpr const char* kNextSlot = "SELECT next_slot FROM pads WHERE pad = ?";

}  // namespace

State::State(const fs::path& path) : database_(path) {
  Database::Transaction transaction(database_);
  const std::uint64_t version = database_.number("PRAGMA user_version");
  if (version > 1)
    throw InputError(path.string() + ": a newer dofsp wrote this state; upgrade this one");
  if (version == 1) return;
  database_.execute("CREATE TABLE runs (job BLOB PRIMARY KEY, used INTEGER NOT NULL)");
  database_.execute("CREATE TABLE pads (pad BLOB PRIMARY KEY, next_slot INTEGER NOT NULL)");
  database_.execute("PRAGMA user_version = 1");
  transaction.commit();
}

std::uint64_t State::runs_used(std::string_view job) {
  const std::lock_guard lock(mutex_);
  return database_.number(kRunsUsed, {job});
}

bool State::take_run(std::string_view job, std::uint64_t limit) {
  const std::lock_guard lock(mutex_);
  Database::Transaction transaction(database_);
  const std::uint64_t used = database_.number(kRunsUsed, {job});
  if (used >= limit) return false;
  database_.execute("REPLACE INTO runs VALUES (?, ?)", {job, used + 1});
  transaction.commit();
  return true;
}

std::uint64_t State::next_slot(std::string_view pad) {
  const std::lock_guard lock(mutex_);
  return database_.number(kNextSlot, {pad});
}

bool State::take_slot(std::string_view pad, std::uint64_t slot) {
  const std::lock_guard lock(mutex_);
  Database::Transaction transaction(database_);
  if (slot < database_.number(kNextSlot, {pad})) return false;
  database_.execute("REPLACE INTO pads VALUES (?, ?)", {pad, slot + 1});
  transaction.commit();
  return true;
}

}  // namespace dofsp::net
