#include "net/store/records.h"

namespace dofsp::net {
namespace {

Digest record_sum(const std::string& name, std::string_view value) {
  return Hasher("dofsp record 2").add(name).add(value).finish();
}

}  // namespace

// There is no index: damage to one could hide a record that the list still has.
void Records::create_tables(Database& database) {
  database.execute("CREATE TABLE records (name BLOB, sum BLOB, value BLOB)");
  database.execute("CREATE TABLE list (sum BLOB)");
  database.execute("INSERT INTO list VALUES (?)", {view(sum_of({}))});
}

Records::Records(Database& database)
    : database_(database), version_(database.number("PRAGMA data_version")) {
  for (auto rows = database.query("SELECT rowid, name, sum FROM records"); rows.next();)
    entries_[std::string(rows.bytes(1))] = {rows.number(0), std::string(rows.bytes(2))};
  Database::Rows list = database.query("SELECT sum FROM list");
  if (!list.next() || list.bytes(0) != view(sum_of(entries_)))
    database.damaged("its list of records fails its checksum");
}

Digest Records::sum_of(const Entries& entries) {
  Hasher hasher("dofsp records 2");
  for (const auto& [name, entry] : entries) hasher.add(name).add(entry.sum);
  return hasher.finish();
}

std::vector<std::string> Records::names() const {
  std::vector<std::string> all;
  for (const auto& entry : entries_) all.push_back(entry.first);
  return all;
}

std::optional<std::string> Records::get(const std::string& name, const std::string& damage) {
  const auto entry = entries_.find(name);
  if (entry == entries_.end()) return std::nullopt;
  auto row = database_.query("SELECT value FROM records WHERE rowid = ?", {entry->second.row});
  if (row.next() && view(record_sum(name, row.bytes(0))) == entry->second.sum)
    return std::string(row.bytes(0));
  if (damage.empty()) database_.damaged("a record fails its checksum");
  throw DamagedFile(database_.path(), damage);
}

void Records::put(std::initializer_list<std::pair<std::string, std::string_view>> records) {
  for (const auto& [name, value] : records) {
    const std::string sum(view(record_sum(name, value)));
    if (const auto old = entries_.find(name); old != entries_.end())
      database_.execute("DELETE FROM records WHERE rowid = ?", {old->second.row});
    database_.execute("INSERT INTO records VALUES (?, ?, ?)", {name, sum, value});
    entries_[name] = {database_.number("SELECT last_insert_rowid()"), sum};
  }
  database_.execute("UPDATE list SET sum = ?", {view(sum_of(entries_))});
}

bool Records::is_current() const { return database_.number("PRAGMA data_version") == version_; }

}  // namespace dofsp::net
