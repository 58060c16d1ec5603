#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "net/store/database.h"
#include "random/crypto.h"

namespace dofsp::net {

/// Named values in a database, until another connection changes it. Each has a checksum, and one
/// more covers the list of them, so a record can neither change nor go missing unnoticed.
class Records {
 public:
  /// Throws `DamagedFile` if the list is damaged.
  explicit Records(Database& database);
  static void create_tables(Database& database);

  [[nodiscard]] std::vector<std::string> names() const;
  /// Nothing if there is no such record. If it is damaged, throws `DamagedFile`, with `damage`
  /// as what was lost and the mend.
  std::optional<std::string> get(const std::string& name, const std::string& damage = {});
  void put(std::initializer_list<std::pair<std::string, std::string_view>> records);
  void put(const std::string& name, std::string_view value) { put({{name, value}}); }
  /// Whether the list is still the one that was read.
  [[nodiscard]] bool is_current() const;

 private:
  struct Entry {
    std::uint64_t row;
    std::string sum;
  };
  using Entries = std::map<std::string, Entry>;
  static Digest sum_of(const Entries& entries);

  Database& database_;
  std::uint64_t version_;
  Entries entries_;
};

}  // namespace dofsp::net
