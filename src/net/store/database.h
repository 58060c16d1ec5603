#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include "net/files/files.h"

struct sqlite3;
struct sqlite3_stmt;

namespace dofsp::net {

/// A thin owner of a SQLite connection. Values are always bound, never pasted into SQL.
class Database {
 public:
  using Parameter = std::variant<std::uint64_t, std::string_view>;

  class Rows {
   public:
    bool next();
    [[nodiscard]] std::uint64_t number(int column) const;
    /// Lasts until `next`.
    [[nodiscard]] std::string_view bytes(int column) const;

   private:
    friend class Database;
    Rows(const Database& database, sqlite3_stmt* statement);

    const Database& database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  };

  enum class Access { kRead, kWrite };

  /// Sees one version of the file, whatever other processes do, and rolls back unless committed.
  class Transaction {
   public:
    Transaction(Database& database, Access access);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();
    /// Returns once the changes are on the disk.
    void commit();

   private:
    Database& database_;
  };

  /// Opens a file that exists. Every failure throws `StorageError`.
  explicit Database(fs::path path);

  [[nodiscard]] const fs::path& path() const { return path_; }
  /// Throws `DamagedFile`, for damage that no run or submission mends.
  [[noreturn]] void damaged(std::string_view how) const;

  Rows query(const char* sql, std::initializer_list<Parameter> parameters = {});
  void execute(const char* sql, std::initializer_list<Parameter> parameters = {});
  /// The first column of the first row, or 0.
  std::uint64_t number(const char* sql, std::initializer_list<Parameter> parameters = {});

 private:
  void check(bool succeeded) const;

  fs::path path_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace dofsp::net
