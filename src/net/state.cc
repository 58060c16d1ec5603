#include "net/state.h"

#include "dofsp/error.h"

namespace dofsp::net {
namespace {

constexpr const char* kRunsUsed = "SELECT used FROM runs WHERE job = ?";
constexpr const char* kNextSlot = "SELECT next_slot FROM pads WHERE pad = ?";

void create_tables(Database& database) {
  database.execute("CREATE TABLE runs (job BLOB PRIMARY KEY, used INTEGER NOT NULL)");
  database.execute("CREATE TABLE pads (pad BLOB PRIMARY KEY, next_slot INTEGER NOT NULL)");
  database.execute(
      "CREATE TABLE shares (job BLOB, party BLOB, binding BLOB NOT NULL, label BLOB NOT NULL, "
      "share BLOB NOT NULL, PRIMARY KEY (job, party))");
  database.execute("CREATE TABLE results (job BLOB PRIMARY KEY, sealed BLOB NOT NULL)");
}

}  // namespace

State::State(const fs::path& path) : database_(path) {
  Database::Transaction transaction(database_);
  const std::uint64_t version = database_.number("PRAGMA user_version");
  if (version > 1)
    throw InputError(path.string() + ": a newer dofsp wrote this state; upgrade this one");
  if (version == 0) create_tables(database_);
  // Written every time, so that state which cannot be written is found before a run needs it.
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

std::optional<State::Share> State::share(std::string_view job, std::string_view party) {
  const std::lock_guard lock(mutex_);
  Database::Rows row = database_.query(
      "SELECT binding, label, share FROM shares WHERE job = ? AND party = ?", {job, party});
  if (!row.next()) return std::nullopt;
  return Share{std::string(row.bytes(0)), std::string(row.bytes(1)), std::string(row.bytes(2))};
}

void State::put_share(std::string_view job, std::string_view party, std::string_view binding,
                      std::string_view label, std::string_view share) {
  const std::lock_guard lock(mutex_);
  database_.execute("REPLACE INTO shares VALUES (?, ?, ?, ?, ?)",
                    {job, party, binding, label, share});
}

std::string State::result(std::string_view job) {
  const std::lock_guard lock(mutex_);
  Database::Rows row = database_.query("SELECT sealed FROM results WHERE job = ?", {job});
  return row.next() ? std::string(row.bytes(0)) : "";
}

void State::put_result(std::string_view job, std::string_view sealed) {
  const std::lock_guard lock(mutex_);
  database_.execute("REPLACE INTO results VALUES (?, ?)", {job, sealed});
}

}  // namespace dofsp::net
