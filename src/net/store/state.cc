#include "net/store/state.h"

#include <fmt/format.h>

#include "random/sources.h"
#include "text/text.h"

namespace dofsp::net {
namespace {

constexpr auto kRead = Database::Access::kRead;
constexpr auto kWrite = Database::Access::kWrite;

// No job, party or kind has a slash in its name.
std::string record_name(std::string_view type, std::string_view owner, std::string_view part = {}) {
  return fmt::format("{}/{}/{}", type, owner, part);
}

std::optional<std::string> read_record(Records& records, const std::string& name) {
  const std::string part = name.substr(name.rfind('/') + 1);
  if (name.starts_with("share/") || name.starts_with("label/") || name.starts_with("binding/"))
    return records.get(
        name, fmt::format("the share from {0} fails its checksum; {0} must submit again", part));
  if (name.starts_with("result/") || name.starts_with("latest/"))
    return records.get(name,
                       fmt::format("a kept result fails its checksum; the next {} replaces it",
                                   part.empty() ? "run" : part));
  return records.get(name);
}

std::uint64_t number_in(Records& records, const std::string& name) {
  return std::stoull(read_record(records, name).value_or("0"));
}

void store_share(Records& records, std::string_view job, std::string_view party,
                 std::string_view binding, std::string_view label, std::string_view share) {
  records.put({{record_name("binding", job, party), binding},
               {record_name("label", job, party), label},
               {record_name("share", job, party), share}});
}

// A state is made whole under another name, so an empty one is always a damaged one.
const fs::path& made_if_absent(const fs::path& path) {
  std::error_code error;
  if (fs::exists(fs::symlink_status(path, error))) return path;
  const fs::path draft = path.string() + "." + to_hex(SystemStream().bits(32));
  NewFiles files;
  files.write(draft, "", true);
  {
    Database database(draft);
    Database::Transaction transaction(database, kWrite);
    Records::create_tables(database);
    database.execute("PRAGMA user_version = 2");
    transaction.commit();
  }
  // A link replaces nothing, but not every file system has them.
  fs::create_hard_link(draft, path, error);
  if (error && !fs::exists(path)) fs::rename(draft, path);
  return path;
}

}  // namespace

template <typename Use>
auto State::with_records(Database::Access access, Use use, bool reuse) {
  const std::lock_guard lock(mutex_);
  std::unique_ptr<Records> records = std::move(last_);
  Database::Transaction transaction(database_, access);
  if (!reuse || !records || !records->is_current()) records = std::make_unique<Records>(database_);
  auto result = use(*records);
  transaction.commit();
  last_ = std::move(records);
  return result;
}

State::State(const fs::path& path, const Reporter& report) : database_(made_if_absent(path)) {
  Database::Transaction transaction(database_, kWrite);
  const std::uint64_t version = database_.number("PRAGMA user_version");
  if (version == 0) database_.damaged("it is empty, or is not a node's state");
  if (version > 2)
    throw StorageError(path,
                       "a newer dofsp wrote this state, or the file is damaged; upgrade this one");
  if (version == 1) upgrade(report);
  // Written every time, so that state which cannot be written is found before a run needs it.
  database_.execute("PRAGMA user_version = 2");
  transaction.commit();
}

void State::upgrade(const Reporter& report) {
  Records::create_tables(database_);
  Records records(database_);
  for (auto row = database_.query("SELECT job, used FROM runs"); row.next();)
    records.put(record_name("runs", row.bytes(0)), std::to_string(row.number(1)));
  for (auto row = database_.query("SELECT pad, next_slot FROM pads"); row.next();)
    records.put(record_name("pad", to_hex(row.bytes(0))), std::to_string(row.number(1)));
  bool has_shares = false;
  for (auto row = database_.query("SELECT job, party, binding, label, share FROM shares");
       row.next(); has_shares = true)
    store_share(records, row.bytes(0), row.bytes(1), row.bytes(2), row.bytes(3), row.bytes(4));
  for (auto row = database_.query("SELECT job, sealed FROM results"); row.next();)
    records.put(record_name("result", row.bytes(0), kUpgradedResult), row.bytes(1));
  for (const char* sql :
       {"DROP TABLE runs", "DROP TABLE pads", "DROP TABLE shares", "DROP TABLE results"})
    database_.execute(sql);
  tell(report, has_shares ? Severity::kWarning : Severity::kNote,
       database_.path().string() + ": upgrading it to version 2, which has checksums" +
           (has_shares ? "; they cannot show older damage to a share, so if in doubt, have its "
                         "party submit again"
                       : ""));
}

void State::verify(std::string_view job) {
  with_records(kRead, [&](Records& records) {
    for (const std::string& name : records.names()) {
      if (name.starts_with("pad/") || name.find(fmt::format("/{}/", job)) != name.npos)
        read_record(records, name);
    }
    Database::Rows verdict = database_.query("PRAGMA quick_check(1)");
    if (!verdict.next() || verdict.bytes(0) != "ok")
      database_.damaged("its pages do not fit together");
    return true;
  });
}

void State::check_writable(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  std::error_code unknown;
  // The journal holds a second copy of what changes.
  if (fs::space(database_.path(), unknown).available < 2 * bytes + (64 << 10))
    throw StorageError(database_.path(), "its disk is full; free some space");
  // This opens the journal and writes to it, but waits for no disk, since it is rolled back.
  const Database::Transaction trial(database_, kWrite);
  database_.execute("UPDATE list SET sum = ''");
}

std::uint64_t State::runs_used(std::string_view job) {
  return with_records(
      kRead, [&](Records& records) { return number_in(records, record_name("runs", job)); });
}

bool State::take_run(std::string_view job, std::uint64_t limit) {
  return with_records(kWrite, [&](Records& records) {
    const std::string name = record_name("runs", job);
    const std::uint64_t used = number_in(records, name);
    if (used < limit) records.put(name, std::to_string(used + 1));
    return used < limit;
  });
}

std::uint64_t State::next_slot(std::string_view pad) {
  return with_records(
      kRead, [&](Records& records) { return number_in(records, record_name("pad", to_hex(pad))); });
}

bool State::take_slot(std::string_view pad, std::uint64_t slot) {
  return with_records(kWrite, [&](Records& records) {
    const std::string name = record_name("pad", to_hex(pad));
    const bool unused = slot >= number_in(records, name);
    if (unused) records.put(name, std::to_string(slot + 1));
    return unused;
  });
}

std::optional<State::Share> State::share(std::string_view job, std::string_view party) {
  return with_records(
      kRead,
      [&](Records& records) -> std::optional<Share> {
        const auto part = [&](std::string_view type) {
          return read_record(records, record_name(type, job, party)).value_or("");
        };
        Share found{part("binding"), part("label"), part("share")};
        if (found.binding.empty()) return std::nullopt;
        return found;
      },
      true);
}

std::string State::label(std::string_view job, std::string_view party) {
  try {
    return with_records(kRead, [&](Records& records) {
      return read_record(records, record_name("label", job, party)).value_or("");
    });
  } catch (const DamagedFile&) {
    return {};
  }
}

void State::put_share(std::string_view job, std::string_view party, std::string_view binding,
                      std::string_view label, std::string_view share) {
  with_records(
      kWrite,
      [&](Records& records) {
        store_share(records, job, party, binding, label, share);
        return true;
      },
      true);
}

std::optional<std::string> State::frozen(std::string_view job) {
  return with_records(
      kRead, [&](Records& records) { return read_record(records, record_name("frozen", job)); });
}

void State::freeze(std::string_view job, std::string_view note) {
  with_records(kWrite, [&](Records& records) {
    records.put(record_name("frozen", job), note);
    return true;
  });
}

std::optional<std::string> State::result(std::string_view job,
                                         std::optional<std::string_view> kind) {
  return with_records(kRead, [&](Records& records) {
    const std::string chosen =
        kind ? std::string(*kind) : read_record(records, record_name("latest", job)).value_or("");
    return read_record(records, record_name("result", job, chosen));
  });
}

void State::put_result(std::string_view job, std::string_view kind, std::string_view result) {
  with_records(kWrite, [&](Records& records) {
    records.put(record_name("result", job, kind), result);
    records.put(record_name("latest", job), kind);
    return true;
  });
}

}  // namespace dofsp::net
