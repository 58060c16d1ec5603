#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dofsp {

/// What a number format does to a cell, as far as it changes what the cell means.
struct CellFormat {
  bool date = false;
  bool time = false;
  bool elapsed = false;  ///< Hours that go past 24
  bool percent = false;
  std::size_t least_digits = 0;  ///< Before the point, as in a postcode.
  std::size_t least_places = 0;
  std::string before{}, after{};  ///< Text that it adds, such as a currency or a unit.

  void set_text(std::string_view first, std::string_view last);
  /// From a code such as "0.00%" or "d mmm yyyy".
  static CellFormat parse(std::string_view code);
  /// One of the formats that .xlsx knows by number.
  static CellFormat built_in(std::uint64_t id);
};

/// A stored number as its cell shows it, but never rounded further than to 15 digits, and with
/// dates in ISO form. Nothing if it is no number.
std::optional<std::string> show_number(std::string_view stored, const CellFormat& format,
                                       bool from_1904 = false);

}  // namespace dofsp
