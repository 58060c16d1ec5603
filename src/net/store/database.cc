#include "net/store/database.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <utility>

#include "text/unicode.h"

namespace dofsp::net {

Database::Rows::Rows(const Database& database, sqlite3_stmt* statement)
    : database_(database), statement_(statement, sqlite3_finalize) {}

bool Database::Rows::next() {
  const int status = sqlite3_step(statement_.get());
  database_.check(status == SQLITE_ROW || status == SQLITE_DONE);
  return status == SQLITE_ROW;
}

std::uint64_t Database::Rows::number(int column) const {
  return static_cast<std::uint64_t>(sqlite3_column_int64(statement_.get(), column));
}

std::string_view Database::Rows::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

Database::Transaction::Transaction(Database& database, Access access) : database_(database) {
  database.execute(access == Access::kWrite ? "BEGIN IMMEDIATE" : "BEGIN");
}

Database::Transaction::~Transaction() {
  sqlite3* connection = database_.connection_.get();
  if (sqlite3_get_autocommit(connection) == 0)
    sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::Transaction::commit() { database_.execute("COMMIT"); }

Database::Database(fs::path path) : path_(std::move(path)), connection_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  const int status =
      sqlite3_open_v2(fs::absolute(path_).c_str(), &opened, SQLITE_OPEN_READWRITE, nullptr);
  connection_.reset(opened);
  check(status == SQLITE_OK);
  sqlite3_busy_timeout(opened, 5000);
  execute("PRAGMA synchronous = EXTRA");
  execute("PRAGMA secure_delete = ON");
  execute("PRAGMA cell_size_check = ON");
}

Database::Rows Database::query(const char* sql, std::initializer_list<Parameter> parameters) {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(connection_.get(), sql, -1, &statement, nullptr) == SQLITE_OK);
  Rows rows(*this, statement);
  int index = 0;
  for (const Parameter& parameter : parameters) {
    const auto* bytes = std::get_if<std::string_view>(&parameter);
    check(SQLITE_OK ==
          (bytes != nullptr
               ? sqlite3_bind_blob64(statement, ++index, bytes->empty() ? "" : bytes->data(),
                                     bytes->size(), SQLITE_STATIC)
               : sqlite3_bind_int64(statement, ++index,
                                    static_cast<std::int64_t>(std::get<0>(parameter)))));
  }
  return rows;
}

void Database::execute(const char* sql, std::initializer_list<Parameter> parameters) {
  query(sql, parameters).next();
}

std::uint64_t Database::number(const char* sql, std::initializer_list<Parameter> parameters) {
  Rows rows = query(sql, parameters);
  return rows.next() ? rows.number(0) : 0;
}

void Database::damaged(std::string_view how) const {
  throw DamagedFile(
      path_,
      fmt::format("{}; restore it, or move it away, which loses its run count and its submissions",
                  how));
}

void Database::check(bool succeeded) const {
  if (succeeded) return;
  const std::string cause =
      fmt::format("cannot use the node's state: {}", printable(sqlite3_errmsg(connection_.get())));
  const int code = sqlite3_errcode(connection_.get());
  // Our statements are right, so one that fails to compile has met a changed schema.
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) damaged(cause);
  throw StorageError(
      path_,
      cause + (code == SQLITE_BUSY ? "; stop the other program that has it open"
                                   : "; check the file, its folder's permissions and the disk"));
}

}  // namespace dofsp::net
